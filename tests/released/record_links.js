// Prints what each link shows in the viewer of TERRANE_BINARY, for record.py.
import { startBrowser, startServer } from "../browser/rig.js";
import { LINKS, WINDOW, observeLink } from "./observe_links.js";

const server = await startServer();
let browser;
try {
  browser = await startBrowser();
  const facts = {};
  for (const link of LINKS) {
    const page = await browser.newPage(WINDOW);
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    facts[link] = await observeLink(page, requests, server.url, link);
    await page.close();
  }
  console.log(JSON.stringify(facts));
} finally {
  await browser?.close();
  await server.stop();
}
