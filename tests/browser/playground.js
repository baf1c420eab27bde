// Drives the playground in headless Chromium, once `playground/build` has made it.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { root } from "./browser.js";
import { address, after, drive, kinds, page, paste, shoot, texts } from "./site.js";

await drive("the playground works", async () => {
  await after(page.goto(address));
  assert.match(await kinds(), /^Let Name Operator Number .* error error$/);
  assert.deepEqual(await texts("pre .error"), ["4.", "?"]);
  assert((await texts("#tokens small")).includes("a digit must follow the point"));
  await page.focus("#tokens button");
  await after(page.keyboard.press("Enter"));
  assert((await texts("#view p")).includes("Let wins over Name: a literal beats a regex"));
  await after(page.click("#tokens tr:nth-child(2) button"));
  const stepper = page.frameLocator("iframe");
  assert.match(await stepper.locator("#headline").textContent(), /^Start a token at offset 4/);
  for (let step = 0; step < 3; step++) await stepper.locator("#next").click();
  assert.notEqual(await stepper.locator("#stamps .stamped").count(), 0);
  await page.evaluate(() => scrollTo(0, 0));
  await shoot("playground");

  await after(page.selectOption("#samples", "Strings with modes"));
  assert.equal(await kinds(), "Name Quote Text Open Name Quote Text Open Name Close Quote Close Text Quote End");
  await after(page.click("#tokens tr:nth-child(6) button"));
  assert.deepEqual(await texts("#view p"), ["matched: Quote (1 byte)", "Quote wins: no other rule matched"]);
  for (const [name, status] of Object.entries({ JSON: "17. Errors: 0", "The quadratic trap": "12. Errors: 0", "Keywords and names": "5. Errors: 0" })) {
    await after(page.selectOption("#samples", name));
    assert.equal(await page.textContent("#status"), `Tokens: ${status}.`);
  }

  await paste("rules", 'enum T {\n  /* 🦀 */ #[regex("a(")] A,\n}');
  assert.match((await texts("#mistakes li"))[0], /^Line 2 error: .*unclosed group/s);
  assert.deepEqual(await texts("pre .error"), ['"a("']);

  await paste("rules", `#[lexer(set(Begin = [start, error]), invalid("!", "no", incomplete))]
    enum T { #[token("a", after = Begin)] First, #[regex("a")] Later }`);
  await paste("text", "aa!a");
  assert.equal(await kinds(), "First Later error First");
  await after(page.click("#tokens tr:nth-child(4) button"));
  assert.match((await texts("#view p")).join(), /First wins over Later/);

  const markup = "</script><img src=x onerror=alert(1)>🦀";
  const rules = `enum T { #[token("${markup}", |m| m.span())] A(Span) }`;
  await after(page.goto(`${address}#${new URLSearchParams({ rules, text: markup })}`).then(() => page.reload()));
  await after(page.click("#explain"));
  assert.deepEqual(await texts("#tokens td"), ["A", markup.replaceAll(" ", "␣"), "0..41", "1:1"]);
  assert.equal((await page.locator("img").count()) + (await stepper.locator("img").count()), 0);
  assert.equal(await page.locator("#callbacks.stressed").count(), 1);
  await paste("text", "é\n");
  await after(page.click("#share"));
  await after(page.reload());
  assert.deepEqual([await page.inputValue("#rules"), await page.inputValue("#text")], [rules, "é\n"]);

  await paste("rules", `${"AVeryLongName".repeat(5)} = [a-z\\\\]+\nSpace = \\s+`);
  await paste("text", `${"a".repeat(70)}  \\n\t\n`);
  assert.deepEqual(await texts("#tokens td:nth-child(2)"), [`${"a".repeat(60)}⟨… 10 more⟩`, "␣␣", "\\n", "⟨tab⟩⟨line feed⟩"]);
  assert.deepEqual(await texts("#tokens .unseen"), ["⟨… 10 more⟩", "⟨tab⟩", "⟨line feed⟩"]);
  assert(await page.$eval("#tokens td:nth-child(2)", (cell) => cell.offsetWidth > 0.3 * cell.parentNode.offsetWidth), "the text keeps its share");
  await after(page.click("#tokens tr:nth-child(4) button"));
  await stepper.locator("#token").click();
  assert.equal(await stepper.locator("#headline").textContent(), "Token Space “⟨tab⟩⟨line feed⟩”");
  await page.evaluate(() => scrollTo(0, 0));
  await shoot("table");

  await paste("text", "a".repeat(100_001));
  assert.match(await page.textContent("#status"), /at most 100,000 characters of text/);
  await paste("text", "ab");
  await paste("rules", `enum T { #[token("a", |_| ${"(".repeat(40_000)}${")".repeat(40_000)})] A }`);
  assert.match(await page.textContent("#status"), /nest too deeply|page's limit/);

  // The times are shown, and not asserted.
  const table = (await readFile(join(root, "benches/grammars/rust.tsv"), "utf8")).trim().split("\n").slice(2);
  const variants = table.map((line) => line.split("\t")).map(([kind, name, pattern]) => `#[${kind}(r##"${pattern}"##)] ${name},`);
  const source = (await readFile(join(root, "lexgen-compile/src/parse.rs"), "utf8")).repeat(2).slice(0, 20_000);
  await after(page.goto(address));
  await page.waitForTimeout(1500);
  await paste("text", source);
  const timed = (id, value) =>
    page.$eval(`#${id}`, async (area, value) => {
      area.value = value;
      const start = performance.now();
      area.dispatchEvent(new Event("input"));
      while (document.body.ariaBusy === "true") await new Promise((resolve) => setTimeout(resolve));
      area.getBoundingClientRect();
      return Math.round(performance.now() - start);
    }, value);
  for (const round of [1, 2, 3]) {
    const rules = await timed("rules", `#[lexer(skip = r"\\s+")] enum T${round} {\n${variants.join("\n")} }`);
    console.log(`${variants.length + 1} rules and 20 KB: ${rules} ms for new rules, ${await timed("text", " ".repeat(round) + source)} ms for new text`);
  }
  assert.match(await page.textContent("#status"), /^Tokens: \d{4}\./);

  await page.setViewportSize({ width: 390, height: 1500 });
  await page.emulateMedia({ colorScheme: "dark" });
  await after(page.selectOption("#samples", "A calculator"));
  await after(page.click("text=Show the original"));
  await after(page.click("#explain"));
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "it fits a phone");
  assert(await stepper.locator("html").evaluate((page) => page.scrollWidth <= innerWidth), "so does the stepper");
  await page.locator("iframe").scrollIntoViewIfNeeded();
  await shoot("playground-phone");
});
