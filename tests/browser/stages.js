// Steps through each stage of the playground, on a desktop and on a phone.

import assert from "node:assert/strict";
import { address, after, drive, kinds, page, paste, shoot, texts } from "./site.js";

const show = (view) => after(page.check(`input[value=${view}]`));
const press = async (id, times = 1) => {
  for (let time = 0; time < times; time++) await after(page.click(`#${id}`, { force: true }));
};
const words = () => page.textContent("#words");
const marked = (mark, prefix) =>
  page.$$eval(`#panes g.${mark}[id^=${prefix}]`, (parts) => parts.map(({ id }) => id).sort().join(" "));
const rows = () => page.$$eval("#panes tbody tr", (rows) => rows.map(({ cells }) => [...cells].map((it) => it.textContent).join("|")));
const drawnStates = () => page.locator("#panes .dfa g[transform]").count();

// What is said at each step of the stage.
async function allWords() {
  await after(page.press("#next", "Home"));
  const said = [await words()];
  while ((await page.getAttribute("#next", "aria-disabled")) !== "true") {
    await after(page.press("#next", "ArrowRight"));
    said.push(await words());
  }
  return said;
}

// The pairs of labels and states that are drawn over one another.
const overlaps = () =>
  page.$$eval("#panes .dfa .label, #panes .dfa g[transform] .shape:first-of-type", (parts) => {
    const boxes = parts.map((part) => part.getBoundingClientRect()).filter(({ width }) => width > 0);
    const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    return boxes.flatMap((a, index) => boxes.slice(0, index).filter((b) => meet(a, b))).length;
  });

// After a scan that fails, the run goes on where the table of tokens does.
async function failedScans() {
  await show("run");
  await paste("text", 'x "ab c');
  const rules = (options, variants = "") =>
    `#[lexer(skip = " ", ${options})] enum T { #[regex("[a-z]+")] Name, #[regex(r#""[^"]*""#)] Str, ${variants} }`;
  for (const [source, expected] of [
    [rules(""), "Name error"],
    [rules('recover = "character"'), "Name error Name Name"],
    [rules("", "#[unmatched] Rest, #[eof] End"), "Name Rest End"],
    [rules("", "#[unmatched(merge)] Run"), "Name Run Name Name"],
  ]) {
    await paste("rules", source);
    const told = (await allWords()).join(" ").matchAll(/which is (Name)|” (?:is an|is|joins a run of) (\w+)|gives (\w+)/g);
    assert.deepEqual([await kinds(), [...told].map((it) => it[1] ?? it[2] ?? it[3]).join(" ")], [expected, expected]);
  }
}

async function lazyRepeats() {
  await paste("rules", String.raw`Comment = /\*.*?\*/`);
  await paste("text", "/**/");
  await show("subsets");
  assert.match(await words(), /Comment has a lazy repeat/);
  const dropping = async () => (await allWords()).filter((line) => line.includes("{3, 4, 5}.") && line.includes("less than that"));
  assert.match((await dropping()).join("\n"), /^Row D: .*a new set: E\. Comment has a lazy repeat and accepts here, so it drops .*: \{3, 4, 5\}\.$/);
  await show("run");
  await after(page.selectOption("#on", "nfa"));
  assert.equal((await dropping()).length, 1);

  await paste("rules", String.raw`Str = "(\\.|.)*?"`);
  await show("subsets");
  const sets = (await rows()).map((row) => row.split("|")[1]);
  assert.equal(new Set(sets).size, sets.length);
  assert.match(await words(), /Sets in square brackets are in that order/);
  await shoot("lazy", true);
}

// On a phone, a state's name and its moves can be seen together.
async function phoneTables(language) {
  await paste("rules", `Return = return\n${language}`);
  await show("subsets");
  const pane = page.locator(".pane:has(table)");
  assert.equal((await rows()).length, 36);
  assert(await pane.evaluate((pane) => pane.scrollWidth <= pane.clientWidth), "a list of moves fits");
  await pane.scrollIntoViewIfNeeded();
  await shoot("phone-moves");
  await paste("rules", "Word = abcdefghij");
  const [scrolled, nameLeft] = await pane.evaluate((pane) => {
    pane.scrollLeft = pane.scrollWidth;
    return [pane.scrollLeft, pane.querySelector("td").getBoundingClientRect().left - pane.getBoundingClientRect().left];
  });
  assert(scrolled > 50 && nameLeft >= 0, `a grid keeps its names in view: ${scrolled}, ${nameLeft}`);
  await pane.scrollIntoViewIfNeeded();
  await shoot("phone-grid");
}

await drive("the stages work", async () => {
  await after(page.goto(address));
  await after(page.selectOption("#samples", "The textbook's (a|b)*abb"));
  assert.equal(await kinds(), "Match error");

  await show("thompson");
  assert.equal((await texts("#panes .label")).filter((label) => label === "ε").length, 5);
  const parts = (await allWords()).map((line) => line.match(/^“(.*?)”/)?.[1]);
  assert.deepEqual(parts, ["a", "b", "a|b", "(a|b)*", "a", "b", "b", "(a|b)*abb", undefined, undefined]);
  await press("first");
  await press("next", 2);
  assert.deepEqual([await marked("lit", "n"), await marked("loose", "n")], ["n2 n3 n4", "n3-1 n4-1"]);
  await shoot("thompson");

  await show("subsets");
  assert.equal(await drawnStates(), 5);
  await press("first");
  await press("next", 2);
  assert.match(await words(), /^Row B: .* “a” leads to B\. “b” leads to \{1, 2, 3, 4, 5, 7\}, a new set: D\.$/);
  assert.equal(await marked("lit", "n"), "n1 n2 n3 n4 n5 n6");
  assert.deepEqual((await rows()).slice(1), ["B|{1, 2, 3, 4, 5, 6}||B|D", "C|{1, 2, 3, 4, 5}|||", "D|{1, 2, 3, 4, 5, 7}|||"]);
  await shoot("subsets", true);

  await show("minimize");
  assert.equal(await drawnStates(), 4);
  const [, first, second, last] = await allWords();
  assert.equal(first, "“b” splits group 1: on it, A goes to C, in group 1, but D goes to E, in group 2. So {A, B, C} parts from {D}.");
  assert.match(second, /^“b” splits .* \{B\} parts from \{A, C\}\.$/);
  assert.match(last, /States: 4, of the DFA's 5/);
  await press("back");
  assert.deepEqual((await rows()).map((row) => row.split("|")[1]).sort(), ["{A, C}", "{B}", "{D}", "{E}"]);
  await shoot("minimize");

  await show("run");
  await press("next");
  for (const [on, prefix, lit] of [["nfa", "n", "n1 n2 n3 n4 n5"], ["dfa", "d", "d0-2 d2"], ["minimal", "d", "d0 d0-0"]]) {
    await after(page.selectOption("#on", on));
    assert.equal(await marked("lit", prefix), lit);
  }
  assert((await allWords()).includes("The text ends. Back up to the last accept. The longest match is “babb”, which is Match."));
  await after(page.selectOption("#samples", "Strings with modes"));
  await show("minimize");
  assert.match(await page.textContent("#words"), /Mode Code starts in A\. Mode Str starts in B\. This DFA shows tokens only/);
  assert.deepEqual((await rows()).slice(0, 2).map((row) => row.split("|")[0].replaceAll("\xA0", " ")), ["Code → A", "Str → B"]);
  await shoot("modes", true);
  await show("run");
  await paste("text", 'a"b"c');
  assert.deepEqual((await allWords()).flatMap((line) => line.match(/which is (\w+)/)?.[1] ?? []), ["Name", "Quote", "Quote", "Name"]);
  await show("subsets");
  await after(page.selectOption("#part", "mode Str"));
  assert.equal((await rows()).length, 3);

  // Patterns without an enum. One may match the empty text.
  await paste("rules", "(a|b)*");
  await paste("text", "abc");
  assert.equal(await kinds(), "Match error");
  await show("minimize");
  assert.deepEqual(await rows(), ["→\u00A0A|{A, B}|Match|A|A"]);
  await paste("rules", "Enum = enum\r\nOp=[-+*/=]\n\nskip = [ ]\na=b");
  await paste("text", "enum a=b -");
  assert.equal(await kinds(), "Enum Line5 Op");
  assert((await texts("#panes .label")).includes("[-+*/=]"));
  await paste("rules", "A = a\nB = b(");
  assert.match((await texts("#mistakes li"))[0], /^Line 2 error: .*unclosed group/s);

  // Thirty states are drawn, and more are a table.
  const keywords = ["if", "else", "while", "for", "fn", "let", "loop", "true"].map((word) => `K${word} = ${word}`);
  const language = [...keywords, "Name = [a-z]+", "Int = [0-9]+", "Op = [-+*/=]", "skip = [ ]+"].join("\n");
  for (const [name, rules, states] of [["keywords", language, 30], ["window", "(a|b)*a(a|b){3}", 16], ["large", "(a|b)*a(a|b){4}", 0]]) {
    await paste("rules", rules);
    assert.deepEqual([await drawnStates(), await overlaps()], [states, 0], name);
    await shoot(`dfa-${name}`, true);
  }
  assert.equal((await rows()).length, 32);
  for (const view of ["subsets", "run", "minimize"]) {
    await show(view);
    assert.match((await texts("#panes figcaption")).join(), /It has 3\d states, and with more than 30 it is not drawn/, view);
  }
  for (const [rules, why] of [["Big = [ab]*a[ab]{30}", /limit of 10000 states.*`Big`/], ["Edge = a\\b", /`Edge` has no plain DFA/]]) {
    await paste("rules", rules);
    assert.match(await page.textContent("#view"), why);
  }
  await show("run");
  await after(page.selectOption("#on", "nfa"));
  assert.match(await page.frameLocator("iframe").locator("#headline").textContent(), /^Start a token/);
  await failedScans();
  await lazyRepeats();

  await page.setViewportSize({ width: 390, height: 844 });
  await page.emulateMedia({ colorScheme: "dark" });
  await phoneTables(language);
  await after(page.selectOption("#samples", "Keywords and names"));
  await page.click("#reference summary");
  await page.click("#teach summary");
  for (const view of ["thompson", "subsets", "minimize", "run"]) {
    await show(view);
    await press("first");
    await press("next", 2);
    assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${view} fits a phone`);
    await page.$eval("#stage", (stage) => stage.scrollIntoView());
    await shoot(`phone-${view}`);
  }
  await shoot("phone-whole", true);
});
