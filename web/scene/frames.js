// Decides when to draw. Nothing is drawn unless something has changed. While things keep changing, a
// slow device draws coarser drafts, and then one full frame when they come to rest.
import { clamp } from "../app/units.js";

const SMOOTH_MS = 40;
const ROOM_TO_SPARE_MS = 26;
const MIN_QUALITY = 0.3;
const FIRST_QUALITY = 0.7;
const QUALITY_STEP = 1.15;
const REST_MS = 200;
const ARRIVAL_IDLE_SHARE = 4; // arriving tiles may keep the GPU busy for a fifth of the time
const LONGEST_ARRIVAL_WAIT_MS = 4000;
const POLL_MS = 4;

export class Frames {
  #quality = FIRST_QUALITY;
  #costMs = 0;
  #drawing = false;
  /** When the next frame is due. */
  #dueMs = Infinity;
  #changed = false;
  #timer = 0;

  /**
   * @param {WebGL2RenderingContext} context
   * @param {object} view
   * @param {(quality: number) => void} view.draw
   * @param {() => boolean} view.loading whether more tiles are on their way
   * @param {(busy: boolean) => void} view.onBusy false when the full frame is on the screen
   */
  constructor(context, view) {
    this.context = context;
    this.view = view;
  }

  /** After something that the user did. */
  now() {
    this.#request(0);
  }

  /** After a tile's arrival, which can wait for others. */
  soon() {
    this.#request(Math.min(ARRIVAL_IDLE_SHARE * this.#costMs, LONGEST_ARRIVAL_WAIT_MS));
  }

  /** @param {number} delayMs */
  #request(delayMs) {
    this.#changed = true;
    this.view.onBusy(true);
    this.#schedule(delayMs);
  }

  /** @param {number} delayMs */
  #schedule(delayMs) {
    const dueMs = performance.now() + delayMs;
    if (dueMs >= this.#dueMs) return;
    this.#dueMs = dueMs;
    if (!this.#drawing) this.#arm();
  }

  #arm() {
    clearTimeout(this.#timer);
    const start = () => {
      this.#drawing = true;
      requestAnimationFrame(() => this.#frame());
    };
    const waitMs = this.#dueMs - performance.now();
    if (waitMs <= 0) start();
    else this.#timer = setTimeout(start, waitMs);
  }

  async #frame() {
    const draft = this.#changed;
    const quality = draft ? this.#quality : 1;
    [this.#changed, this.#dueMs] = [false, Infinity];
    const startMs = performance.now();
    this.view.draw(quality);
    await this.#finished();
    this.#drawing = false;

    if (draft) {
      this.#costMs = (this.#costMs + performance.now() - startMs) / 2;
      const step =
        this.#costMs > SMOOTH_MS
          ? 1 / QUALITY_STEP
          : this.#costMs < ROOM_TO_SPARE_MS
            ? QUALITY_STEP
            : 1;
      this.#quality = clamp(this.#quality * step, MIN_QUALITY, 1);
    }
    if (this.#dueMs < Infinity) this.#arm();
    else if (this.view.loading()) return;
    else if (quality < 1) this.#schedule(REST_MS);
    else this.view.onBusy(false);
  }

  /** Waits for the GPU, so that frames never queue up behind the user's hand. */
  async #finished() {
    const gl = this.context;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    if (!fence) return;
    gl.flush();
    while (gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
    gl.deleteSync(fence);
  }
}
