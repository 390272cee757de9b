// Tells the user what the page is waiting for and what went wrong.
import { byId, element } from "./dom.js";

const PASSING_NOTICE_MS = 7000;

/** @type {Map<string, HTMLElement>} */
const notices = new Map();
let tasks = 0;

/**
 * Shows a notice in place of the last one on the same topic.
 * @param {string} topic
 * @param {string} text
 * @param {{label: string, run: () => void}} [action]
 */
export function showNotice(topic, text, action) {
  if (notices.get(topic)?.firstChild?.textContent === text) return;
  clearNotice(topic);
  const notice = element("p", { className: "card notice" }, element("span", {}, text));
  if (action) notice.append(element("button", { onclick: action.run }, action.label));
  notices.set(topic, notice);
  byId("notices").append(notice);
}

/** @param {string} topic */
export function clearNotice(topic) {
  notices.get(topic)?.remove();
  notices.delete(topic);
}

/** A notice that stays until it is dismissed. @param {string} topic @param {string} text */
export function showProblem(topic, text) {
  showNotice(topic, text, { label: "Dismiss", run: () => clearNotice(topic) });
}

/** A notice that leaves by itself. @param {string} topic @param {string} text */
export function showHint(topic, text) {
  showNotice(topic, text);
  const shown = notices.get(topic);
  setTimeout(() => notices.get(topic) === shown && clearNotice(topic), PASSING_NOTICE_MS);
}

/** Shows an error, unless it only means that its work was cancelled. @param {unknown} error */
export function report(error) {
  if (error instanceof Error && error.name === "AbortError") return;
  showProblem("error", error instanceof Error ? error.message : String(error));
}

/**
 * Keeps the progress bar up until `work` settles.
 * @template T
 * @param {Promise<T>} work
 * @returns {Promise<T>}
 */
export async function whileLoading(work) {
  tasks++;
  byId("progress").hidden = false;
  try {
    return await work;
  } finally {
    tasks--;
    // One step of a job often starts the next, and the bar should not blink between them.
    setTimeout(() => (byId("progress").hidden = tasks === 0), 50);
  }
}
