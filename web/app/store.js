// Holds the state, keeps the URL and the browser's history in step with it, and tells watchers.
import { Source } from "./api.js";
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

  /** @param {Catalog} catalog */
  constructor(catalog) {
    this.catalog = catalog;
    this.state = this.#readUrl();
    this.source = new Source(catalog, this.state);
    addEventListener("popstate", () => {
      this.#cancelWrite();
      this.#set(this.#readUrl());
    });
  }

  /** Takes a step that Back undoes. @param {Partial<State>} change */
  go(change) {
    if (this.#urlTimer) this.#writeUrl();
    const next = { ...this.state, ...change };
    if (formatState(next) !== formatState(this.state))
      history.pushState(null, "", formatState(next));
    this.#set(next);
  }

  /** Amends the present step, as panning does. @param {Partial<State>} change */
  amend(change) {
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
