import { createServer } from "node:http";
import { resolve } from "node:path";
import sirv from "sirv";

const SUB_PATH = "/some/where/tabfit";

/** Serves the production build as a plain file host would: under a sub-path, with no isolation headers. */
export async function serveSite() {
  const files = sirv(process.env.TABFIT_DIST ?? resolve(import.meta.dirname, "../../dist"));
  const server = createServer((request, response) => {
    if (!request.url.startsWith(`${SUB_PATH}/`)) return void response.writeHead(404).end();
    request.url = request.url.slice(SUB_PATH.length);
    files(request, response);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}/`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
