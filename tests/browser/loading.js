// A playground that cannot start says why.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { folder, launch, root } from "./browser.js";
import { address, server } from "./server.js";

const without = (name) => (context) => context.route(`**/${name}`, (route) => route.fulfill({ status: 404 }));
const browser = await launch();
try {
  for (const [name, link, prepare, said] of [
    ["file", pathToFileURL(join(root, "target/playground/index.html")).href, () => {}, /does not run the playground from a file/],
    ["old", address, (context) => context.addInitScript(() => delete String.prototype.toWellFormed), /too old.*Safari 16\.4/],
    ["worker", address, without("worker.js"), /worker\.js could not be loaded/],
    ["library", address, without("playground.wasm"), /playground\.wasm could not be loaded/],
    ["module", address, without("link.js"), /scripts could not be loaded/],
  ]) {
    const context = await browser.newContext();
    await prepare(context);
    const page = await context.newPage();
    await page.goto(link);
    await page.waitForFunction(() => document.getElementById("status").textContent !== "Loading…");
    assert.match((await page.locator("#status, #notice").allTextContents()).join(" "), said);
    await page.screenshot({ path: join(folder, `loading-${name}.png`) });
    await context.close();
  }
  console.log("a playground that cannot start says why");
} finally {
  await browser.close();
  server.close();
}
