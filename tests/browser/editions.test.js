// Which edition the page shows, and that all of it follows: its land, menus, links and downloads.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bytesOf, download, folder } from "./downloads.js";
import {
  DESKTOP,
  PHONE,
  assertAccessible,
  browserSuite,
  button,
  stateOf,
  stateWhen,
} from "./harness.js";
import { BINARY, settled, startServer, until } from "./rig.js";

const SKETCH = "land_900000_16000000_9000000_2000000_-500000~range3500_90000_16000000_9000000";
const OVERVIEW = { z: 2, x: 2 ** 24, y: 2 ** 24 };

const ofWorlds = (requests) =>
  requests.map((url) => new URL(url)).filter(({ pathname }) => /^\/v\d\/.+\//.test(pathname));
const editionsIn = (requests) => [
  ...new Set(ofWorlds(requests).map(({ pathname }) => pathname.slice(1, 3))),
];

/** Waits for the page that `act` loads. */
async function reloadedBy(page, act) {
  await Promise.all([page.waitForEvent("load"), act()]);
  await settled(page);
}

browserSuite("editions", (it, { server }) => {
  it(
    "opens at the start of edition 2 when there is no fragment",
    DESKTOP,
    async ({ page, requests }) => {
      await page.goto(server.url);
      await settled(page);
      const { v, x, y, z } = await stateWhen(page, (state) => state.x);
      const start = await server.json("v2/earth/1/start");
      assert.deepEqual([v, +z], ["2", start.zoom]);
      assert.ok(Math.hypot(x - start.x, y - start.y) < 2 * 2 ** (17 - z) + 1);
      assert.deepEqual(editionsIn(requests), ["v2"]);
      await assertAccessible(page);
    },
  );

  it("switches edition, and Back returns", PHONE, async ({ page, open, requests }) => {
    const menu = page.getByRole("combobox", { name: "Edition" });
    await open({ ...OVERVIEW, world: "alpine", seed: "7", layer: "biome", "climate.rain": 0.123 });
    assert.deepEqual([await menu.inputValue(), editionsIn(requests)], ["Edition 1", ["v1"]]);

    await reloadedBy(page, () => menu.selectOption("Edition 2"));
    const { v, world, seed, layer, z, "climate.rain": rain } = stateOf(page);
    assert.deepEqual(
      [v, world, seed, layer, z, rain],
      ["2", "alpine", "7", "biome", "2", undefined],
    );
    assert.match(
      requests.findLast((url) => url.includes("/biome/")),
      /v2\/alpine\/7/,
    );
    await assertAccessible(page);

    await reloadedBy(page, () => page.goBack());
    assert.deepEqual([stateOf(page).v, stateOf(page)["climate.rain"]], [undefined, "0.123"]);
    assert.equal(await menu.inputValue(), "Edition 1");
    assert.match(
      requests.findLast((url) => url.includes("/biome/")),
      /v1\/alpine\/7/,
    );
  });

  it("builds its menus from the edition's own catalog", DESKTOP, async ({ page, open }) => {
    const recipe = join(folder, "newer.json");
    writeFileSync(recipe, JSON.stringify({ edition: 2 }));
    const own = await startServer({ flags: ["--recipes", recipe] });
    try {
      const catalog = await own.json("v2/worlds");
      await open({ ...OVERVIEW, v: 2, world: "newer", layer: "biome" }, { from: own.url });
      const counts = ["#world option", "#shape input", "#legend li", "#kinds button"].map(
        (selector) => page.locator(selector).count(),
      );
      assert.deepEqual(
        await Promise.all(counts),
        ["worlds", "parameters", "biomes", "place_kinds"].map((key) => catalog[key].length),
      );
      await reloadedBy(page, () => page.getByLabel("Edition").selectOption("Edition 1"));
      assert.equal(stateOf(page).world, "earth");
      assert.equal(await page.locator("#world option").count(), catalog.worlds.length - 1);
      assert.equal(await page.getByRole("alert").textContent(), "");
      await page.goto("about:blank");
    } finally {
      await own.stop();
    }
  });

  it(
    "keeps a sketch, and sends it with every question",
    { viewport: { width: 360, height: 400 } },
    async ({ page, open, requests }) => {
      await open({ v: 2, sketch: SKETCH, detail: 0.5 });
      await button(page, "Random seed").click();
      const { sketch } = await stateWhen(page, ({ seed, x }) => seed !== "1" && x);
      assert.equal(sketch, SKETCH);
      await page.locator("#map").press("Enter");
      const asked = (part) => until(() => requests.some((url) => url.includes(part)), part);
      await Promise.all(["/start?", "/point?", "/river?"].map(asked));
      await button(page, "Close panel").click();
      await button(page, "Explore").click();
      await button(page, "Peak").click();
      await asked("/places?");
      await button(page, "3D").click();
      await asked("/surface/");
      assert.deepEqual(editionsIn(requests), ["v2"]);
      for (const url of ofWorlds(requests))
        assert.equal(url.searchParams.get("sketch"), SKETCH, url.href);
    },
  );

  it(
    "shows the server's word on a bad sketch",
    { ...DESKTOP, tolerate: /status of 400/ },
    async ({ page, open }) => {
      await open({ v: 2, sketch: "land_99_0" }, { wait: false });
      await page.getByText("sketch: expected _ and a y at character 10").waitFor();
    },
  );

  it("hands out URLs, a command and a recipe of the same land", DESKTOP, async ({ page, open }) => {
    await open({ v: 2, z: 3, x: 16_000_000, y: 9_000_000, sketch: SKETCH });
    const expected = await bytesOf(server.get(`v2/earth/1/relief/3/3/2.png?sketch=${SKETCH}`));
    await button(page, "Use").click();
    const [tile, template, command] = await page.locator("#use code").allTextContents();
    for (const url of [tile, template.replace("{z}/{x}/{y}", "3/3/2")]) {
      assert.ok(url.startsWith(`${server.url}v2/`) && url.includes(`sketch=${SKETCH}`), url);
      assert.deepEqual(await bytesOf(fetch(url)), expected);
    }
    execFileSync("sh", ["-c", `terrane() { "$0" "$@" --size 8; }; ${command}`, BINARY], {
      cwd: folder,
      stdio: "pipe",
    });
    const report = JSON.parse(readFileSync(join(folder, "earth-1.png.json")));
    assert.deepEqual([report.edition, report.sketch], [2, SKETCH]);

    await button(page, "Shape").click();
    const file = await download(page, "Download recipe");
    assert.equal(JSON.parse(readFileSync(file)).sketch, SKETCH);
    const path = "v2/my-earth/1/relief/3/3/2.png";
    assert.deepEqual(execFileSync(BINARY, ["tile", path, "--recipes", file]), expected);
  });
});
