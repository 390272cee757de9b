// A link made with the release shows what it showed then.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { browserSuite } from "../browser/harness.js";
import { WINDOW, observeLink } from "./observe_links.js";

const recorded = JSON.parse(
  await readFile(new URL("expected/links.json", import.meta.url), "utf8"),
);

const isRecord = (value) => value?.constructor === Object;

/** `today` without the members that were added since. */
const cutTo = (released, today) =>
  isRecord(released) && isRecord(today)
    ? Object.fromEntries(
        Object.keys(released).map((key) => [key, cutTo(released[key], today[key])]),
      )
    : today;

browserSuite("released links", (it, { server }) => {
  for (const [link, released] of Object.entries(recorded)) {
    it(link, WINDOW, async ({ page, requests }) => {
      assert.deepEqual(
        cutTo(released, await observeLink(page, requests, server.url, link)),
        released,
      );
    });
  }
});
