// The panels, and whether what they hand out works in the server and the command line.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { bytesOf, download, folder } from "./downloads.js";
import {
  DESKTOP,
  assertAccessible,
  browserSuite,
  button,
  difference,
  findMountains,
  numberIn,
  pixelsOf,
  stateOf,
  stateWhen,
} from "./harness.js";
import { BINARY, settled, startServer, until } from "./rig.js";

browserSuite("panels", (it, { server, catalog }) => {
  it("offers every picture layer, with its legend", DESKTOP, async ({ page, open }) => {
    await open({ ...(await findMountains(server, 6)), names: 0, layer: "biome" });
    await button(page, "Layers").click();
    await assertAccessible(page);
    const pictures = catalog.layers.filter(({ picture }) => picture);
    assert.equal(await page.getByRole("radio").count(), pictures.length);
    const tile = page.locator("canvas.leaflet-tile").first();
    const seen = new Set();
    for (const { name, legend } of pictures) {
      await page.getByRole("radio", { name }).check();
      await settled(page);
      assert.equal(stateOf(page).layer, name);
      seen.add(await tile.evaluate((canvas) => canvas.toDataURL()));
      assert.equal(await page.locator("#legend .ramp").isVisible(), Boolean(legend), name);
      assert.ok(await page.locator("#legend").isVisible(), name);
      if (name === "biome")
        assert.equal(await page.locator("#legend li").count(), catalog.biomes.length);
    }
    assert.equal(seen.size, pictures.length);
  });

  it("lights the natural layer", DESKTOP, async ({ page, open }) => {
    await open({ ...(await findMountains(server, 9)), names: 0, layer: "natural" });
    const usual = await pixelsOf(page);
    await button(page, "Layers").click();
    assert.equal(await page.getByRole("slider").count(), catalog.light.length);
    await page.getByLabel("Sun height").fill("0.1");
    await settled(page);
    assert.equal(stateOf(page)["sun.height"], "0.1");
    assert.ok(difference(usual, await pixelsOf(page)) > 5);
    await button(page, "Reset sun and clouds").click();
    await settled(page);
    assert.equal(difference(usual, await pixelsOf(page)), 0);
  });

  it(
    "reshapes the world, and saves a recipe that a server accepts",
    { ...DESKTOP, colorScheme: "dark" },
    async ({ page, open }) => {
      const world = catalog.worlds.at(-1).name;
      await open({ world, z: 2, x: 2 ** 24, y: 2 ** 24 });
      const usual = await pixelsOf(page);
      await button(page, "Shape").click();
      await assertAccessible(page);
      assert.equal(
        await page.locator("#shape input[type=range]").count(),
        catalog.parameters.length,
      );

      // One drag is one step of history, however many values it passes.
      const slider = page.locator("#shape").getByRole("slider").first();
      const { x, y, width, height } = await slider.boundingBox();
      await page.mouse.move(x + 0.3 * width, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + 0.6 * width, y + height / 2, { steps: 5 });
      await page.mouse.up();
      const [{ name }, value] = [catalog.parameters[0], await slider.inputValue()];
      await stateWhen(page, (state) => state[name] === value);
      await settled(page);
      assert.ok(difference(usual, await pixelsOf(page)) > 1);
      await page.goBack();
      assert.equal(stateOf(page)[name], undefined);
      await page.goForward();

      const file = await download(page, "Download recipe");
      const second = await startServer({ flags: ["--recipes", file] });
      try {
        const saved = JSON.parse(readFileSync(file)).name;
        assert.deepEqual(
          await bytesOf(second.get(`v1/${saved}/1/height/2/1/1.f32`)),
          await bytesOf(server.get(`v1/${world}/1/height/2/1/1.f32?${name}=${value}`)),
        );
      } finally {
        await second.stop();
      }

      await button(page, "Reset").click();
      await settled(page);
      assert.equal(difference(usual, await pixelsOf(page)), 0);
    },
  );

  it("inspects a point and follows its water", DESKTOP, async ({ page, open }) => {
    await open({ ...(await findMountains(server, 9)), names: 0 });
    await page.mouse.click(560, 300);
    const [x, y] = (await stateWhen(page, ({ pin }) => pin)).pin.split(",");
    const chart = page.getByRole("img", { name: "Height profile" });
    await chart.waitFor();
    await assertAccessible(page);

    const point = await server.json(`v1/earth/1/point?x=${x}&y=${y}&z=9`);
    const fact = (name) => page.locator(`dt:text-is("${name}") + dd`).textContent();
    assert.equal(numberIn(await fact("Height")), Math.round(point.height));
    assert.equal((await fact("Biome")).toLowerCase(), point.biome.replace(/_/g, " "));
    assert.ok(Math.abs(numberIn(await fact("Temperature")) - point.temperature) < 0.06);

    const { points, end } = await server.json(`v1/earth/1/river?x=${x}&y=${y}&z=11`);
    const lengthM = points
      .slice(1)
      .reduce((sum, [x, y], i) => sum + Math.hypot(x - points[i][0], y - points[i][1]), 0);
    const summary = await page.locator("#course-summary").textContent();
    assert.match(summary, new RegExp(end === "more" ? "km" : `km to .*${end}`));
    assert.ok(
      numberIn(summary) > lengthM / 1000 - 1 &&
        (end === "more" || numberIn(summary) < lengthM / 1000 + 1),
    );

    const top = numberIn(await chart.getAttribute("aria-label"));
    assert.equal(top, Math.round(point.height + point.water));

    await button(page, "Show whole course").click();
    await until(async () => {
      const box = await page.locator("path.course").boundingBox();
      return box.x > 384 && box.x + box.width < 800 && box.y > 0 && box.y + box.height < 560;
    });
    await button(page, "Close panel").click();
    assert.equal(await page.locator("path.course, .pin").count(), 0);
  });

  it("goes to landmarks, whose names show with zoom", DESKTOP, async ({ page, open, requests }) => {
    const start = await findMountains(server, 3);
    await open(start);
    await button(page, "Explore").click();
    assert.equal(await page.locator("#kinds button").count(), catalog.place_kinds.length);
    assert.deepEqual(
      requests.filter((url) => url.includes("/places")),
      [],
      "no names this far out",
    );

    await button(page, "Volcano").click();
    const there = await stateWhen(page, ({ z }) => z !== "3");
    const [volcano] = (
      await server.json(`v1/earth/1/places?x=${there.x}&y=${there.y}&kind=volcano&limit=1`)
    ).places;
    assert.ok(volcano.distance < 1);
    assert.equal(+there.z, volcano.zoom);
    const label = page.locator(".landmark", { hasText: volcano.name }).first();
    const { x, width } = await label.boundingBox();
    assert.ok(Math.abs(x + width / 2 - 400) < 2);
    await assertAccessible(page);

    await button(page, "Volcano").click();
    await stateWhen(page, ({ x }) => x !== there.x);
    await page.goBack();
    await label.waitFor();
    await page.goBack();
    await label.waitFor({ state: "detached" });
  });

  it("hands out a tile URL, a heightmap and an export command", DESKTOP, async ({ page, open }) => {
    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    const { name, min, max } = catalog.parameters.at(-1);
    const override = `${name}=${(min + max) / 2}`;
    const view = await findMountains(server, 10);
    await open(`seed=it's $x&x=${view.x}&y=${view.y}&z=10&names=0&${override}`);
    await button(page, "Use").click();
    await assertAccessible(page);
    const copy = async (title) => {
      await button(page, `Copy: ${title}`).click();
      return page.evaluate(() => navigator.clipboard.readText());
    };

    const tile = `10/${Math.floor(view.x / 2 ** 15)}/${Math.floor(view.y / 2 ** 15)}`;
    const route = `v1/earth/${encodeURIComponent("it's $x")}`;
    const expected = await bytesOf(server.get(`${route}/relief/${tile}.png?${override}`));
    assert.deepEqual(await bytesOf(fetch(await copy("Tile at the centre"))), expected);
    const template = await copy("Tile URL for map clients");
    assert.deepEqual(await bytesOf(fetch(template.replace("{z}/{x}/{y}", tile))), expected);

    const file = await download(page, "Download heightmap");
    const [, low, high] = file.match(/_(-?\d+)m_(-?\d+)m\.png$/);
    const query = `size=512&grid=corner&min=${low}&max=${high}&${override}`;
    assert.deepEqual(
      readFileSync(file),
      await bytesOf(server.get(`${route}/height/${tile}.png?${query}`)),
    );

    const command = await copy("Export command");
    assert.ok(command.includes(override));
    const cwd = mkdtempSync(join(folder, "export-"));
    execFileSync("sh", ["-c", `terrane() { "$0" "$@"; }; ${command}`, BINARY], {
      cwd,
      stdio: "pipe",
    });
    const png = readFileSync(
      join(
        cwd,
        readdirSync(cwd).find((name) => name.endsWith(".png")),
      ),
    );
    assert.equal(png[24], 16, "bits per sample");
  });
});
