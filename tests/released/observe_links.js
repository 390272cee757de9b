// What a link to the viewer shows, judged by the land that the page fetches and by its URL.
import { stateOf, stateWhen } from "../browser/harness.js";
import { settled, until } from "../browser/rig.js";

export const WINDOW = { viewport: { width: 320, height: 400 } };

/** Fragments as the release wrote them, or as its docs taught people to. */
export const LINKS = [
  "world=earth&seed=1&layer=relief&z=12&x=8458400&y=14843936",
  "world=alpine&seed=42&layer=natural&z=11&x=12582912&y=11534336&climate.rain=0.2&sun.height=0.3",
  "world=compact&seed=M%C3%B6+%26+Earth+&layer=biome&z=18&x=-70000000.5&y=-1234.5&names=0",
  "world=karst&seed=a%2Fb&layer=water&z=8&x=9319671&y=14244434&pin=9320000,14240000,9",
  "x=8458400&y=14843936",
  "world=desert&seed=7",
  "world=alpine&seed=42&layer=relief&z=12&x=9133200&y=14201200&world.relief=0.9&hour=7&warmth=0.5" +
    "&azure=0.2&clouds=0&stars=0.1&haze=0.7&trees=0&detail=0.5&view=fly&eye=9133000,14203000,9000,45,-60",
];

const TILE = /^\/(v\d+\/[^/]+\/[^/]+)\/([^/]+)\/(\d+)\/(-?\d+)\/(-?\d+)(?:@2x)?\.\w+$/;
const EYE_ZOOM = 10;
const unique = (items) => [...new Set(items)].sort();
const tileAt = (x, y, z) =>
  [z, ...[x, y].map((metres) => Math.floor(metres / 2 ** (25 - z)))].join("/");

function tilesIn(requests) {
  return requests.flatMap((request) => {
    const { pathname, searchParams } = new URL(request);
    const [, land, layer, ...id] = pathname.match(TILE) ?? [];
    const overrides = [...searchParams].filter(([key]) => key.includes("."));
    return land
      ? [
          {
            land,
            layer,
            id: id.join("/"),
            overrides: overrides.map((pair) => pair.join("=")).sort(),
          },
        ]
      : [];
  });
}

/** Enter pins the middle of the map, wherever the page has really put it. */
async function observeMap(page, requests) {
  await settled(page);
  await page.locator("#map").press("Enter");
  const { pin, ...state } = await stateWhen(page, (keys) => keys.pin);
  const [x, y, z] = pin.split(",").map(Number);
  const middle = tileAt(state.x, state.y, z);
  const drawn = tilesIn(requests).findLast(
    ({ id, layer }) => id === middle && layer === state.layer,
  );
  return { drawn, centred: Math.hypot(x - state.x, y - state.y) < 2 * 2 ** (17 - z), state };
}

/** The map moves aside for the point's panel, by as much as the layout needs. */
async function observePin(page, requests) {
  await settled(page);
  await page.locator("#point-facts dd").first().waitFor();
  const points = requests
    .map((request) => new URL(request))
    .filter(({ pathname }) => pathname.endsWith("/point"));
  const { pin } = stateOf(page);
  const asked = points.find(
    ({ searchParams }) => ["x", "y", "z"].map((key) => searchParams.get(key)).join() === pin,
  );
  return { pin, readFrom: asked?.pathname ?? null };
}

/** Drawing it all in software would take long, and the land under the eye comes early. */
async function observeScene(page, requests) {
  const [x, y] = stateOf(page).eye.split(",").map(Number);
  const isUnderEye = ({ id, layer }) => id === tileAt(x, y, EYE_ZOOM) && layer === "height";
  const drawn = await until(() => tilesIn(requests).find(isUnderEye), "the land under the eye");
  const altitude = await until(() => page.locator("#altitude").textContent(), "the first frame");
  const sliders = await page
    .locator("#sky-sliders input")
    .evaluateAll((inputs) => inputs.map(({ id, value }) => [id, value]));
  return {
    drawn,
    altitudeM: Number(altitude.match(/[\d,]+/)[0].replace(",", "")),
    compass: await page.locator("#compass").evaluate(({ style }) => style.rotate),
    sky: Object.fromEntries(sliders),
  };
}

/** `requests` is the growing list of the URLs that `page` asks for. */
export async function observeLink(page, requests, serverUrl, link) {
  await page.goto(`${serverUrl}#${link}`);
  const keys = new URLSearchParams(link);
  const observe = keys.has("view") ? observeScene : keys.has("pin") ? observePin : observeMap;
  const seen = await observe(page, requests);
  const facts = {
    lands: unique(tilesIn(requests).map(({ land }) => land)),
    world: await page.locator("#world").inputValue(),
    seed: await page.locator("#seed").inputValue(),
    partIgnored: (await page.locator("#notices").textContent()).includes("ignored"),
    ...seen,
  };
  return JSON.parse(JSON.stringify(facts));
}
