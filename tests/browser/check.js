// Steps through a trace's page in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { folder, launch, root } from "./browser.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1600, height: 900 } });

const trouble = [];
page.on("pageerror", (error) => trouble.push(error.message));
page.on("console", (message) => trouble.push(message.text()));
page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));

async function open(name, ...rules) {
  const command = ["run", "--quiet", "--example", "explain", "--", "--html", ...rules];
  const path = join(folder, `${name}.html`);
  writeFileSync(path, execFileSync("cargo", command, { cwd: root }));
  await page.goto(pathToFileURL(path).href);
}
const texts = (selector) => page.locator(selector).allTextContents();
const ids = (selector) => page.locator(selector).evaluateAll((nodes) => nodes.map((node) => node.id));
const shoot = (name) => page.screenshot({ path: join(folder, `${name}.png`) });
async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

try {
  await open("keyword", "--token", "If=if", "--rule", "Name=[a-z]+", "--rule", "R=(a|ab)b?c", "--skip", " ", "if abc?");
  assert.deepEqual(await ids("#picture .live"), ["n1", "n4", "n8", "n9", "n15"]);
  assert(await page.isDisabled("#back"));
  await page.click("#next");
  assert.deepEqual(await ids("#picture .live"), ["n2", "n4"]);
  assert.deepEqual(await texts("#live span"), ["2", "4"]);
  assert.deepEqual(await texts("#stamps .stamped small"), ["2", "4", "5", "6"]);
  await press("ArrowRight");
  assert.deepEqual(await ids("#picture .accepts"), ["n3", "n6"]);
  await page.click("#token");
  assert.match(await page.textContent("#detail"), /If wins over Name: a literal beats a regex/);
  await press("ArrowDown", "ArrowRight", "ArrowRight", "ArrowRight");
  assert.deepEqual(await ids("#picture .dropped"), ["n13"]);
  await shoot("keyword");
  await press("End");
  assert.deepEqual(await texts("#tokens b"), ["If", "skip", "Name", "unexpected text"]);
  assert(await page.isDisabled("#next"));
  await press("ArrowLeft");
  assert.equal((await texts("#tokens b")).length, 3);
  await page.click("#first");
  assert.deepEqual(await texts("#tokens b"), []);

  const rules = [String.raw`Name=\pL\w*`, String.raw`Number=[0-9]+(\.[0-9]+)?`, String.raw`Str="([^"\\]|\\.)*"`, "Op=[-+*/]|[<>=]=?"];
  await open("language", "--token", "If=if", "--token", "Range=..", ...rules.flatMap((rule) => ["--rule", rule]), "--skip", " +", "if é 1..2");
  await press(...Array(5).fill("ArrowDown"));
  assert.match(await page.textContent("#detail"), /Backed up 1 byte/);
  assert(await page.$eval("#picture", (pane) => pane.scrollHeight <= pane.clientHeight && pane.scrollWidth <= pane.clientWidth), "it fits the screen");
  await shoot("language");

  const markup = "</script><img src=x><!--&amp;";
  await open("markup", "--token", `<b>"&lt;=${markup}`, markup);
  await press("End");
  assert.deepEqual(await texts("#tokens b, #tokens code"), ['<b>"&lt;', markup.replace(" ", "␣")]);
  assert.equal((await texts("#tape span")).join(""), markup.replace(" ", "␣"));
  assert.equal(await page.locator("img, svg b").count(), 0);

  await open("empty", "--rule", "A=a");
  assert.equal(await page.textContent("#headline"), "The input is empty");

  assert.deepEqual(trouble, []);
  console.log("the page works");
} finally {
  await browser.close();
}
