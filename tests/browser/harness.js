// What every browser test shares. A test fails if its page logs an error or a warning, breaks its
// Content-Security-Policy, or sends a request anywhere but to the server that it came from.
import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { PATIENCE_MS, settled, startBrowser, startServer, until } from "./rig.js";

export const DESKTOP = { viewport: { width: 800, height: 560 } };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };

// Reading a screenshot back from the emulated GPU makes Chromium complain of its own slowness.
const BROWSER_NOISE = /GPU stall due to ReadPixels/;

/** Runs `define(it, rig)`, whose `it(name, options, body)` hands each test a blank page. */
export function browserSuite(title, define) {
  test(title, async (suite) => {
    const server = await startServer();
    let browser;
    try {
      browser = await startBrowser();
      const catalog = await server.json("v1/worlds");
      const [cases, pages] = [[], new Map()];
      define((...row) => cases.push(row), { server, catalog });
      const only = new RegExp(process.env.ONLY ?? "");
      for (const [name, options, body] of cases.filter(([name]) => only.test(name))) {
        await suite.test(name, () => withPage(browser, pages, server.url, options, body));
      }
    } finally {
      await browser?.close();
      await server.stop();
    }
  });
}

async function withPage(browser, pages, serverUrl, options, body) {
  const { tolerate, viewport, colorScheme = "light", ...device } = options;
  // A new window costs Chromium more than most tests do, so tests of one device take turns in one.
  const page =
    pages.get(JSON.stringify(device)) ?? (await browser.newPage({ viewport, ...device }));
  pages.set(JSON.stringify(device), page);
  page.setDefaultTimeout(PATIENCE_MS);
  await page.setViewportSize(viewport);
  await page.emulateMedia({ colorScheme });
  const [complaints, requests] = [[], []];
  let base = serverUrl;
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("console", (message) => {
    const text = message.text();
    const expected = BROWSER_NOISE.test(text) || tolerate?.test(text);
    if (["error", "warning"].includes(message.type()) && !expected) complaints.push(text);
  });
  page.on("request", (request) => requests.push(request.url()));

  async function open(fragment = "", { from = serverUrl, wait = true } = {}) {
    base = from;
    if (page.url() !== "about:blank") await page.goto("about:blank");
    await page.goto(`${from}#${new URLSearchParams(fragment)}`);
    if (wait) await settled(page);
  }
  try {
    await body({ page, open, requests });
    assert.deepEqual(complaints, []);
    assert.deepEqual(
      requests.filter((url) => !url.replace(/^blob:/, "").startsWith(base)),
      [],
    );
  } finally {
    for (const event of ["pageerror", "console", "request"]) page.removeAllListeners(event);
    await page.goto("about:blank");
    await page.unrouteAll({ behavior: "ignoreErrors" });
  }
}

export const stateOf = (page) =>
  Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));

/** The URL's keys, once `accept` is content with them. */
export const stateWhen = (page, accept) =>
  until(() => accept(stateOf(page)) && stateOf(page), `a URL where ${accept}`);

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const numberIn = (text) =>
  Number(
    text
      .replace(/,/g, "")
      .replace("−", "-")
      .match(/-?[\d.]+/)[0],
  );

export async function assertAccessible(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    window.axe.run({ resultTypes: ["violations"], preload: false }),
  );
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`);
  assert.deepEqual(found, []);
}

/** The highest land near the equator, as the keys of a URL. Terrain may change; mountains stay. */
export async function findMountains(server, zoom) {
  let best = { x: 1.5 * 2 ** 23, y: 1.5 * 2 ** 23 };
  for (const z of [2, 6, 10]) {
    const [tileM, cellM] = [2 ** (25 - z), 2 ** (17 - z)];
    const [x, y] = [Math.floor(best.x / tileM), Math.floor(best.y / tileM)];
    const heights = new Float32Array(
      await (await server.get(`v1/earth/1/height/${z}/${x}/${y}.f32`)).arrayBuffer(),
    );
    const i = heights.indexOf(heights.reduce((a, b) => Math.max(a, b)));
    best = { x: x * tileM + ((i % 256) + 0.5) * cellM, y: y * tileM + ((i >> 8) + 0.5) * cellM };
  }
  const onPixel = (valueM) => Math.floor(valueM / 2 ** (17 - zoom)) * 2 ** (17 - zoom);
  return { x: onPixel(best.x), y: onPixel(best.y), z: zoom };
}

/** A screenshot of the view without the cards on it, as `{width, height, data}` in RGBA. */
export async function pixelsOf(page) {
  const showCards = (visibility) => {
    for (const card of document.querySelectorAll(".card, #progress"))
      card.style.visibility = visibility;
  };
  await page.evaluate(showCards, "hidden");
  const png = await page.screenshot({ caret: "initial" });
  await page.evaluate(showCards, "");
  const { width, height, base64 } = await page.evaluate(async (encoded) => {
    const picture = await createImageBitmap(
      new Blob([Uint8Array.from(atob(encoded), (c) => c.charCodeAt(0))]),
    );
    const { width, height } = picture;
    const context = new OffscreenCanvas(width, height).getContext("2d", {
      willReadFrequently: true,
    });
    context.drawImage(picture, 0, 0);
    const reader = new FileReader();
    reader.readAsDataURL(new Blob([context.getImageData(0, 0, width, height).data]));
    await new Promise((resolve) => (reader.onload = resolve));
    return { width, height, base64: reader.result.split(",")[1] };
  }, png.toString("base64"));
  return { width, height, data: Buffer.from(base64, "base64") };
}

/** The mean difference of two screenshots, in levels of 255. */
export const difference = (a, b) =>
  a.data.reduce((sum, value, i) => sum + Math.abs(value - b.data[i]), 0) / (0.75 * a.data.length);

/** Moves fingers in a straight line. Each path is `[x0, y0, x1, y1]`. */
export async function swipe(page, ...paths) {
  const session = await page.context().newCDPSession(page);
  const send = (type, touchPoints) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const at = (t) =>
    paths.map(([x0, y0, x1, y1], id) => ({ id, x: x0 + t * (x1 - x0), y: y0 + t * (y1 - y0) }));
  await send("touchStart", at(0));
  for (const t of [0.25, 0.5, 0.75, 1, 1]) await send("touchMove", at(t));
  await send("touchEnd", []);
}
