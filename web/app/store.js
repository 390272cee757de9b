// Holds the state, keeps the URL and the browser's history in step with it, and tells watchers.
import { Source } from "./api.js";
import { editionOf } from "./editions.js";
import { formatState, parseState } from "./state.js";
import { clearNotice, showProblem } from "./status.js";

/** @import { Catalog } from "./api.js" */
/** @import { State } from "./state.js" */

// Browsers refuse to rewrite the URL more than a few times a second.
const URL_INTERVAL_MS = 350;

export class Store {
  /** @type {(() => void)[]} */
  #watchers = [];
  #urlTimer = 0;
  #leaving = false;

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.catalog = catalog;
    // The link may have changed while the catalog was on its way.
    if (editionOf(location.hash) !== catalog.edition) this.#reload();
    this.state = this.#readUrl();
    this.source = new Source(catalog, this.state);
    addEventListener("popstate", () => {
      this.#cancelWrite();
      if (editionOf(location.hash) === catalog.edition) this.#set(this.#readUrl());
      else this.#reload();
    });
  }

  /** Takes a step that Back undoes. @param {Partial<State>} change */
  go(change) {
    if (this.#leaving) return;
    if (this.#urlTimer) this.#writeUrl();
    const next = { ...this.state, ...change };
    if (formatState(next) !== formatState(this.state))
      history.pushState(null, "", formatState(next));
    if (next.edition === this.state.edition) this.#set(next);
    else this.#reload();
  }

  /** Amends the present step, as panning does. @param {Partial<State>} change */
  amend(change) {
    if (this.#leaving) return;
    this.#urlTimer ||= setTimeout(() => this.#writeUrl(), URL_INTERVAL_MS);
    this.#set({ ...this.state, ...change });
  }

  /**
   * Calls `react` now, and whenever what `select` returns has changed.
   * @param {(state: State) => unknown} select
   * @param {(state: State) => void} react
   */
  watch(select, react) {
    /** @type {string | undefined} */
    let seen;
    const check = () => {
      const now = JSON.stringify([select(this.state)]);
      if (now === seen) return;
      seen = now;
      react(this.state);
    };
    this.#watchers.push(check);
    check();
  }

  /** @param {State} state */
  #set(state) {
    this.state = state;
    this.source = new Source(this.catalog, state);
    for (const check of this.#watchers) check();
  }

  /** Starts the page again, for the URL's edition. Until then nothing may overwrite that URL. */
  #reload() {
    this.#leaving = true;
    location.reload();
  }

  #readUrl() {
    const { state, problems } = parseState(location.hash, this.catalog);
    if (problems.length)
      showProblem("link", `Part of this link was ignored. ${problems.join(" ")}`);
    else clearNotice("link");
    return state;
  }

  #writeUrl() {
    this.#cancelWrite();
    history.replaceState(null, "", formatState(this.state));
  }

  #cancelWrite() {
    clearTimeout(this.#urlTimer);
    this.#urlTimer = 0;
  }
}
