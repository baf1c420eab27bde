// What visitors do in the playground: paste, leave and come back, set an exercise and answer one.

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { root } from "./browser.js";
import { address, after, drive, kinds, page, paste, shoot, texts, visit } from "./site.js";

const status = () => page.textContent("#status");
const verdict = () => page.textContent("#verdict");
const typed = () => Promise.all(["#rules", "#text"].map((id) => page.inputValue(id)));
const linkWith = (parts) => `${address}#${new URLSearchParams(parts)}`;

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
  assert.match((await texts("#mistakes li"))[0], /^Line 2 error: .*raw string: r"\\d\+"$/);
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

async function exercises() {
  const task = "Match <img src=x onerror=alert(1)> keywords\nand names.";
  await paste("rules", "If = if\nName = [a-z][a-z0-9]*");
  await page.click("#teach summary");
  await page.fill("#task", task);
  await after(page.click("#make"));
  const link = await page.inputValue("#link");
  assert(!decodeURIComponent(link).includes("a-z"));
  await paste("rules", "A = a\\b");
  await after(page.click("#make"));
  assert.match(await page.textContent("#made"), /^There is no link, since rule `A` has no plain DFA/);

  await visit(link);
  assert.deepEqual([await page.textContent("#assignment"), await typed()], [task, ["", ""]]);
  assert.deepEqual([await page.textContent("#names"), await page.locator("img").count()], ["Name your rules If, Name.", 0]);
  for (const [rules, words] of [
    ["Name = [a-z][a-z0-9]*", "Not yet. “if” should be If, but your rules make it Name."],
    ["If = if\nName = [a-z]+", "Not yet. “a0” should be Name, but your rules do not match it."],
    ["If = if\nName = [a-z0-9]*", "Not yet. The empty text should not match, but your rules make it Name."],
    ["If = (", "The rules have a mistake."],
    ['enum T { #[regex("([a-z][0-9]*)+")] Name, #[token("if")] If }', "Right."],
  ]) {
    await paste("rules", rules);
    assert.equal(await verdict(), words);
  }
  await after(page.reload());
  assert.equal(await verdict(), "Right.");
  await shoot("exercise");

  // Links of the first format must always open. This one is of `ab*`.
  const parts = [1, false, [[[97, 97]], [[98, 98]]], [["", 0]], [[null, [[0, 1]]], ["Word", [[1, 1]]]]];
  await visit(linkWith({ task: "", solution: JSON.stringify(parts), rules: "a|ab+" }));
  assert.equal(await verdict(), "Right.");
  const changed = (index, part) => JSON.stringify(parts.with(index, part));
  for (const solution of [
    "", "[", "[".repeat(50_000), "null", "1".repeat(1_000_000),
    changed(0, 2),
    changed(2, [[[98, 97]], [[98, 98]]]),
    changed(2, [[[97, 98]], [[98, 98]]]),
    changed(2, [[[97, 97]], [[98, 4294967295]]]),
    changed(2, [[[97, 97]]]),
    changed(3, []),
    changed(3, [["", 2]]),
    changed(4, [[null, [[0, 1]]]]),
    changed(4, [[null, [[0, 0], [0, 0]]]]),
    changed(4, [["x".repeat(1000), []]]),
    changed(4, Array(1001).fill([null, []])),
  ]) {
    await after(page.goto(linkWith({ solution, rules: "a" })));
    assert.match(await verdict(), /^This exercise is refused: its automaton /, solution.slice(0, 200));
  }
  await visit(linkWith({ rules: "a".repeat(100_001) }));
  assert.match(await status(), /^This link is refused/);
}

await drive("pastes, Back and exercises work", async () => {
  await after(page.goto(address));
  await pastes();
  await comingBack();
  await exercises();
});
