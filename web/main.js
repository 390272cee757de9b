// Starts the viewer: reads the server's catalog, then ties each part of the page to the store.
import { byId } from "./app/dom.js";
import { editionOf, fetchCatalog } from "./app/editions.js";
import { chooseFirstViews } from "./app/first_view.js";
import { report } from "./app/status.js";
import { Store } from "./app/store.js";
import { switchViews } from "./app/views.js";
import { showLandmarks } from "./map/landmarks.js";
import { showLegend } from "./map/legend.js";
import { createMap } from "./map/map.js";
import { showReadout } from "./map/readout.js";
import { setUpExplore } from "./panels/explore.js";
import { setUpLayers } from "./panels/layers.js";
import { Panel } from "./panels/panel.js";
import { setUpPoint } from "./panels/point.js";
import { setUpShape } from "./panels/shape.js";
import { setUpSky } from "./panels/sky.js";
import { setUpUse } from "./panels/use.js";
import { setUpWorldBar } from "./panels/world_bar.js";

async function start() {
  const store = new Store(await fetchCatalog(editionOf(location.hash)));
  const panel = new Panel();
  switchViews(store, panel);
  chooseFirstViews(store);

  const map = createMap(store);
  showLandmarks(store, map);
  showLegend(store);
  showReadout(store, map);

  setUpWorldBar(store);
  setUpExplore(store, panel);
  setUpLayers(store, panel);
  setUpPoint(store, panel, map);
  setUpShape(store);
  setUpSky(store);
  setUpUse(store, panel);
  byId("views").dataset.ready = "";
}

start().catch(report);
