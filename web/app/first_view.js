// Chooses where a world is first seen.
import { findLand } from "./land_search.js";
import { fetchJson, latestOnly } from "./network.js";
import { clearNotice, report, showNotice, whileLoading } from "./status.js";
import { MAX_ZOOM, clamp } from "./units.js";

/** @import { Store } from "./store.js" */
/** @import { Position } from "./units.js" */

const SLOW_SEARCH_MS = 500;

/** @param {Store} store @param {AbortSignal} signal @returns {Promise<Position & {zoom: number}>} */
const findStart = ({ catalog, source }, signal) =>
  catalog.edition.hasStart
    ? fetchJson(source.url("start", { rev: source.rev }), { signal })
    : findLand(source, signal);

/** Gives a centre to every state that lacks one. @param {Store} store */
export function chooseFirstViews(store) {
  const restart = latestOnly();
  store.watch(
    (state) => (state.center ? null : store.source.key),
    async (state) => {
      const signal = restart();
      clearNotice("search");
      if (state.center) return;
      const timer = setTimeout(
        () => signal.aborted || showNotice("search", "Finding land…"),
        SLOW_SEARCH_MS,
      );
      try {
        const { x, y, zoom } = await whileLoading(findStart(store, signal));
        store.amend({ center: { x, y }, zoom: clamp(zoom, 0, MAX_ZOOM) });
      } catch (error) {
        report(error);
        if (!signal.aborted) store.amend({ center: { x: 2 ** 24, y: 2 ** 24 }, zoom: 2 });
      }
      clearTimeout(timer);
    },
  );
}
