// How the eye flies and walks.
import { MAX_EYE_HEIGHT_M, MAX_PITCH_DEG } from "../app/state.js";
import { clamp, insideWorld } from "../app/units.js";

/** @import { Eye } from "../app/state.js" */
/** @import { Position } from "../app/units.js" */
/** @import { Quadtree } from "./quadtree.js" */

/** @typedef {{forward: number, right: number, up: number}} Stride in seconds at the usual speed */

export const RADIANS = Math.PI / 180;
const STANDING_M = 1.8;
const MIN_FLYING_M = 4;
const WALKING_M_PER_S = 12;
const MIN_FLYING_M_PER_S = 25;
const FLYING_PER_S = 1.1; // times the height over the ground
const MAX_STEP_UP_M = 3; // more than this is a pillar's wall

const MAX_AIM_CLEARANCES = 4;

/** @param {Position} from @param {number} headingDeg @param {number} distanceM @returns {Position} */
export const ahead = ({ x, y }, headingDeg, distanceM) =>
  insideWorld({
    x: x + distanceM * Math.sin(headingDeg * RADIANS),
    y: y - distanceM * Math.cos(headingDeg * RADIANS),
  });

/**
 * The eye as the ground allows it: on it when standing, above it when flying.
 * @param {Eye} eye @param {boolean} standing @param {Quadtree} quadtree
 * @returns {Eye & {clearanceM: number}}
 */
export function grounded(eye, standing, quadtree) {
  const groundM = quadtree.tileUnder(eye)?.heightAt(eye) ?? 0;
  const height = standing ? groundM + STANDING_M : Math.max(eye.height, groundM + MIN_FLYING_M);
  return { ...eye, height, clearanceM: height - groundM };
}

/** @param {Eye} eye @param {number} rightDeg @param {number} upDeg @returns {Eye} */
export const turned = (eye, rightDeg, upDeg) => ({
  ...eye,
  heading: (((eye.heading + rightDeg) % 360) + 360) % 360,
  pitch: clamp(eye.pitch + upDeg, -MAX_PITCH_DEG, MAX_PITCH_DEG),
});

/** Flight is level, and faster when higher. @param {Eye} eye @param {Stride} stride @param {boolean} standing @param {Quadtree} quadtree @returns {Eye} */
export function moved(eye, { forward, right, up }, standing, quadtree) {
  const from = grounded(eye, standing, quadtree);
  const speed = standing
    ? WALKING_M_PER_S
    : Math.max(FLYING_PER_S * from.clearanceM, MIN_FLYING_M_PER_S);
  const to = ahead(ahead(from, eye.heading, forward * speed), eye.heading + 90, right * speed);
  const next = grounded(
    { ...eye, ...to, height: Math.min(from.height + up * speed, MAX_EYE_HEIGHT_M) },
    standing,
    quadtree,
  );

  const tile = quadtree.tileUnder(to);
  const onPillar = tile && tile.heightAt(to) > tile.heightAt(to, tile.levels) + MAX_STEP_UP_M;
  return standing && onPillar && next.height - from.height > MAX_STEP_UP_M ? from : next;
}

/** The place that the eye looks at, for the map to centre on. @param {Eye & {clearanceM: number}} eye */
export function aimOf(eye) {
  const clearances = Math.min(1 / Math.tan(Math.max(-eye.pitch, 1) * RADIANS), MAX_AIM_CLEARANCES);
  return ahead(eye, eye.heading, eye.clearanceM * clearances);
}
