// What visitors do in the playground: paste, leave and come back, try the samples.

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { root } from "./browser.js";
import { address, after, drive, kinds, linkWith, notice, page, paste, shoot, texts, typed, visit } from "./site.js";

const status = () => page.textContent("#status");

async function pastes() {
  const pages = ["README.md", ...(await readdir(join(root, "docs"))).filter((it) => it.endsWith(".md")).map((it) => `docs/${it}`)];
  let count = 0;
  for (const name of pages) {
    const markdown = await readFile(join(root, name), "utf8");
    const examples = [...markdown.matchAll(/^```rust\n(.*?)^```/gms)].map((it) => it[1]).filter((it) => /derive\(.*Lexer/.test(it));
    for (const source of examples.length ? [...examples, markdown] : []) {
      await paste("rules", source);
      assert.match(await status(), /^Tokens/, `${name}: ${await texts("#mistakes li")}\n${source}`);
    }
    count += examples.length;
  }
  assert(count >= 14, `only ${count} examples`);
  await paste("text", "a");
  await paste("rules", 'It\'s 5" long.\nenum No { B }\nfn main() {\n# #[derive(Lexer)]\n# pub(crate) enum T { /* } */ #[token(\'}\')] C, #[token("a")] A }');
  assert.equal(await kinds(), "A");

  await paste("rules", 'enum T {\n  /* é */ #[regex("\\d+")] A,\n}');
  assert.match((await texts("#mistakes li"))[0], /^Line 2 error: .*raw string.*Write r"\\d\+" matches 1$/);
  assert.deepEqual(await texts("pre .error"), ["\\d"]);
  await paste("rules", 'enum T {\n  #[regex("a"] A,\n}');
  assert.match((await texts("#mistakes li"))[0], /^Line 2 error: .*without its partner/);

  // A paste that is too long never gets into the editor.
  const before = await typed();
  await page.evaluate(() => navigator.clipboard.writeText("let x = 1\n".repeat(500_000)));
  for (const id of ["rules", "text"]) {
    await page.$eval(`#${id}`, (area) => area.addEventListener("input", () => console.log("it got in"), { once: true, signal: (area.watch = new AbortController()).signal }));
    await page.press(`#${id}`, "Control+V");
    assert.equal(await status(), `The page takes at most 100,000 characters of ${id}.`);
    await page.$eval(`#${id}`, (area) => area.watch.abort());
  }
  assert.deepEqual(await typed(), before);
}

async function comingBack() {
  await visit(linkWith({ rules: "A = a\n", text: "a" }));
  await after(page.locator("#rules").pressSequentially("B = b\n"));
  await after(page.fill("#text", "ab"));
  const mine = await typed();
  await after(page.reload());
  assert.deepEqual(await typed(), mine);
  await after(page.selectOption("#samples", "JSON"));
  await after(page.fill("#text", "[1]"));
  const other = await typed();
  await after(page.goBack());
  assert.deepEqual([await typed(), await kinds()], [mine, "A B"]);
  await after(page.goForward());
  assert.deepEqual(await typed(), other);
  await after(page.goto(linkWith({ rules: "c" })));
  assert.deepEqual(await typed(), ["c", ""]);
  await after(page.goBack());
  await after(page.reload());
  assert.deepEqual(await typed(), other);
}

// The arrow keys go through the samples, and one Back leads past them all.
async function samples() {
  await visit(linkWith({ rules: "Mine = m", text: "m" }));
  const names = (await texts("#samples option")).slice(1);
  for (const name of names) {
    await after(page.press("#samples", "ArrowDown"));
    assert.equal(await page.inputValue("#samples"), name);
  }
  assert.match(await page.inputValue("#rules"), /a\+b/);
  assert.match(await notice(), /Your earlier work is kept, and Back brings it again/);
  await page.click("#notice button");
  await page.waitForFunction(() => document.getElementById("rules").value === "Mine = m");
  assert.deepEqual([await notice(), await page.inputValue("#samples")], ["", ""]);

  // A sample that was changed is the user's work, too.
  await after(page.selectOption("#samples", "JSON"));
  await after(page.fill("#text", "[]"));
  await after(page.selectOption("#samples", "Keywords and names"));
  await after(page.reload());
  await after(page.selectOption("#samples", "JSON"));
  assert.equal(await page.inputValue("#text"), "[]");
  assert.match(await notice(), /^This sample has your changes/);
  await shoot("changed-sample");
  await after(page.click("text=Show the original"));
  assert.match(await page.inputValue("#text"), /Zoë/);
  await after(page.click("text=Bring my changes back"));
  assert.equal(await page.inputValue("#text"), "[]");
}

// The times are shown, and not asserted. What made the page slow is.
async function deleting() {
  const timed = async () => {
    await page.evaluate(() => navigator.clipboard.writeText("let x = 1 + 22\n".repeat(5000)));
    await page.press("#text", "Control+A");
    await page.press("#text", "Control+V");
    await page.press("#text", "Control+A");
    const start = performance.now();
    await page.press("#text", "Delete");
    assert.equal(await page.inputValue("#text"), "");
    return Math.round(performance.now() - start);
  };
  await visit(address);
  const locked = await page.$$eval("*", (all) => {
    const isLocked = (node, part) => getComputedStyle(node, part).contentVisibility !== "visible";
    return all.filter((node) => isLocked(node) || (node.matches("details") && isLocked(node, "::details-content"))).length;
  });
  assert.equal(locked, 0, "with `content-visibility` on the page, Chromium deletes lines in quadratic time");
  assert(await page.isHidden("#task"));
  const own = await timed();
  await after();
  await page.evaluate(() => (document.body.innerHTML = "<textarea id=text></textarea>"));
  console.log(`deleting 5,000 lines: ${own} ms, and ${await timed()} ms in a plain text area`);
}

await drive("pastes, Back and samples work", async () => {
  await after(page.goto(address));
  await pastes();
  await comingBack();
  await samples();
  await deleting();
});
