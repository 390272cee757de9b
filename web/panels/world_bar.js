// The edition, world and seed pickers.
import { worldNamed } from "../app/api.js";
import { byId, element, inputById } from "../app/dom.js";
import { EDITIONS, fetchCatalog } from "../app/editions.js";
import { formatName } from "../app/format.js";
import { seedProblem, trimSeed } from "../app/state.js";
import { clearNotice, report, showProblem } from "../app/status.js";

/** @import { Edition } from "../app/editions.js" */
/** @import { State } from "../app/state.js" */
/** @import { Store } from "../app/store.js" */

const RANDOM_SEEDS = 1_000_000; // short enough to read out
const OVERVIEW_ZOOM = 3;

/** @param {Store} store */
export function setUpWorldBar(store) {
  const edition = /** @type {HTMLSelectElement} */ (byId("edition"));
  const world = /** @type {HTMLSelectElement} */ (byId("world"));
  const seed = inputById("seed");

  /** The same spot of another world is most likely open sea, so only an overview stays put. @param {Partial<State>} change */
  function enter(change) {
    const { center, zoom } = store.state;
    clearNotice("seed");
    store.go({ ...change, center: zoom <= OVERVIEW_ZOOM ? center : null, pin: null, eye: null });
  }

  function takeSeed() {
    // Half of a surrogate pair cannot be put in a URL.
    const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(
      new TextEncoder().encode(trimSeed(seed.value)),
    );
    if (seedProblem(text)) showProblem("seed", seedProblem(text));
    else if (text !== store.state.seed) enter({ seed: text });
  }

  /** Overrides and strokes are written for one edition, and stay behind. @param {Edition} other */
  async function enterEdition(other) {
    const { name } = worldNamed(await fetchCatalog(other), store.state.world);
    enter({ edition: other.number, world: name, recipe: {}, sketch: "" });
  }

  edition.append(...EDITIONS.map(({ number }) => element("option", {}, `Edition ${number}`)));
  edition.selectedIndex = EDITIONS.indexOf(store.catalog.edition);
  edition.onchange = () => enterEdition(EDITIONS[edition.selectedIndex]).catch(report);
  for (const { name, description } of store.catalog.worlds) {
    world.append(element("option", { value: name, title: description }, formatName(name)));
  }
  world.onchange = () => enter({ world: world.value, recipe: {} });
  seed.onchange = takeSeed;
  byId("world-form").onsubmit = (event) => {
    event.preventDefault();
    takeSeed();
  };
  byId("random-seed").onclick = () =>
    enter({ seed: String(Math.floor(Math.random() * RANDOM_SEEDS)) });

  store.watch(
    (state) => [state.world, state.seed],
    (state) => {
      world.value = state.world;
      seed.value = state.seed;
      document.title = `${formatName(state.world)} ${state.seed} · Terrane`;
    },
  );
}
