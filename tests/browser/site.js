// Serves the playground, once `playground/build` has made it, and opens a page for it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname, join } from "node:path";
import { folder, launch, root } from "./browser.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const server = createServer(async ({ url }, response) => {
  const name = url.endsWith("/") ? "index.html" : basename(url);
  const body = await readFile(join(root, "target/playground", name)).catch(() => null);
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" }).end(body);
});
await once(server.listen(0, "127.0.0.1"), "listening");
export const address = `http://127.0.0.1:${server.address().port}/some/folder/`;

const browser = await launch();
const permissions = ["clipboard-read", "clipboard-write"];
export const page = await browser.newPage({ viewport: { width: 1500, height: 1000 }, permissions });
const trouble = [];
page.on("pageerror", (error) => trouble.push(error.message));
page.on("console", (message) => trouble.push(message.text()));
page.on("request", (request) => request.url().includes(new URL(address).origin) || trouble.push(request.url()));

export const texts = (selector) => page.locator(selector).allTextContents();
export const after = async (action) => (await action, page.waitForSelector("body[aria-busy=false]"));
export const kinds = async () => (await texts("#tokens button")).join(" ");
export const shoot = (name, fullPage = false) => page.screenshot({ path: join(folder, `${name}.png`), fullPage });
export const paste = (id, value) =>
  after(page.$eval(`#${id}`, (area, value) => Object.assign(area, { value }).dispatchEvent(new Event("input")), value));
// Opens a link as a new visitor does.
export const visit = (link) => after(page.goto("about:blank").then(() => page.goto(link)));

// Runs the checks. They also fail if the page logs anything, or asks another host for anything.
export async function drive(success, checks) {
  try {
    await checks();
    assert.deepEqual(trouble, []);
    console.log(success);
  } finally {
    await browser.close();
    server.close();
  }
}
