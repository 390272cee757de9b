// The 3D view, judged by its pixels. The GPU is emulated, so the window is small.
import assert from "node:assert/strict";
import {
  assertAccessible,
  browserSuite,
  button,
  difference,
  findMountains,
  numberIn,
  pixelsOf,
  stateOf,
  stateWhen,
  swipe,
} from "./harness.js";
import { settled } from "./rig.js";

const SMALL = { viewport: { width: 320, height: 400 }, hasTouch: true };
const PLAIN = { names: 0, clouds: 0, trees: 0, detail: 0.5 };
const NO_MESH = { json: { asset: { version: "2.0" }, scene: 0, scenes: [{}] } };

/** The colours of the rows between two shares of the height. */
function band({ width, height, data }, from, to) {
  const [first, last] = [from, to].map((share) => Math.floor(share * height) * width);
  return Array.from({ length: last - first }, (_, i) => [
    ...data.subarray(4 * (first + i), 4 * (first + i) + 3),
  ]);
}
const meanOf = (colors) =>
  [0, 1, 2].map((i) => colors.reduce((sum, color) => sum + color[i], 0) / colors.length);
const brightness = ([r, g, b]) => (r + g + b) / 3;
const eyeOf = (state) => {
  const [x, y, height, heading, pitch] = state.eye.split(",").map(Number);
  return { x, y, height, heading, pitch };
};
const eyeWhen = async (page, accept) =>
  eyeOf(await stateWhen(page, (state) => state.eye && accept(eyeOf(state))));

/** Changes keys of the URL, as a user might, without loading the page again. */
async function look(page, change) {
  await page.evaluate(
    (hash) =>
      new Promise((resolve) => {
        addEventListener("hashchange", resolve, { once: true });
        location.hash = hash;
      }),
    String(new URLSearchParams({ ...stateOf(page), ...change })),
  );
  await settled(page);
  return pixelsOf(page);
}

browserSuite("scene", (it, { server, catalog }) => {
  it(
    "opens at the map's position, and flies and stands by key and touch",
    SMALL,
    async ({ page, open, requests }) => {
      const start = await findMountains(server, 11);
      await open({ ...start, ...PLAIN });
      await button(page, "3D").click();
      await settled(page);
      await assertAccessible(page);
      const first = await eyeWhen(page, Boolean);
      assert.ok(first.x === start.x && first.y > start.y && first.y - start.y < 30_000);
      const drawn = await pixelsOf(page);

      await page.keyboard.press("w");
      await eyeWhen(page, ({ y }) => y < first.y);
      await page.keyboard.press("ArrowRight");
      await eyeWhen(page, ({ heading }) => heading > 0);
      await swipe(page, [60, 150, 140, 150]);
      await eyeWhen(page, ({ heading }) => heading > 300);
      await button(page, "Face north").tap();
      const before = await eyeWhen(page, ({ heading }) => heading === 0);
      await swipe(page, [110, 150, 90, 150], [150, 150, 170, 150]);
      await eyeWhen(page, ({ y }) => y < before.y);
      await settled(page);
      assert.ok(difference(drawn, await pixelsOf(page)) > 0.5);

      await button(page, "Stand").tap();
      const feet = eyeOf(await stateWhen(page, ({ view, eye }) => view === "stand" && eye));
      await settled(page);
      const ground = await server.json(`v1/earth/1/point?x=${feet.x}&y=${feet.y}&z=18`);
      assert.ok(
        Math.abs(
          numberIn(await page.locator("#altitude").textContent()) - ground.height - ground.water,
        ) < 2,
      );

      // Tiles are finer nearer the eye: the finest lie underfoot, and coarse ones reach the horizon.
      const tiles = requests
        .map((url) =>
          url
            .match(/surface\/(\d+)\/(-?\d+)\/(-?\d+)/)
            ?.slice(1)
            .map(Number),
        )
        .filter(Boolean);
      const finest = tiles.filter(([z]) => z === 18);
      assert.ok(finest.length > 0 && tiles.some(([z]) => z <= 8));
      for (const [, x, y] of finest)
        assert.ok(Math.hypot(128 * x - feet.x, 128 * y - feet.y) < 500);

      await page.goBack();
      assert.equal(stateOf(page).view, "fly");
      await button(page, "Map").tap();
      await settled(page);
      assert.ok(Math.abs(stateOf(page).y - start.y) < 30_000 && !stateOf(page).eye);
    },
  );

  it(
    "has day, dusk and night, and a slider for each part of the sky",
    SMALL,
    async ({ page, open }) => {
      const { x, y } = await findMountains(server, 10);
      await open({ x, y, ...PLAIN, view: "fly", eye: [x, y, 10_000, 270, 0], hour: 12, stars: 1 });
      const noon = await pixelsOf(page);
      await button(page, "Sky").click();
      await assertAccessible(page);
      const slide = async (label, value) => {
        await page.getByLabel(label, { exact: true }).fill(String(value));
        await settled(page);
        return pixelsOf(page);
      };
      const sky = (picture) => band(picture, 0, 0.3);
      const land = (picture) => band(picture, 0.8, 1);

      const [red, , blue] = meanOf(sky(noon));
      assert.ok(blue > 200 && blue > red + 50, "noon is blue");
      let last = noon;
      for (const [label, value] of [
        ["Light colour", 1],
        ["Sky colour", 0],
        ["Haze", 1],
        ["Clouds", 0.8],
      ]) {
        const next = await slide(label, value);
        assert.ok(difference(last, next) > 1, label);
        last = next;
      }

      const dusk = await look(page, { hour: 18, warmth: 0, azure: 0.8, haze: 0.4, clouds: 0 });
      const glow = meanOf(band(dusk, 0.45, 0.5));
      assert.ok(glow[0] > glow[2] + 50, "dusk is red");

      const night = await slide("Time of day", 0);
      const stars = (picture) => sky(picture).filter((color) => brightness(color) > 110).length;
      assert.ok(brightness(meanOf(sky(night))) < 50);
      assert.ok(brightness(meanOf(land(night))) < brightness(meanOf(land(noon))) / 2);
      assert.ok(stars(night) > 30);
      assert.ok(stars(await slide("Stars", 0.3)) < stars(night) / 2);
      assert.ok(
        stars(await look(page, { stars: 1, clouds: 1 })) < stars(night) / 4,
        "cloud hides stars",
      );
    },
  );

  it("has no cracks and no jitter, even at the world's limit", SMALL, async ({ page, open }) => {
    // Saw-toothed ground that differs at each zoom makes the widest gaps that skirts must cover.
    await page.route("**/{height,water}/**", (route) => {
      const [, layer, z] = route
        .request()
        .url()
        .match(/(height|water)\/(\d+)/);
      const heightM = (i) =>
        100 + 8 * (z % 2) + (6 * (((i % 257) + Math.floor(i / 257)) % 64)) / 64;
      const samples = Float32Array.from({ length: 257 ** 2 }, (_, i) =>
        layer === "height" ? heightM(i) : 0,
      );
      return route.fulfill({ body: Buffer.from(samples.buffer) });
    });
    const red = await page.evaluate(() => {
      const canvas = document.createElement("canvas");
      Object.assign(canvas.getContext("2d"), { fillStyle: "#c00000" }).fillRect(0, 0, 300, 150);
      return canvas.toDataURL().split(",")[1];
    });
    await page.route("**/surface/**", (route) =>
      route.fulfill({ body: Buffer.from(red, "base64") }),
    );
    await page.route("**/mesh/**", (route) => route.fulfill(NO_MESH));
    const from = (offset) => ({
      x: offset,
      y: offset,
      eye: [offset + 100.5, offset + 200.5, 300, 40, -45],
    });

    await open({
      ...PLAIN,
      view: "fly",
      hour: 12,
      haze: 0,

      ...from(0),
    });
    const atOrigin = await pixelsOf(page);
    assert.equal(
      band(atOrigin, 0, 1).filter(([r, , b]) => b > r).length,
      0,
      "sky shows through the ground",
    );
    assert.ok(difference(atOrigin, await look(page, from(2 ** 48 - 2 ** 20))) < 0.05);
  });

  it("draws trees, and pillars from their meshes", SMALL, async ({ page, open }) => {
    const { x, y } = await findMountains(server, 10);
    let field;
    for (const { name: world } of catalog.worlds.filter(({ name }) => /earth|karst/.test(name))) {
      const { places } = await server.json(
        `v1/${world}/1/places?x=${x}&y=${y}&kind=pillars&limit=1`,
      );
      if (places.length) field = { ...places[0], world };
    }
    const view = { ...PLAIN, world: field.world, view: "fly", x: field.x, y: field.y, z: 16 };
    await open(view);
    const usual = await pixelsOf(page);
    const { eye } = await stateWhen(page, (state) => state.eye);
    assert.ok(difference(usual, await look(page, { trees: 1.5 })) > 0.05, "trees grow here");

    // The same view, without the meshes.
    await page.route("**/mesh/**", (route) => route.fulfill(NO_MESH));
    await open({ ...view, eye });
    const bare = await pixelsOf(page);
    assert.ok(difference(usual, bare) > 1);
  });

  it("draws the sea at its surface, not its floor", SMALL, async ({ page, open }) => {
    const heights = new Float32Array(
      await (await server.get("v1/earth/1/height/2/1/1.f32")).arrayBuffer(),
    );
    const deepest = heights.indexOf(heights.reduce((a, b) => Math.min(a, b)));
    const [x, y] = [deepest % 256, deepest >> 8].map((cell) => (256.5 + cell) * 2 ** 15);
    await open({ ...PLAIN, x, y, view: "fly", eye: [x, y, 9000, 0, -80], hour: 10, haze: 0 });
    assert.match(await page.locator("#altitude").textContent(), /9,000 m up/);
    const [r, g, b] = meanOf(band(await pixelsOf(page), 0, 1));
    assert.ok(b > g && g > r, `water is blue, not ${[r, g, b]}`);
  });
});
