import { createServer } from "node:http";
import { resolve } from "node:path";
import sirv from "sirv";
import { afterLag } from "./lag.ts";

export const DIST = process.env.TABFIT_DIST ?? resolve(import.meta.dirname, "../../dist");

const SUB_PATH = "/some/where/tabfit/";

export async function listen(answer) {
  const server = createServer(answer);
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/** Serves the production build as a plain file host would: under a sub-path, with no isolation headers. */
export async function serveSite() {
  const folders = new Map([[SUB_PATH, sirv(DIST)]]);
  const { origin, close } = await listen((request, response) => {
    const [path, files] = [...folders].findLast(([path]) => request.url.startsWith(path)) ?? [];
    if (!files) return void response.writeHead(404).end();
    request.url = request.url.slice(path.length - 1);
    afterLag(() => files(request, response));
  });
  return {
    url: origin + SUB_PATH,
    close,
    /** A further copy of the site, which the browser's HTTP cache may not keep. */
    copy(name) {
      const path = `${SUB_PATH}${name}/`;
      return {
        url: origin + path,
        deploy: (folder = DIST) => folders.set(path, sirv(folder, { dev: true })),
        unplug: () => folders.set(path, (request) => request.socket.destroy()),
      };
    },
  };
}
