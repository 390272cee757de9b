// The sun, the colours of light and sky, and the settings that change them.
import { formatHour } from "../app/format.js";
import { clamp } from "../app/units.js";

/** @typedef {[number, number, number]} Triple a linear colour, or a direction east, up and south */

/** @param {number} value */
const percent = (value) => `${Math.round(100 * value)}%`;

/** Their names have no dot, which in a URL would mark a parameter of the server's. @type {import("../panels/sliders.js").Setting[]} */
export const SKY_SETTINGS = [
  {
    name: "hour",
    label: "Time of day",
    summary: "The sun rises at 06:00 and sets at 18:00",
    min: 0,
    max: 24,
    default: 15.5,
    format: formatHour,
  },
  {
    name: "warmth",
    label: "Light colour",
    summary: "From cool to warm",
    min: -1,
    max: 1,
    default: 0,
    format: percent,
  },
  {
    name: "azure",
    label: "Sky colour",
    summary: "From violet to azure",
    min: 0,
    max: 1,
    default: 0.8,
    format: percent,
  },
  {
    name: "clouds",
    label: "Clouds",
    summary: "From clear to overcast",
    min: 0,
    max: 1,
    default: 0.3,
    format: percent,
  },
  {
    name: "stars",
    label: "Stars",
    summary: "How many show at night",
    min: 0,
    max: 1,
    default: 0.6,
    format: percent,
  },
  {
    name: "haze",
    label: "Haze",
    summary: "How soon far land fades into the sky",
    min: 0,
    max: 1,
    default: 0.4,
    format: percent,
  },
  {
    name: "trees",
    label: "Trees",
    summary: "How tall they grow",
    min: 0,
    max: 1.5,
    default: 1,
    format: percent,
  },
  {
    name: "detail",
    label: "Detail",
    summary: "Less is quicker on slow devices and connections",
    min: 0.5,
    max: 2,
    default: 1,
    format: percent,
  },
].map((setting) => ({ ...setting, unit: "" }));

const NOON_TILT = 0.65; // the noon sun stands to the south, so that hills keep their shape
const WARM = [0.25, 0, -0.35];
const AZURE = [-0.95, 0, 0.05];
const MOONLIGHT = [0.065, 0.11, 0.21];
const AIRGLOW = [0.001, 0.009, 0.014];
const NOON_EXPOSURE = 0.66;
const MIDNIGHT_DIMMING = 0.25;
const HAZE_PER_M = { least: 1 / 200_000, most: 1 / 2500 };
const CLOUD_POWER = { clear: 10, overcast: 0.5 };
const STAR_POWER = { few: 600, many: 6 };

/** @param {number} low @param {number} high @param {number} value */
function smoothstep(low, high, value) {
  const t = clamp((value - low) / (high - low), 0, 1);
  return t * t * (3 - 2 * t);
}

/** Equal steps of `t` multiply by equal factors. @param {number} from @param {number} to @param {number} t */
const geometric = (from, to, t) => from * (to / from) ** t;

/** @param {number} h the sun's height, −1 to 1 @returns {Triple} */
export const lightColor = (h) => [
  Math.max(0.6 * h + 0.4, 0),
  Math.max(0.8 * h + 0.2, 0),
  Math.max(h, 0),
];

/** @param {number} h the sun's height, −1 to 1 @returns {Triple} */
export const skyColor = (h) => [
  Math.max(0.3 * h + 0.2, 0),
  Math.max(0.4 * h + 0.1, 0),
  Math.max(0.8 * h, 0) + 0.1 * h + 0.15,
];

/** @param {Record<string, number>} changed @returns {Record<string, number>} every setting */
export const skySettings = (changed) => ({
  ...Object.fromEntries(SKY_SETTINGS.map((setting) => [setting.name, setting.default])),
  ...changed,
});

/** The values of the shaders' uniforms of the same names. @param {Record<string, number>} changed */
export function lighting(changed) {
  const { hour, warmth, azure, clouds, stars, haze } = skySettings(changed);
  const angle = ((hour - 6) / 12) * Math.PI;
  const h = Math.sin(angle);
  const sun = [Math.cos(angle), h * Math.cos(NOON_TILT), h * Math.sin(NOON_TILT)];

  const dimming = geometric(MIDNIGHT_DIMMING, 1, smoothstep(-0.45, 0.05, h));
  const afterglow = smoothstep(-0.45, 0, h);
  const exposure = geometric(1, NOON_EXPOSURE, smoothstep(0.45, 1, h)); // eyes adapt
  const light = lightColor(h).map(
    (value, i) => value * (1 + warmth * WARM[i]) * afterglow * exposure,
  );
  const sky = skyColor(h).map(
    (value, i) => value * (1 + azure * AZURE[i]) * dimming * exposure + AIRGLOW[i],
  );

  // The key light casts the shadows: the sun, or by night a full moon opposite it.
  const sunlight = smoothstep(-0.06, 0.03, h);
  const moonlight = smoothstep(0.06, 0.35, -h);
  return {
    sunDirection: sun,
    lightColor: light,
    skyColor: sky,
    keyDirection: sunlight > 0 ? sun : sun.map((value) => -value),
    keyColor: light.map((value, i) => value * sunlight + MOONLIGHT[i] * moonlight),
    cloudPower: geometric(CLOUD_POWER.clear, CLOUD_POWER.overcast, clouds),
    cloudOpacity: smoothstep(0, 0.15, clouds),
    starPower: geometric(STAR_POWER.few, STAR_POWER.many, stars),
    starOpacity: smoothstep(0, 0.1, stars),
    hazePerM: geometric(HAZE_PER_M.least, HAZE_PER_M.most, haze),
  };
}
