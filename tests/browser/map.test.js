// The map: its first view, its tiles, and the URL that holds it.
import assert from "node:assert/strict";
import {
  DESKTOP,
  PHONE,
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
import { settled, until } from "./rig.js";

const tilesIn = (requests, layer) => requests.filter((url) => url.includes(`/${layer}/`));

browserSuite("map", (it, { server, catalog }) => {
  const pointAt = ({ world = "earth", seed = "1", x, y, z }) =>
    server.json(`v1/${world}/${encodeURIComponent(seed)}/point?x=${x}&y=${y}&z=${z}`);

  it("opens on hilly land in every world", DESKTOP, async ({ page, open, requests }) => {
    await open({ names: 0 });
    await assertAccessible(page);
    assert.deepEqual(
      requests.filter((url) => /three/.test(url)),
      [],
      "3D code waits to be opened",
    );
    let state = await stateWhen(page, ({ x }) => x);
    for (const { name } of catalog.worlds) {
      if (name !== state.world)
        await page.getByRole("combobox", { name: "World" }).selectOption(name);
      state = await stateWhen(page, ({ world, x }) => world === name && x);
      const step = 60 * 2 ** (17 - state.z);
      const points = await Promise.all(
        Array.from({ length: 49 }, (_, i) =>
          pointAt({
            ...state,
            x: +state.x + ((i % 7) - 3) * step,
            y: +state.y + (Math.floor(i / 7) - 3) * step,
          }),
        ),
      );
      const land = points.filter(({ water }) => water === 0).map(({ height }) => height);
      assert.ok(land.length > 15, `${name}: ${land.length} of 49 points are land`);
      assert.ok(Math.max(...land) - Math.min(...land) > 100, `${name} is flat`);
    }
  });

  it("keeps its view in the URL, and Back retraces it", DESKTOP, async ({ page, open }) => {
    const start = await findMountains(server, 8);
    await open({ ...start, names: 0 });
    await page.mouse.move(600, 300);
    await page.mouse.down();
    await page.mouse.move(500, 250, { steps: 3 });
    await page.waitForTimeout(150); // a pause before letting go leaves no momentum
    await page.mouse.move(500, 250);
    await page.mouse.up();
    const panned = await stateWhen(page, ({ x }) => +x !== start.x);
    assert.deepEqual([panned.x - start.x, panned.y - start.y], [100 * 512, 50 * 512]);
    await button(page, "Zoom in").click();
    const first = await stateWhen(page, ({ z }) => z === "9");
    await settled(page);
    const picture = await pixelsOf(page);

    await button(page, "Random seed").click();
    const second = await stateWhen(page, ({ seed, x }) => seed !== "1" && x);
    await settled(page);
    assert.ok(difference(picture, await pixelsOf(page)) > 3);

    await page.goBack();
    await settled(page);
    assert.deepEqual(stateOf(page), first);
    assert.equal(await page.getByLabel("Seed", { exact: true }).inputValue(), "1");
    assert.equal(difference(picture, await pixelsOf(page)), 0);
    await page.goForward();
    assert.deepEqual(stateOf(page), second);
  });

  it("shows the height under the cursor, and a true scale", DESKTOP, async ({ page, open }) => {
    const view = await findMountains(server, 10);
    await open({ ...view, names: 0 });
    await page.mouse.move(400 + 150, 280 - 70);
    const { height } = await pointAt({ ...view, x: view.x + 150 * 128, y: view.y - 70 * 128 });
    const shown = async () => numberIn(`${await page.locator("#readout").textContent()} 0`);
    await until(async () => Math.abs((await shown()) - height) <= 0.5);
    const scale = page.locator(".leaflet-control-scale-line");
    assert.equal(await scale.textContent(), "10 km");
    assert.equal((await scale.boundingBox()).width, Math.round(10_000 / 128));
  });

  it(
    "zooms from 0 to 20 and pans by the pixel at the world's limit",
    DESKTOP,
    async ({ page, open, requests }) => {
      await open({ z: 0, x: 0, y: 0 });
      assert.ok(await button(page, "Zoom out").isDisabled());
      assert.ok(requests.some((url) => url.includes("/relief/0/-1/-1.png")));

      const far = { x: 2 ** 48 - 1000, y: 1000 - 2 ** 48 };
      await open({ ...far, z: 20, names: 0 });
      assert.ok(await button(page, "Zoom in").isDisabled());
      assert.ok(
        requests.some((url) =>
          url.includes(`/20/${Math.floor(far.x / 32)}/${Math.floor(far.y / 32)}.png`),
        ),
      );
      await page.locator("#map").press("ArrowRight");
      assert.equal((await stateWhen(page, ({ x }) => +x !== far.x)).x - far.x, 160 / 8);

      // Half of this view is beyond the edge, where no tile may be asked for.
      await open({ x: 2 ** 48, y: 0, z: 12, names: 0 }, { wait: false });
      await page.locator(".leaflet-tile-loaded").first().waitFor();
    },
  );

  for (const deviceScaleFactor of [1.1, 1.25]) {
    it(
      `is sharp and seamless at a display scale of ${deviceScaleFactor}`,
      { viewport: { width: 401, height: 331 }, deviceScaleFactor },
      async ({ page, open, requests }) => {
        const grey = await page.evaluate(() => {
          const canvas = Object.assign(document.createElement("canvas"), {
            width: 512,
            height: 512,
          });
          Object.assign(canvas.getContext("2d"), { fillStyle: "#202020" }).fillRect(0, 0, 512, 512);
          return canvas.toDataURL().split(",")[1];
        });
        await page.route("**/relief/**", (route) =>
          route.fulfill({ body: Buffer.from(grey, "base64") }),
        );
        await open({ z: 5, x: 12345, y: -6789, names: 0 });
        for (const url of tilesIn(requests, "relief"))
          assert.equal(url.includes("size=512"), deviceScaleFactor > 1.2);
        const { width, height, data } = await pixelsOf(page);
        const inside = (i) => (i / 4) % width < width - 1 && i / 4 / width < height - 1;
        assert.equal(
          data.filter((value, i) => i % 4 === 0 && inside(i) && value !== 0x20).length,
          0,
        );
      },
    );
  }

  it("treats any seed as text", DESKTOP, async ({ page, open, requests }) => {
    const policy = (await server.get("")).headers.get("content-security-policy");
    assert.match(policy, /default-src 'none'/);
    assert.doesNotMatch(policy, /unsafe|\*/);

    await open({ z: 1, x: 0, y: 0 });
    const box = page.getByLabel("Seed", { exact: true });
    for (const seed of ['<b>&"x', "a/b c", "日本語"]) {
      await box.fill(seed);
      await box.press("Enter");
      await stateWhen(page, (state) => state.seed === seed);
      await settled(page);
      assert.equal(await page.title(), `Earth ${seed} · Terrane`);
      const [shown, named] = await Promise.all([
        server.get(tilesIn(requests, "relief").findLast((url) => url.includes("/1/0/0."))),
        server.get(`v1/earth/${encodeURIComponent(seed)}/relief/1/0/0.png`),
      ]);
      assert.deepEqual(await shown.arrayBuffer(), await named.arrayBuffer());
    }

    await box.fill("x".repeat(257));
    await box.press("Enter");
    await page.getByText("at most 256 bytes").waitFor();
    await open({ seed: '<b>&"x', world: "<i>", z: 1, x: 0, y: 0 });
    await page.getByText("There is no world “<i>”").waitFor();
    await button(page, "Use").click();
    assert.equal(await box.inputValue(), '<b>&"x');
    assert.equal(await page.locator(":is(#bar, #panel, #notices) :is(b, i)").count(), 0);
  });

  it("works by keyboard alone", DESKTOP, async ({ page, open }) => {
    const start = await findMountains(server, 8);
    await open({ ...start, names: 0 });
    const focused = () =>
      page.evaluate(() => document.activeElement.id || document.activeElement.textContent);
    const tabTo = (target) =>
      until(async () => (await page.keyboard.press("Tab"), (await focused()) === target));

    await tabTo("Layers");
    await page.keyboard.press("Enter");
    for (const key of ["Tab", "Tab", "ArrowRight"]) await page.keyboard.press(key);
    await stateWhen(page, ({ layer }) => layer === "natural");
    await page.keyboard.press("Escape");
    assert.equal(await focused(), "Layers");

    await tabTo("map");
    await page.keyboard.press("ArrowDown");
    await stateWhen(page, ({ y }) => y > start.y);
    await page.keyboard.press("Equal");
    const { x, y } = await stateWhen(page, ({ z }) => z === "9");
    await page.keyboard.press("Enter");
    await stateWhen(page, ({ pin }) => pin === `${x},${y},9`);
    await page.keyboard.press("Escape");
    await stateWhen(page, ({ pin }) => !pin);
  });

  it("works by touch on a phone", PHONE, async ({ page, open }) => {
    const start = await findMountains(server, 8);
    await open({ ...start, names: 0 });
    await swipe(page, [250, 300, 150, 300]);
    await stateWhen(page, ({ x }) => x > start.x);
    await settled(page);
    await swipe(page, [150, 300, 110, 300], [210, 300, 250, 300]);
    await stateWhen(page, ({ z }) => z > 8);
    await settled(page);
    await page.touchscreen.tap(180, 250);
    await page.getByRole("heading", { name: "This point" }).waitFor();
    await settled(page);
    await assertAccessible(page);

    for (const tool of ["Explore", "Layers", "Shape", "Use"]) {
      await button(page, tool).tap();
      const { x, y, width, height } = await page.locator("#panel").boundingBox();
      assert.ok(
        x >= 0 && x + width <= 360 && y > 200 && y + height <= 640,
        `${tool} fits and leaves map`,
      );
      assert.ok(
        await page.locator(".panel-body").evaluate((body) => body.scrollWidth <= body.clientWidth),
      );
    }
  });
});
