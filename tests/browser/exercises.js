// A teacher sets an exercise, and a student answers it, leaves, and comes back.

import assert from "node:assert/strict";
import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { folder, launchIn } from "./browser.js";
import { address, after, drive, kinds, notice, page, paste, setExercise, shoot, texts, typed, verdict, visit } from "./site.js";

const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
const shows = (tab, rules) => tab.waitForFunction((rules) => document.getElementById("rules").value === rules, rules);

async function setting() {
  const task = "Match <img src=x onerror=alert(1)> keywords\nand names.";
  const link = await setExercise("If = if\nName = [a-z][a-z0-9]*", task);
  assert.equal(await clipboard(), link);
  assert.match(await page.textContent("#made"), /^The exercise's link is copied\. It is for your students/);
  await after(page.click("#share"));
  assert.notEqual(await clipboard(), link);
  assert.match(await page.textContent("#status"), /^A link to your rules and text is copied\. It shows your patterns/);
  assert.match(await page.textContent("#made"), /no longer the one that is copied/);
  await shoot("teacher", true);
  for (const [rules, why] of [["A = a\\b", /rule `A` has no plain DFA/], ['enum T { #[token("a", f)] A }', /rule `A` has a callback/]]) {
    await paste("rules", rules);
    await after(page.click("#make"));
    assert.match(await page.textContent("#made"), /^There is no link, since /);
    assert.match(await page.textContent("#made"), why);
  }

  await visit(link);
  assert.deepEqual([await page.textContent("#assignment"), await typed()], [task, ["", ""]]);
  assert.deepEqual([await page.textContent("#names"), await page.locator("img").count()], ["Name your rules If, Name.", 0]);
  assert.deepEqual([await texts("#mistakes li"), await notice(), await page.textContent("#status")], [[], "", "There are no rules yet."]);
  for (const [rules, words] of [
    ["Name = [a-z][a-z0-9]*", "Not yet. “if” should be If, but your rules make it Name."],
    ["If = if\nName = [a-z]+", "Not yet. “a0” should be Name, but your rules give Name “a”, then an error “0”."],
    ["If = if\nName = [a-z0-9]*", "Not yet. “0” should not match, but your rules make it Name."],
    ["If = (", "The rules have a mistake."],
    ['enum T { #[regex("([a-z][0-9]*)+")] Name, #[token("if")] If }', "Right."],
  ]) {
    await paste("rules", rules);
    assert.equal(await verdict(), words);
  }
  await after(page.reload());
  assert.equal(await verdict(), "Right.");
}

async function verdicts() {
  await after(page.selectOption("#samples", "Strings with modes"));
  const modes = await page.inputValue("#rules");
  const int = (more) => `enum T { #[regex("[0-9]+")] Int, ${more} }`;
  for (const [solution, right, wrong] of [
    ["Int = [0-9]+", "Number = [0-9]+", ["skip = [0-9]+", '#[lexer(invalid("[0-9]+", "no"))] enum T {}', int("#[eof] End"), int("#[unmatched] Rest")]],
    [int("#[eof] End, #[unmatched] Rest"), int("#[unmatched] Rest, #[eof] End"), [int("#[eof] End"), int("#[unmatched] Rest")]],
    ["A = a\nskip = [ ]+", "A = a\nskip = [ ]", ["A = a"]],
    ["(a|b)*", 'enum T { #[regex("[ab]+")] Word }', ["a|b"]],
    [modes, modes.replace("\\s+", "\\s"), [modes.replace("push = Code", "push = Str"), modes.replace("Str, pop", "Str")]],
  ]) {
    await visit(await setExercise(solution, "Write rules for the language on the handout."));
    await paste("rules", right);
    assert.equal(await verdict(), "Right.", right);
    for (const rules of wrong) {
      await paste("rules", rules);
      assert.match(await verdict(), /^Not yet\. .* should .*, but your rules /, rules);
    }
  }
  await shoot("exercise");
  await page.setViewportSize({ width: 390, height: 844 });
  await shoot("phone-exercise");
  await page.setViewportSize({ width: 1500, height: 1000 });
}

async function lineFeeds() {
  const task = "اكتب قاعدة للسلاسل النصية (strings).\nOne line in English.";
  await visit(await setExercise(String.raw`"([^"\\\n]|\\.)*"`, task));
  const lefts = await page.$eval("#assignment", ({ firstChild: text }) =>
    [0, text.data.indexOf("One")].map((offset) => {
      const range = new Range();
      range.setStart(text, offset);
      range.setEnd(text, offset + 1);
      return range.getBoundingClientRect().left / innerWidth;
    }));
  assert(lefts[0] > 0.9 && lefts[1] < 0.1, "each paragraph begins on the side of its script");
  assert.match(await page.textContent("#kept"), /Safari deletes it after seven days.*Copy a link/);

  await after(page.fill("#text", "mine"));
  for (const [rules, shown, text, tokens] of [
    [String.raw`"([^"\\\n]|\\[^n\n])*"`, String.raw`"\n"`, String.raw`"\n"`, "error error error"],
    [String.raw`"([^"\\]|\\.)*"`, '"⟨line feed⟩"', '"\n"', "Match"],
  ]) {
    await paste("rules", rules);
    assert((await verdict()).startsWith(`Not yet. “${shown}” should`), await verdict());
    await after(page.click("#try"));
    assert.deepEqual([await page.inputValue("#text"), await kinds()], [text, tokens]);
    await shoot("line-feed");
    await after(page.press("#text", "Control+Z"));
    assert.equal(await page.inputValue("#text"), "mine");
  }

  // From the first change until the last one is checked, there is no verdict.
  const seen = await page.$eval("#rules", async (area) => {
    const seen = new Set();
    const look = () => seen.add(document.getElementById("verdict").textContent);
    new MutationObserver(look).observe(document.getElementById("verdict"), { childList: true });
    const put = (value) => Object.assign(area, { value }).dispatchEvent(new Event("input"));
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (request) {
      postMessage.call(this, request);
      if (request.solution && request.rules === "a") put(String.raw`"([^"\\\n]|\\.)*"`);
    };
    put("a");
    look();
    while (document.body.ariaBusy === "true") await new Promise((resolve) => setTimeout(resolve));
    return [...seen];
  });
  assert.deepEqual([seen, await page.isVisible("#try")], [["", "Right."], false]);
}

async function swapping(link) {
  await visit(link);
  for (const rules of ["first", "second"]) {
    await after(page.fill("#rules", rules));
    await after(page.click("#afresh"));
  }
  await after(page.fill("#rules", "third"));
  await after(page.reload());
  for (const rules of ["second", "first", "third", "second"]) {
    await after(page.click("text=Bring my answer back"));
    assert.equal(await page.inputValue("#rules"), rules);
  }
}

async function keeping(first, second) {
  await visit(first);
  await after(page.fill("#rules", "a+"));
  await after(page.fill("#text", "aa"));
  const mine = ["a+", "aa"];
  await after(page.goto(second));
  assert.deepEqual(await typed(), ["", ""]);
  await after(page.fill("#rules", "b"));
  for (const open of [() => after(page.goto(first)), () => after(page.goto(first)), () => visit(first)]) {
    await open();
    assert.deepEqual([await typed(), await verdict()], [mine, "Right."]);
  }

  // Two tabs have one answer, so the older cannot overwrite the newer.
  const tab = await page.context().newPage();
  await tab.goto(first);
  await shows(tab, "a+");
  await tab.fill("#rules", "aa*");
  await shows(page, "aa*");
  await tab.close();

  // A link to an answer shows that answer, and leaves the user's own alone.
  await after(page.click("#share"));
  assert.equal(await page.textContent("#status"), "A link to this exercise with your answer is copied.");
  const snapshot = await clipboard();
  await after(page.fill("#rules", "a+"));
  await visit(snapshot);
  assert.deepEqual(await typed(), ["aa*", "aa"]);
  await after(page.fill("#rules", "other"));
  await after(page.click("#notice button"));
  assert.deepEqual(await typed(), mine);
  await visit(snapshot);
  assert.match(await notice(), /^You have changed the answer that came with this link/);
  await after(page.click("#afresh"));
  assert.deepEqual(await typed(), ["aa*", "aa"]);

  await visit(first);
  await after(page.click("#afresh"));
  assert.deepEqual(await typed(), ["", ""]);
  await after(page.click("#notice button"));
  await visit(first);
  assert.deepEqual(await typed(), mine);
  await after(page.click("#afresh"));
  await visit(first);
  assert.deepEqual(await typed(), ["", ""]);
  await visit(second);
  assert.deepEqual(await typed(), ["b", ""]);
}

async function withoutRoom(link) {
  await visit(link);
  await page.evaluate(() => {
    for (let size = 1 << 22, count = 0; size > 0; ) {
      try {
        localStorage.setItem(count++, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  const long = "b".repeat(100);
  await after(page.fill("#rules", long));
  await after(page.reload());
  assert.match(await notice(), /does not let the page keep your answer/);
  assert.deepEqual([await typed(), await page.isVisible("#kept")], [[long, ""], false]);
}

async function restarting(link) {
  const profile = await mkdtemp(join(folder, "profile-"));
  for (const [found, left] of [["", "a{1,}"], ["a{1,}", ""]]) {
    const browser = await launchIn(profile);
    try {
      const tab = await browser.newPage();
      await tab.goto(link);
      await tab.waitForSelector("body[aria-busy=false]");
      assert.equal(await tab.inputValue("#rules"), found);
      await tab.fill("#rules", left);
    } finally {
      await browser.close();
    }
  }
  await rm(profile, { recursive: true });
}

await drive("exercises work", async () => {
  await after(page.goto(address));
  await setting();
  await verdicts();
  await lineFeeds();
  await swapping(await setExercise("a+", "Swap"));
  const [first, second] = [await setExercise("a+", "One"), await setExercise("a+", "Two")];
  await keeping(first, second);
  await withoutRoom(second);
  await restarting(first);
});
