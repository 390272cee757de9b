// Starts the real server and Chromium, for the tests and for scripts/screenshots.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const BINARY =
  process.env.TERRANE_BINARY ?? fileURLToPath(new URL("../../build/terrane", import.meta.url));

export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

export async function startServer({ port, flags = [] } = {}) {
  port ??= await freePort();
  const child = spawn(BINARY, ["serve", "--host", "127.0.0.1", "--port", String(port), ...flags], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const exited = once(child, "exit");
  const url = `http://127.0.0.1:${port}/`;
  const get = (path) => fetch(new URL(path, url));
  while (!(await get("health").catch(() => null))?.ok) {
    if (child.exitCode !== null || child.signalCode) throw new Error(`The server stopped: ${log}`);
    await sleep(30);
  }
  return {
    url,
    port,
    get,
    json: async (path) => (await get(path)).json(),
    stop: () => (child.kill(), exited),
  };
}

export function startBrowser() {
  const folders = process.env.PATH.split(delimiter);
  const found = ["chromium", "chromium-browser"]
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  const executablePath = process.env.CHROMIUM ?? found;
  if (!executablePath) throw new Error("Install chromium, or put a browser's path in CHROMIUM.");
  // Only WebGL needs the emulated GPU; the rest of the page is quicker without it.
  const args = ["--disable-quic", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"];
  return chromium.launch({ executablePath, args });
}

// Playwright's waitForFunction evaluates text in the page, which the page's policy forbids.
export async function until(condition, what = String(condition), timeoutMs = PATIENCE_MS) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}`);
    await sleep(40);
  }
}

/** Waits until the view on show has been fetched and drawn in full. */
export function settled(page, timeoutMs) {
  const done = () => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    if (!all("[data-ready]").length || !document.getElementById("progress").hidden) return false;
    if (document.body.dataset.view === "scene") return all('#scene[aria-busy="false"]').length > 0;
    if (all(".leaflet-zoom-anim, .leaflet-pan-anim").length) return false;
    return (
      all(".leaflet-tile-loaded").length &&
      all(".leaflet-tile").every(({ style }) => style.opacity === "1")
    );
  };
  return until(() => page.evaluate(done), "the view to settle", timeoutMs);
}
