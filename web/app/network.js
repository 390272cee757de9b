// Fetches that outlast an overloaded or restarting server.
import { clearNotice, showNotice, whileLoading } from "./status.js";
import { clamp } from "./units.js";

const BUSY_STATUSES = [429, 503];
const GATEWAY_STATUSES = [502, 504]; // a proxy's way of saying that the server is gone
const MAX_WAIT_S = 30;
const FIRST_PROBE_MS = 500;
const LONGEST_PROBE_MS = 8000;

/** @typedef {{signal?: AbortSignal, quiet?: boolean}} Options quiet: no progress bar */

let waitingForRoom = 0;
/** @type {Promise<void> | undefined} */
let reconnection;

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Resolves when the server answers again. All failed requests share one probe. */
function reconnect() {
  reconnection ??= (async () => {
    let wake = () => {};
    showNotice("server", "The Terrane server is not answering. Trying again…", {
      label: "Try now",
      run: () => wake(),
    });
    for (let ms = FIRST_PROBE_MS; ; ms = Math.min(2 * ms, LONGEST_PROBE_MS)) {
      await new Promise((resolve) => {
        wake = () => resolve(undefined);
        setTimeout(resolve, ms);
      });
      const reply = await fetch("v1/worlds", { method: "HEAD", cache: "no-store" }).catch(
        () => null,
      );
      if (reply && !GATEWAY_STATUSES.includes(reply.status)) break;
    }
    clearNotice("server");
    reconnection = undefined;
  })();
  return reconnection;
}

/** @param {Response} reply @param {number} attempt from 0 */
async function waitForRoom(reply, attempt) {
  const askedS = Number(reply.headers.get("Retry-After")) || 1;
  // Waits grow and scatter, so that a screenful of tiles does not come back in one burst.
  const waitS = clamp(askedS * (1 + (Math.random() * (attempt + 1)) / 2), 0, MAX_WAIT_S);
  waitingForRoom++;
  showNotice("busy", "The server is busy. Trying again…");
  await sleep(waitS * 1000);
  if (--waitingForRoom === 0) clearNotice("busy");
}

/** @param {Response} reply @param {ArrayBuffer} body */
function refusal(reply, body) {
  try {
    const { error } = JSON.parse(new TextDecoder().decode(body));
    if (error) return new Error(`The server refused a request: ${error}`);
  } catch {
    // Not Terrane's JSON: a proxy or another program answered.
  }
  return new Error(`The server answered ${reply.status} for ${new URL(reply.url).pathname}.`);
}

/** @param {string} url @param {AbortSignal} [signal] @returns {Promise<ArrayBuffer>} */
async function persist(url, signal) {
  for (let attempt = 0; ; attempt++) {
    let reply, body;
    try {
      reply = await fetch(url, { signal });
      body = await reply.arrayBuffer();
    } catch {
      reply = undefined;
    }
    signal?.throwIfAborted();
    if (!reply || !body || GATEWAY_STATUSES.includes(reply.status)) await reconnect();
    else if (BUSY_STATUSES.includes(reply.status)) await waitForRoom(reply, attempt);
    else if (reply.ok) return body;
    else throw refusal(reply, body);
  }
}

/** @param {string} url @param {Options} [options] */
export function fetchBytes(url, { signal, quiet } = {}) {
  const work = persist(url, signal);
  return quiet ? work : whileLoading(work);
}

/** @param {string} url @param {Options} [options] @returns {Promise<any>} */
export const fetchJson = async (url, options) =>
  JSON.parse(new TextDecoder().decode(await fetchBytes(url, options)));

/** @param {string} url of an f32 tile @param {Options} [options] */
export const fetchFloats = async (url, options) => new Float32Array(await fetchBytes(url, options));

/** @param {string} url @param {Options} [options] */
export async function fetchPicture(url, options) {
  const picture = await createImageBitmap(new Blob([await fetchBytes(url, options)]));
  options?.signal?.throwIfAborted();
  return picture;
}

/** Gives a function that cancels the work of its last call and returns a signal for the next. */
export function latestOnly() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
