// A chart of a water course's height over its length.
import { svgElement } from "../app/dom.js";
import { formatDistance, formatHeight } from "../app/format.js";
import { clamp } from "../app/units.js";

/** @import { Station } from "../map/course.js" */

const WIDTH = 340;
const TOP = 18;
const BOTTOM = 84;
const HEIGHT = 100;

/**
 * @param {Station[]} stations at least two
 * @param {(station: Station | null) => void} point told of the station under the cursor
 */
export function profileChart(stations, point) {
  const [first, last] = [stations[0], stations[stations.length - 1]];
  const fallM = Math.max(first.height - last.height, 1);
  /** @param {Station} station */
  const place = ({ alongM, height }) => [
    (WIDTH * alongM) / last.alongM,
    BOTTOM - ((BOTTOM - TOP) * (height - last.height)) / fallM,
  ];
  const stride = Math.ceil(stations.length / WIDTH);
  const drawn = [...stations.filter((_, i) => i % stride === 0), last];
  const line = `M${drawn.map((station) => place(station).map((n) => n.toFixed(1))).join("L")}`;

  const [top, bottom, length] = [
    formatHeight(first.height),
    formatHeight(last.height),
    formatDistance(last.alongM),
  ];
  const dot = svgElement("circle", { r: 0 });
  const reading = svgElement("text", { x: WIDTH, y: 11, "text-anchor": "end" });
  const chart = svgElement(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": `Height profile: from ${top} to ${bottom} over ${length}`,
    },
    svgElement("path", { class: "area", d: `${line}V${BOTTOM}H0Z` }),
    svgElement("path", { class: "axis", d: `M0 ${BOTTOM}H${WIDTH}` }),
    svgElement("path", { class: "line", d: line }),
    svgElement("text", { x: 0, y: 11 }, top),
    svgElement(
      "text",
      { x: WIDTH, y: HEIGHT - 2, "text-anchor": "end" },
      `${bottom} after ${length}`,
    ),
    reading,
    dot,
  );

  chart.addEventListener("pointermove", ({ clientX }) => {
    const box = chart.getBoundingClientRect();
    const alongM = clamp((clientX - box.left) / box.width, 0, 1) * last.alongM;
    const station = stations.find((candidate) => candidate.alongM >= alongM) ?? last;
    const [cx, cy] = place(station);
    for (const [name, value] of Object.entries({ cx, cy, r: 4 }))
      dot.setAttribute(name, String(value));
    reading.textContent = `${formatHeight(station.height)} at ${formatDistance(station.alongM)}`;
    point(station);
  });
  chart.addEventListener("pointerleave", () => {
    dot.setAttribute("r", "0");
    reading.textContent = "";
    point(null);
  });
  return chart;
}
