// The parts of the viewer that need no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { seedSegment } from "../../web/app/api.js";
import { EDITIONS, editionOf } from "../../web/app/editions.js";
import { formatDistance, formatHeight, formatHour } from "../../web/app/format.js";
import { formatState, parseState } from "../../web/app/state.js";
import { lightColor, lighting, skyColor } from "../../web/scene/light.js";

const catalog = {
  edition: EDITIONS[0],
  worlds: [
    { name: "earth", parameters: { "sea.level": 0 } },
    { name: "wet", parameters: { "sea.level": 5 } },
  ],
  parameters: [{ name: "sea.level", min: -10, max: 10, default: 0 }],
  light: [{ name: "sun.height", min: -1, max: 1, default: 0.5 }],
  layers: ["relief", "natural", "height"].map((name) => ({ name, picture: name !== "height" })),
};

function seededRandom(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

test("every state survives its URL", () => {
  const random = seededRandom(1);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const coordinate = () => Math.floor((2 * random() - 1) * 2 ** (48 * random())) + 0;
  const position = () => ({ x: coordinate(), y: coordinate() });
  for (let i = 0; i < 500; i++) {
    const view = pick("map", "fly", "stand");
    const edition = pick(...EDITIONS);
    const state = {
      edition: edition.number,
      sketch: edition.takesSketch ? pick("", "land_900_-1_2~range3500_90_1_2_3_4") : "",
      world: pick("earth", "wet"),
      seed: pick("1", '<b>&"x', "a b+c,d%2C#e=f", "日本語", "18446744073709551615"),
      layer: pick("relief", "natural"),
      zoom: Math.floor(21 * random()),
      center: position(),
      recipe: pick({}, { "sea.level": 10 * random() }),
      light: pick({}, { "sun.height": -random() }),
      sky: pick({}, { hour: 24 * random(), haze: random() }),
      names: pick(true, false),
      pin: pick(null, { ...position(), zoom: 12 }),
      view,
      eye: view === "map" ? null : { ...position(), height: -12.5, heading: 359.9, pitch: -20 },
    };
    const url = new URL(formatState(state), "http://localhost/");
    assert.equal(editionOf(url.hash), edition);
    assert.deepEqual(parseState(url.hash, { ...catalog, edition }), { state, problems: [] });
  }
});

test("a bad value is named, and the rest of the link is kept", () => {
  const cases = {
    "world=mars": /no world “mars”; there are earth, wet/,
    "layer=height": /no layer “height”/,
    "z=21": /z takes a number from 0 to 20/,
    "z=": /z takes a number/,
    "x=1e300&y=0": /x takes a number/,
    "x=NaN&y=0": /x takes a number/,
    "sea.level=11": /sea.level takes a number from -10 to 10/,
    "sea.levl=1": /no parameter “sea.levl”/,
    "pin=1,2": /pin takes/,
    "eye=0,0,0,0,90": /eye takes/,
    [`seed=${"é".repeat(129)}`]: /at most 256 bytes, not 258/,
  };
  const usual = parseState("hour=3", catalog).state;
  for (const [fragment, expected] of Object.entries(cases)) {
    const { state, problems } = parseState(`hour=3&${fragment}`, catalog);
    assert.match(problems.join(), expected);
    assert.deepEqual(state, usual, fragment);
  }
});

test("only a link of the first release means edition 1", () => {
  const cases = { "": 2, "#": 2, "#v=2": 2, "#v=9": 2, "#v=1": 1, "#seed=2": 1, "#x=0&y=0": 1 };
  for (const [fragment, number] of Object.entries(cases))
    assert.equal(editionOf(fragment).number, number, fragment);
});

test("edition 2 names what its server would refuse", () => {
  const parse = (fragment) => parseState(fragment, { ...catalog, edition: editionOf(fragment) });
  const cases = {
    "v=9&seed=7": /no edition “9”; there are 1, 2/,
    "v=2&seed=7+": /white space/,
    "v=2&seed=%E2%80%8B7": /white space/,
    "v=2&seed=7&sketch=<b>": /only letters/,
    [`v=2&seed=7&sketch=${"a".repeat(4097)}`]: /at most 4096 bytes, not 4097/,
  };
  for (const [fragment, expected] of Object.entries(cases)) {
    assert.match(parse(fragment).problems.join(), expected);
    assert.deepEqual(parse(fragment).state, parse("v=2&seed=7").state);
  }
  const { state, problems } = parse("seed=7+&sketch=land_99_0_0");
  assert.deepEqual([state.seed, state.sketch, problems], ["7 ", "", []]);
});

test("an override counts only where it differs from its world", () => {
  assert.deepEqual(parseState("world=wet&sea.level=5", catalog).state.recipe, {});
  assert.deepEqual(parseState("world=wet&sea.level=0", catalog).state.recipe, { "sea.level": 0 });
});

test("a seed stays one segment of a path", () => {
  for (const seed of [".", "..", "a/b", "a\\b", "a?b#c", "%2e", "\n"]) {
    assert.equal(
      new URL(`v1/${seedSegment(seed)}/x`, "http://localhost/").pathname.split("/").length,
      4,
    );
  }
});

test("light and sky follow the sun's height", () => {
  const assertNear = (actual, expected) =>
    expected.forEach((value, i) => assert.ok(Math.abs(actual[i] - value) < 1e-9, `${actual}`));
  assertNear(lightColor(1), [1, 1, 1]);
  assertNear(lightColor(0), [0.4, 0.2, 0]);
  assertNear(lightColor(-1), [0, 0, 0]);
  assertNear(skyColor(1), [0.5, 0.5, 1.05]);
  assertNear(skyColor(0), [0.2, 0.1, 0.15]);
  assertNear(skyColor(-1), [0, 0, 0.05]);
  assertNear(lighting({ hour: 6 }).lightColor, lightColor(0));
  assertNear(lighting({ hour: 6 }).sunDirection, [1, 0, 0]);
  assertNear(lighting({ hour: 18 }).sunDirection, [-1, 0, 0]);
});

test("numbers read well at their edges", () => {
  assert.equal(formatHeight(-0.01), "0 m");
  assert.equal(formatHeight(-4321.4), "−4,321 m");
  assert.equal(formatDistance(999.7), "1 km");
  assert.equal(formatHour(17.999), "18:00");
});
