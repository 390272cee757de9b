// The one panel, and the toolbar buttons that choose its page.
import { byId } from "../app/dom.js";

export class Panel {
  /** The id of the page on show, or "". */
  current = "";
  /** @type {(() => void)[]} */
  #listeners = [];
  /** @type {NodeListOf<HTMLElement>} */
  #buttons = document.querySelectorAll("[data-panel]");

  constructor() {
    for (const button of this.#buttons) {
      const page = button.dataset.panel ?? "";
      button.setAttribute("aria-controls", "panel");
      button.onclick = () => {
        this.show(page === this.current ? "" : page);
        if (this.current) byId("panel-title").focus();
      };
    }
    byId("close-panel").onclick = () => this.show("");
    addEventListener("keydown", ({ key }) => key === "Escape" && this.show(""), { capture: true });
    this.show("");
  }

  /** @param {string} page its id, or "" to close the panel */
  show(page) {
    const panel = byId("panel");
    if (!page && panel.contains(document.activeElement)) {
      const opener = [...this.#buttons].find((button) => button.dataset.panel === this.current);
      (opener ?? byId("map")).focus();
    }
    this.current = page;
    panel.hidden = !page;
    byId("panel-title").textContent = page && (byId(page).dataset.title ?? "");
    for (const section of panel.querySelectorAll("[data-title]")) {
      section.toggleAttribute("hidden", section.id !== page);
    }
    for (const button of this.#buttons) {
      button.setAttribute("aria-expanded", String(button.dataset.panel === page));
    }
    for (const listener of this.#listeners) listener();
  }

  /** Whether the panel is a sheet across the screen, as on a phone. */
  get isSheet() {
    return byId("panel").offsetWidth >= innerWidth - 1;
  }

  /** @param {() => void} listener called after each change of page */
  onChange(listener) {
    this.#listeners.push(listener);
  }
}
