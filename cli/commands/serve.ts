import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { SITE_HEADERS } from "../../scripts/headers.js";
import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/words.ts";
import type { Command } from "../command.ts";
import { print, tell } from "../output.ts";

const HOST = "127.0.0.1";
/** Fixed, because a browser keeps saved projects by address. */
const USUAL_PORT = 8223;
const SPARE_PORTS = 20;
const CAUSES: Record<string, string> = { EADDRINUSE: "it is in use", EACCES: "permission is denied" };

function portsFrom(text: string | undefined): number[] {
  if (text === undefined) return Array.from({ length: 1 + SPARE_PORTS }, (_, step) => USUAL_PORT + step);
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return [Number(text)];
  throw new InputError(`--port must be a whole number from 0 to 65535, not ${quote(text)}.`);
}

/** Gives the port that it got. */
async function listen(server: Server, [port, ...spare]: number[]): Promise<number> {
  try {
    await once(server.listen(port, HOST), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code in CAUSES && spare.length > 0) return listen(server, spare);
    throw new InputError(
      `Cannot serve on port ${port}: ${CAUSES[code] ?? message}. Choose another with --port, or any free one with --port 0.`,
    );
  }
}

export const serve: Command = {
  name: "serve",
  positionals: [],
  flags: { port: { value: "N", help: `The port (default: ${USUAL_PORT}, or the next that is free)` } },
  help: "Serves the studio to this machine's browser. A bare tabfit does the same.",

  async run({ text }) {
    const ports = portsFrom(text("port"));
    // With `dev`, each file is looked up when it is asked for, so the package can be updated meanwhile.
    const files = sirv(fileURLToPath(new URL("site", import.meta.url)), { dev: true, etag: true });
    const server = createServer((request, response) => {
      for (const [name, value] of Object.entries(SITE_HEADERS)) response.setHeader(name, value);
      // The studio asks for no ranges, and sirv throws on a backward one.
      delete request.headers.range;
      files(request, response);
    });
    const port = await listen(server, ports);
    if (ports.length > 1 && port !== USUAL_PORT)
      tell(`Port ${USUAL_PORT} is in use. Projects that were saved at that address do not show at this one.`);
    await print([`Tabfit is at http://${HOST}:${port}/ (Ctrl+C stops it).\n`]);
    await once(server, "close");
  },
};
