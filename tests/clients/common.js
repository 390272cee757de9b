// What the tests of other people's clients share: a server, a scratch folder and true heights.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { BINARY, startServer } from "../browser/rig.js";

export const PLANET_M = 2 ** 25;
export const cellM = (z) => 2 ** (17 - z);
export const tileM = (z) => 2 ** (25 - z);

/** Runs `body({it, server, folder, run, terrane})`; `run` starts a program in the folder. */
export function clientSuite(title, body) {
  test(title, async (suite) => {
    const folder = await mkdtemp(join(tmpdir(), "terrane-"));
    const server = await startServer();
    const env = { ...process.env, HOME: folder, no_proxy: "127.0.0.1" };
    const run = async (program, ...words) => {
      const options = { cwd: folder, env, timeout: 200_000 };
      return promisify(execFile)(program, words.map(String), options);
    };
    const terrane = (...words) => run(BINARY, ...words);
    try {
      await body({ it: (name, check) => suite.test(name, check), server, folder, run, terrane });
    } finally {
      await server.stop();
      await rm(folder, { recursive: true });
    }
  });
}

/** Serves a page and its `files`, by name, from an origin of its own, as a user's site would be. */
export async function startSite(page, files) {
  const types = { ".js": "text/javascript", ".css": "text/css" };
  const site = createServer(async (request, reply) => {
    const file = files[request.url.slice(1)];
    reply.writeHead(200, { "Content-Type": types[extname(request.url)] ?? "text/html" });
    reply.end(file ? await readFile(file) : page);
  });
  await once(site.listen(0, "127.0.0.1"), "listening");
  return site;
}

/** The section of docs/clients.md under a heading. */
export async function documented(heading) {
  const page = await readFile(new URL("../../docs/clients.md", import.meta.url), "utf8");
  return page.split(/^## /m).find((section) => section.startsWith(`${heading}\n`));
}

export async function bytesOf(server, path) {
  const reply = await server.get(path);
  if (!reply.ok) throw new Error(`${path}: ${reply.status} ${await reply.text()}`);
  return new Uint8Array(await reply.arrayBuffer());
}

export const heightsOf = async (server, z, x, y, query = "") =>
  new Float32Array((await bytesOf(server, `v2/earth/1/height/${z}/${x}/${y}.f32?${query}`)).buffer);

/** The tile of zoom `z` that holds the highest ground found by zooming in on the tropics. */
export async function mountainTile(server, z) {
  let at = { x: PLANET_M / 2, y: PLANET_M / 2 };
  for (let coarse = 0; coarse < z; coarse += 4) {
    const [x, y] = [at.x, at.y].map((m) => Math.floor(m / tileM(coarse)));
    const heights = (await heightsOf(server, coarse, x, y)).map((heightM, i) =>
      coarse === 0 && Math.abs((i >> 8) - 128) > 60 ? -Infinity : heightM,
    );
    const i = heights.indexOf(heights.reduce((a, b) => Math.max(a, b)));
    at = { x: (x * 256 + (i % 256) + 0.5) * cellM(coarse), y: (y * 256 + (i >> 8) + 0.5) * cellM(coarse) };
  }
  return { z, x: Math.floor(at.x / tileM(z)), y: Math.floor(at.y / tileM(z)) };
}
