// The pictures of the viewer in docs/. Their places are found through the API, so any seed will do.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { settled, startBrowser, startServer, until } from "./rig.js";

/** @typedef {import("../../web/app/api.js").Place} Place */
/** @typedef {{x: number, y: number}} Position */

const DESKTOP = { viewport: { width: 1280, height: 720 } };
const PHONE = {
  viewport: { width: 375, height: 720 },
  deviceScaleFactor: 1.5,
  isMobile: true,
  hasTouch: true,
};
const JPEG_QUALITY = 78;
const PATIENCE_MS = 900_000;
const RADIANS = Math.PI / 180;

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "12" },
    out: {
      type: "string",
      default: fileURLToPath(new URL("../../docs/screenshots", import.meta.url)),
    },
  },
});
const server = await startServer();
const route = `v2/earth/${encodeURIComponent(options.seed)}`;

/** @param {string} kind @param {Position} near @param {number} limit @returns {Promise<Place[]>} */
async function places(kind, { x, y }, limit) {
  const found = (await server.json(`${route}/places?x=${x}&y=${y}&kind=${kind}&limit=${limit}`))
    .places;
  if (found.length === 0)
    throw new Error(`Seed ${options.seed} has no ${kind} near its first view.`);
  return found;
}

/** @template T @param {T[]} items @param {(item: T) => number} score */
const best = (items, score) => items.reduce((a, b) => (score(b) > score(a) ? b : a));

/**
 * The URL keys of a view of `target`, from whichever of the headings lets the eye stay lowest.
 * @param {Place} target
 * @param {{headings: number[], backM: number, aboveM: number, pitch: number}} framing
 */
async function viewOf(target, { headings, backM, aboveM, pitch }) {
  const eyes = [];
  for (const heading of headings) {
    const line = [0.6, 0.7, 0.8, 0.9, 1].map((share) => ({
      x: Math.round(target.x - share * backM * Math.sin(heading * RADIANS)),
      y: Math.round(target.y + share * backM * Math.cos(heading * RADIANS)),
    }));
    const points = await Promise.all(
      line.map(({ x, y }) => server.json(`${route}/point?x=${x}&y=${y}&z=14`)),
    );
    const height = Math.round(
      Math.max(...points.map((point) => point.height + point.water)) + aboveM,
    );
    eyes.push({ ...line.at(-1), height, heading });
  }
  const { x, y, height, heading } = best(eyes, (eye) => -eye.height);
  return {
    view: "fly",
    z: target.zoom,
    x: target.x,
    y: target.y,
    eye: [x, y, height, heading, pitch],
    detail: 1.5,
  };
}

/** @param {Position} home @returns {Promise<Place>} */
const highPeak = async (home) => best(await places("peak", home, 16), (peak) => peak.height);

/** @type {Record<string, (home: Position) => Promise<object>>} */
const SHOTS = {
  async map(home) {
    const [peak] = await places("peak", home, 1);
    const [x, y] = [(2 * home.x + peak.x) / 3, (2 * home.y + peak.y) / 3].map(Math.round);
    return { z: 9, x: home.x - 40_000, y: home.y, pin: [x, y, 9] };
  },
  phone: async (home) => ({ z: 9, ...home }),
  noon: async (home) => ({
    ...(await viewOf(await highPeak(home), {
      headings: [60, 80, 100, 260, 280, 300],
      backM: 13_000,
      aboveM: 1100,
      pitch: -3,
    })),
    hour: 12,
  }),
  async dusk(home) {
    const lake = best(
      await places("lake", home, 8),
      ({ size, distance }) => size / (distance + 1e5),
    );
    const framing = {
      headings: [250, 270, 290],
      backM: Math.min(lake.size / 4, 6000),
      aboveM: 900,
      pitch: -3,
    };
    return { ...(await viewOf(lake, framing)), hour: 17.6, clouds: 0.45 };
  },
  night: async (home) => ({
    ...(await viewOf(await highPeak(home), {
      headings: [330, 0, 30],
      backM: 13_000,
      aboveM: 900,
      pitch: 8,
    })),
    hour: 21,
    clouds: 0.15,
    stars: 0.8,
  }),
  async pillars(home) {
    const field = best(await places("pillars", home, 4), ({ size }) => size);
    const framing = { headings: [0, 20, 150, 170, 340], backM: 700, aboveM: 130, pitch: -5 };
    return { ...(await viewOf(field, framing)), hour: 15.5, haze: 0.7 };
  },
};

/** @param {import("playwright-core").Browser} browser @param {object} device @param {object} keys */
async function open(browser, device, keys) {
  const page = await browser.newPage(device);
  await page.goto(`${server.url}#${new URLSearchParams({ v: "2", seed: options.seed, ...keys })}`);
  await settled(page, PATIENCE_MS);
  return page;
}

let browser;
try {
  const unknown = names.find((name) => !Object.hasOwn(SHOTS, name));
  if (unknown)
    throw new Error(`There is no shot "${unknown}"; there are ${Object.keys(SHOTS).join(", ")}.`);
  mkdirSync(options.out, { recursive: true });
  browser = await startBrowser();
  const first = await open(browser, PHONE, { names: 0 });
  const [, x, y] = await until(() => first.url().match(/&x=(-?\d+)&y=(-?\d+)/));
  await first.close();

  for (const name of names.length ? names : Object.keys(SHOTS)) {
    const page = await open(
      browser,
      name === "phone" ? PHONE : DESKTOP,
      await SHOTS[name]({ x: +x, y: +y }),
    );
    // Names arrive after the tiles, and the hint about the controls leaves by itself.
    for (let asked = true; asked;) {
      asked = await page.waitForRequest(/places/, { timeout: 4000 }).catch(() => false);
    }
    await page.locator(".notice").waitFor({ state: "detached" });
    const path = join(options.out, `${name}.jpg`);
    await page.screenshot({ path, quality: JPEG_QUALITY, timeout: PATIENCE_MS });
    console.log(path, new URL(page.url()).hash);
    await page.close();
  }
} finally {
  await browser?.close();
  await server.stop();
}
