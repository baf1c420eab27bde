// Opens a page in Chromium for the playground.

import assert from "node:assert/strict";
import { join } from "node:path";
import { folder, launch } from "./browser.js";
import { address, server } from "./server.js";

export { address };

const browser = await launch();
const permissions = ["clipboard-read", "clipboard-write"];
const context = await browser.newContext({ viewport: { width: 1500, height: 1000 }, permissions });
const trouble = [];
context.on("weberror", (error) => trouble.push(error.error().message));
context.on("console", (message) => trouble.push(message.text()));
context.on("request", (request) => request.url().includes(new URL(address).origin) || trouble.push(request.url()));
export const page = await context.newPage();

export const texts = (selector) => page.locator(selector).allTextContents();
export const after = async (action) => (await action, page.waitForSelector("body[aria-busy=false]"));
export const kinds = async () => (await texts("#tokens button")).join(" ");
export const shoot = (name, fullPage = false) => page.screenshot({ path: join(folder, `${name}.png`), fullPage });
export const paste = (id, value) =>
  after(page.$eval(`#${id}`, (area, value) => Object.assign(area, { value }).dispatchEvent(new Event("input")), value));
// Opens a link as a new visitor does.
export const visit = (link) => after(page.goto("about:blank").then(() => page.goto(link)));

export const typed = () => Promise.all(["#rules", "#text"].map((id) => page.inputValue(id)));
export const verdict = () => page.textContent("#verdict");
export const notice = () => page.textContent("#notice");
export const linkWith = (fields) => `${address}#${new URLSearchParams(fields)}`;

// Makes an exercise's link, as a teacher does.
export async function setExercise(rules, task) {
  await visit(address);
  await paste("rules", rules);
  await page.click("#teach summary");
  await page.fill("#task", task);
  await after(page.click("#make"));
  return page.inputValue("#link");
}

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
