// The recipe's sliders, built from the server's parameter table.
import { worldNamed } from "../app/api.js";
import { buttonById, byId, element, saveFile } from "../app/dom.js";
import { DEFAULT_EDITION } from "../app/editions.js";
import { formatName } from "../app/format.js";
import { showHint } from "../app/status.js";
import { resetWith, slider } from "./sliders.js";

/** @import { Store } from "../app/store.js" */

const MAX_BASE_NAME_CHARACTERS = 24;

/** Saves a file that a server can load beside the world it came from. @param {Store} store */
function downloadRecipe({ catalog, state }) {
  const world = worldNamed(catalog, state.world);
  const name = `my-${world.name.slice(0, MAX_BASE_NAME_CHARACTERS)}`;
  const sketch = [world.sketch, state.sketch].filter(Boolean).join("~");
  const recipe = {
    ...(catalog.edition !== DEFAULT_EDITION && { edition: catalog.edition.number }),
    name,
    description: `Shaped from ${world.name} in the viewer`,
    parameters: { ...world.parameters, ...state.recipe },
    ...(sketch && { sketch }),
  };
  if (world.guide)
    showHint(
      "recipe",
      "This world follows a map on the server. Name that file as the recipe’s “guide”.",
    );
  saveFile(
    new Blob([JSON.stringify(recipe, null, 2), "\n"], { type: "application/json" }),
    `${name}.json`,
  );
}

/** @param {Store} store */
export function setUpShape(store) {
  const world = () => worldNamed(store.catalog, store.state.world);
  /** @type {Map<string, HTMLElement>} */
  const groups = new Map();
  for (const parameter of store.catalog.parameters) {
    const [group, name] = parameter.name.split(".");
    const section =
      groups.get(group) ??
      element("details", { open: groups.size === 0 }, element("summary", {}, formatName(group)));
    groups.set(group, section);
    const setting = { ...parameter, label: formatName(name) };
    section.append(slider(store, "recipe", setting, () => world().parameters[parameter.name]));
  }
  byId("recipe-sliders").append(...groups.values());

  resetWith(store, "recipe", buttonById("reset-recipe"));
  byId("download-recipe").onclick = () => downloadRecipe(store);
  store.watch(
    (state) => state.world,
    () => (byId("world-summary").textContent = world().description),
  );
}
