// `headwater serve`: the built site, on the loopback address.

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import sirv from "sirv";
import { inputError, messageOf } from "../engine/problem.js";

const USUAL_PORT = 4173;
const SITE_FOLDER = "../dist";

export async function serveCommand(args: string[]): Promise<void> {
  const { port } = parseArgs({ args, options: { port: { type: "string" } } }).values;
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65_536)) {
    throw inputError(`--port must be a number from 0 to 65535, not "${port}".`);
  }
  // sirv lists the folder once, and serves nothing that is not on that list.
  const site = sirv(fileURLToPath(new URL(SITE_FOLDER, import.meta.url)), { etag: true, maxAge: 0 });
  const server = createServer((request, response) => {
    if (request.method === "GET" || request.method === "HEAD") site(request, response);
    else response.writeHead(405, { Allow: "GET, HEAD" }).end();
  });
  const listen = (number: number): Promise<unknown> => once(server.listen(number, "127.0.0.1"), "listening");
  await listen(Number(port ?? USUAL_PORT)).catch((error: unknown) => {
    if (port !== undefined) throw inputError(`Cannot listen on port ${port}: ${messageOf(error)}`);
    return listen(0);
  });
  console.log(`Headwater is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl+C stops it)`);
}
