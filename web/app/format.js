// Numbers and names as people read them.

/** @param {number} value @param {number} [decimals] */
export function formatNumber(value, decimals = 0) {
  const rounded = Number(value.toFixed(decimals)) + 0; // adding 0 turns -0 into 0
  return rounded.toLocaleString("en", { maximumFractionDigits: decimals }).replace("-", "−");
}

/** @param {number} heightM */
export const formatHeight = (heightM) =>
  `${formatNumber(heightM, Math.abs(heightM) < 10 ? 1 : 0)} m`;

/** @param {number} distanceM */
export function formatDistance(distanceM) {
  if (distanceM < 999.5) return `${formatNumber(distanceM)} m`;
  return `${formatNumber(distanceM / 1000, distanceM < 100_000 ? 1 : 0)} km`;
}

/** @param {number} hour from 0 to 24 */
export function formatHour(hour) {
  const minutes = Math.round(hour * 60);
  return [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
}

/** "river_mouth" as "River mouth". @param {string} name */
export const formatName = (name) => name.charAt(0).toUpperCase() + name.slice(1).replace(/_/g, " ");

/** The part of a text that is safe in a file name or a shell word. @param {string} text */
export const slug = (text) =>
  text
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .slice(0, 24)
    .replace(/^-|-$/g, "") || "seed";
