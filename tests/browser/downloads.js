// Saves what the page hands out, in a folder that lasts as long as the tests.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { button } from "./harness.js";

export const folder = mkdtempSync(join(tmpdir(), "terrane-viewer-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  const path = join(folder, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}

export const bytesOf = async (reply) => Buffer.from(await (await reply).arrayBuffer());
