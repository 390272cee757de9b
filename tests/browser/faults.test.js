// The page behind a proxy, and when the server, the network or WebGL lets it down.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { DESKTOP, assertAccessible, browserSuite, button, stateWhen } from "./harness.js";
import { settled, startServer } from "./rig.js";

const OVERVIEW = { z: 2, x: 2 ** 24, y: 2 ** 24 };

async function startProxy(prefix, port) {
  const proxy = createServer((incoming, outgoing) => {
    if (!incoming.url.startsWith(prefix)) return outgoing.writeHead(404).end();
    const path = incoming.url.slice(prefix.length - 1);
    request({ host: "127.0.0.1", port, path, headers: incoming.headers }, (reply) =>
      reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
    ).end();
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  const stop = () => (proxy.closeAllConnections(), proxy.close());
  return { url: `http://127.0.0.1:${proxy.address().port}${prefix}`, stop };
}

browserSuite("faults", (it, { server }) => {
  it(
    "works under a path prefix",
    { viewport: { width: 360, height: 300 } },
    async ({ page, open }) => {
      const proxy = await startProxy("/maps/terrane/", server.port);
      try {
        await open(OVERVIEW, { from: proxy.url });
        await button(page, "Use").click();
        for (const text of await page.locator("#use code").allTextContents())
          assert.ok(text.includes(proxy.url), text);
        await button(page, "3D").click();
        await settled(page);
      } finally {
        proxy.stop();
      }
    },
  );

  it(
    "shows that it is loading, and retries after a 503 or a 429",
    { ...DESKTOP, tolerate: /status of (503|429)/ },
    async ({ page, open }) => {
      const asked = new Map();
      await page.route("**/relief/**", (route) => {
        const times = [...(asked.get(route.request().url()) ?? []), Date.now()];
        asked.set(route.request().url(), times);
        if (times.length > 1) return route.continue();
        return route.fulfill({
          status: asked.size % 2 ? 503 : 429,
          headers: { "Retry-After": "2" },
        });
      });
      await open(OVERVIEW, { wait: false });
      await Promise.all([
        page.getByRole("progressbar").waitFor(),
        page.getByText("The server is busy").waitFor(),
      ]);
      await settled(page);
      assert.equal(await page.getByRole("alert").textContent(), "");
      assert.ok(asked.size > 4);
      for (const times of asked.values())
        assert.ok(times.length === 2 && times[1] - times[0] >= 1990, `${times}`);
    },
  );

  it(
    "says when the server is gone, and carries on when it is back",
    { ...DESKTOP, tolerate: /net::ERR_/ },
    async ({ page, open }) => {
      let own = await startServer();
      try {
        await open(OVERVIEW, { from: own.url });
        await own.stop();
        await button(page, "Zoom in").click();
        await page.getByText("The Terrane server is not answering").waitFor();
        await assertAccessible(page);
        own = await startServer({ port: own.port });
        await settled(page);
        assert.equal(await page.getByRole("alert").textContent(), "");
      } finally {
        await own.stop();
      }
    },
  );

  it(
    "passes on the server's reason for a refusal",
    { ...DESKTOP, tolerate: /status of 400/ },
    async ({ page, open }) => {
      await page.route("**/relief/**", (route) =>
        route.fulfill({ status: 400, json: { error: "<b>no" } }),
      );
      await open(OVERVIEW, { wait: false });
      await page.getByText("The server refused a request: <b>no").waitFor();
    },
  );

  it("says when WebGL is missing, and keeps the map", DESKTOP, async ({ page, open }) => {
    await open(OVERVIEW);
    await page.evaluate(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind, options) {
        return kind.startsWith("webgl") ? null : getContext.call(this, kind, options);
      };
    });

    await button(page, "3D").click();
    await page.getByText("needs WebGL 2").waitFor();
    await settled(page);
    await stateWhen(page, ({ view }) => !view);
    assert.ok(await page.locator("#map").isVisible());
  });
});
