// The pinned point: its ground and climate, and where its water goes.
import { buttonById, byId, element } from "../app/dom.js";
import { formatDistance, formatHeight, formatName, formatNumber } from "../app/format.js";
import { fetchJson, latestOnly } from "../app/network.js";
import { report } from "../app/status.js";
import { toLatLng } from "../map/coordinates.js";
import { courseLine, traceCourse } from "../map/course.js";
import { profileChart } from "./profile.js";

/** @import { Point } from "../app/api.js" */
/** @import { Store } from "../app/store.js" */
/** @import { Position } from "../app/units.js" */
/** @import { Course } from "../map/course.js" */
/** @import { Panel } from "./panel.js" */

const MARGIN_PX = 48;
const CLOSEST_COURSE_ZOOM = 14;

const ENDS = {
  sea: "to the sea",
  lake: "to a lake with no outlet",
  basin: "to a dry basin",
  more: "and still flowing",
};

/** @param {Position} pin @param {Point} point */
function factsOf(pin, point) {
  const facts = [
    ["Height", formatHeight(point.height)],
    ["Biome", formatName(point.biome)],
    point.water > 0
      ? ["Water depth", formatHeight(point.water)]
      : ["Slope", `${formatNumber(point.slope)}°`],
    ["Temperature", `${formatNumber(point.temperature, 1)} °C`],
    ["Moisture", `${formatNumber(100 * point.moisture)}%`],
    ["Uplift", formatNumber(point.uplift, 2)],
    ...(point.province ? [["Province", formatName(point.province)]] : []),
    ["Position", `x ${formatNumber(pin.x)} m, y ${formatNumber(pin.y)} m`],
  ];
  return facts.map(([name, value]) =>
    element(
      "div",
      { className: name === "Position" ? "wide" : "" },
      element("dt", {}, name),
      element("dd", {}, value),
    ),
  );
}

/** @param {Course} course */
function describe({ stations, end }) {
  const last = stations.at(-1);
  if (!last?.alongM) return end === "sea" ? "This is the sea." : "Water stays here.";
  return `${formatDistance(last.alongM)} ${ENDS[end]}, falling ${formatHeight(stations[0].height - last.height)}.`;
}

/** The part of the map that the panel leaves free. @param {Panel} panel @returns {L.FitBoundsOptions} */
function freeSpace(panel) {
  const { top, right } = byId("panel").getBoundingClientRect();
  const barPx = byId("bar").getBoundingClientRect().bottom;
  return {
    paddingTopLeft: panel.isSheet
      ? [MARGIN_PX / 2, barPx + MARGIN_PX / 2]
      : [right + MARGIN_PX, MARGIN_PX],
    paddingBottomRight: panel.isSheet
      ? [MARGIN_PX / 2, innerHeight - top + MARGIN_PX / 2]
      : [MARGIN_PX, MARGIN_PX],
  };
}

/** @param {Store} store @param {Panel} panel @param {L.Map} map */
export function setUpPoint(store, panel, map) {
  const drawing = L.layerGroup().addTo(map);
  const cursor = L.circleMarker([0, 0], {
    radius: 6,
    color: "#fff",
    fillColor: "#1565d8",
    fillOpacity: 1,
    interactive: false,
  });
  const fit = buttonById("fit-course");
  const restart = latestOnly();

  /** @param {Course} course */
  function showCourse(course) {
    byId("course-summary").textContent = describe(course);
    if (!course.stations.at(-1)?.alongM) return;
    const line = courseLine(course).addTo(drawing);
    byId("profile").replaceChildren(
      profileChart(course.stations, (station) =>
        station
          ? drawing.addLayer(cursor.setLatLng(toLatLng(station)))
          : drawing.removeLayer(cursor),
      ),
    );
    fit.disabled = false;
    fit.onclick = () => {
      map.fitBounds(line.getBounds(), { ...freeSpace(panel), maxZoom: CLOSEST_COURSE_ZOOM });
    };
  }

  async function inspect() {
    const signal = restart();
    const {
      source,
      state: { pin, view },
    } = store;
    drawing.clearLayers();
    if (!pin || view !== "map") {
      if (panel.current === "point") panel.show("");
      return;
    }
    const icon = L.divIcon({ className: "pin", iconSize: [18, 18] });
    L.marker(toLatLng(pin), { icon, interactive: false, keyboard: false }).addTo(drawing);
    byId("course-summary").textContent = "Following it…";
    byId("profile").replaceChildren();
    fit.disabled = true;

    const point = await fetchJson(source.queryUrl("point", pin, { z: pin.zoom }), { signal });
    byId("point-facts").replaceChildren(...factsOf(pin, point));
    const course = await traceCourse(source, pin, pin.zoom, signal);
    // The course is traced at a finer zoom, but its fall is told from the height that is shown.
    const surfaceM = point.height + point.water;
    course.stations.forEach((station, i) => {
      station.height = i === 0 ? surfaceM : Math.min(station.height, surfaceM);
    });
    showCourse(course);
    if (panel.current === "point" && panel.isSheet) map.panInside(toLatLng(pin), freeSpace(panel));
  }

  store.watch(
    ({ pin, view }) => [pin, view],
    ({ pin, view }) => pin && view === "map" && panel.show("point"),
  );
  store.watch(
    ({ pin, view }) => [pin, view, store.source.key],
    () => inspect().catch(report),
  );

  // Closing the point's page puts the pin away; turning to another page leaves it.
  let page = panel.current;
  panel.onChange(() => {
    const closed = page === "point" && panel.current === "";
    page = panel.current;
    if (closed && store.state.pin && store.state.view === "map") store.go({ pin: null });
  });
  byId("stand-here").onclick = () => {
    const { pin } = store.state;
    if (pin) store.go({ view: "stand", center: { x: pin.x, y: pin.y }, eye: null, pin: null });
  };
}
