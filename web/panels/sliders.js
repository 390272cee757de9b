// Sliders for a table of parameters. The state keeps only the values that differ from the usual.
import { element } from "../app/dom.js";
import { formatName, formatNumber } from "../app/format.js";
import { clamp } from "../app/units.js";

/** @import { Parameter } from "../app/api.js" */
/** @import { Store } from "../app/store.js" */

/** @typedef {"recipe" | "light" | "sky"} Group the part of the state that a slider writes to */
/** @typedef {Parameter & {label?: string, format?: (value: number) => string}} Setting */

const MIN_STEPS = 100;
const ONE_GESTURE_MS = 1000; // changes closer together than this are one step for Back

/** A round step: 1, 2 or 5 times a power of ten. @param {number} span */
function stepFor(span) {
  const power = 10 ** Math.floor(Math.log10(span / MIN_STEPS));
  const step = power * ([5, 2].find((factor) => factor * power <= span / MIN_STEPS) ?? 1);
  return Number(step.toPrecision(1));
}

/**
 * @param {Store} store
 * @param {Group} group
 * @param {Setting} setting
 * @param {() => number} [usual] the value that counts as unchanged
 */
export function slider(store, group, setting, usual = () => setting.default) {
  const { name, unit, summary, min, max } = setting;
  const step = stepFor(max - min);
  const id = `${group}-${name}`;
  // The ends are moved out to whole steps, so that values are round; they are clamped when read.
  const ends = [Math.floor(min / step), Math.ceil(max / step)].map((n) =>
    String(Number((n * step).toPrecision(12))),
  );
  const input = element("input", {
    type: "range",
    id,
    min: ends[0],
    max: ends[1],
    step: String(step),
  });
  input.setAttribute("aria-describedby", `${id}-hint`);
  const text = element("span", { className: "value" });
  const row = element(
    "div",
    { className: "slider" },
    element("label", { htmlFor: id }, setting.label ?? formatName(name.replace(".", " "))),
    text,
    input,
    element("span", { className: "hint", id: `${id}-hint` }, summary),
  );

  let [dragging, lastChangeMs] = [false, -Infinity];
  /** @param {number} value */
  function write(value) {
    const values = { ...store.state[group], [name]: value };
    if (value === usual()) delete values[name];
    if (dragging || performance.now() - lastChangeMs < ONE_GESTURE_MS)
      store.amend({ [group]: values });
    else store.go({ [group]: values });
    lastChangeMs = performance.now();
  }
  input.oninput = () => {
    write(clamp(input.valueAsNumber, min, max));
    dragging = true;
  };
  input.onchange = input.onblur = () => (dragging = false);
  input.ondblclick = () => write(usual());

  store.watch(
    (state) => [state[group][name], usual()],
    (state) => {
      const value = state[group][name] ?? usual();
      input.valueAsNumber = value;
      text.textContent = setting.format?.(value) ?? `${formatNumber(value, 4)} ${unit}`.trim();
      input.setAttribute("aria-valuetext", text.textContent);
      row.classList.toggle("changed", name in state[group]);
    },
  );
  return row;
}

/** @param {Store} store @param {Group} group @param {HTMLButtonElement} button */
export function resetWith(store, group, button) {
  button.onclick = () => store.go({ [group]: {} });
  store.watch(
    (state) => state[group],
    (state) => (button.disabled = Object.keys(state[group]).length === 0),
  );
}
