// Each slip gets a message at its place. The playground's own tests have more kinds of slip.

import assert from "node:assert/strict";
import { address, after, drive, kinds, page, paste, shoot, texts } from "./site.js";

const messages = () => texts("#mistakes li");

async function brackets() {
  const sample = await page.inputValue("#rules");
  for (const line of [2, 5]) {
    const lines = sample.split("\n");
    await paste("rules", lines.with(line - 1, lines[line - 1].replace(/\]([^\]]*)$/, "$1")).join("\n"));
    assert.deepEqual(await messages(), [`Line ${line} error: this \`[\` is without its partner, a \`]\``]);
    assert.deepEqual(await texts("pre .error"), ["["]);
  }
}

async function carets() {
  for (const start of ["iiiiiiiiii", "WWWWWWWWWW", "名前🦀é"]) {
    await paste("rules", `A = ${start}(x`);
    const [sign, caret] = await page.$eval("#mistakes pre", (excerpt) => {
      const left = (node, offset) => {
        const range = new Range();
        range.setStart(node, offset);
        range.setEnd(node, offset + 1);
        return range.getBoundingClientRect().left;
      };
      return [left(excerpt.firstChild, excerpt.firstChild.data.indexOf("(")), left(excerpt.lastChild.firstChild, 0)];
    });
    assert(Math.abs(sign - caret) < 1, `${start}: ${sign}, ${caret}`);
  }
}

async function offers() {
  await paste("rules", "Name = [a-z]+\nIf = if");
  assert.match((await messages())[0], /^Line 2 error: rule `If` never wins.*\n.*move this line up, or remove it$/);
  await paste("rules", "Num =");
  assert.match((await messages())[0], /^Line 1 note: all of this line is the pattern .* no pattern follows the `=`/);
  for (const [rules, said, text, kind] of [
    ["Plus = +", /error: .*put a `\\` before it/s, "+", "Plus"],
    ['enum T { #[token("\\+")] Plus }', /error: .*a sign in it needs no `\\`/, "+", "Plus"],
    ["Or = |", /note: `Or` matches only the empty text/, "|", "Or"],
    ["Num = [0-9]*", /note: `Num` also matches the empty text/, "1", "Num"],
    ["num=[0-9]+", /note: all of this line is the pattern of a rule `Match`/, "1", "num"],
    ["Left-Paren = \\(", /note: all of this line .* a name is a letter/, "(", "LeftParen"],
    ['If = "if"', /note: the quotes are a part of the pattern/, "if", "If"],
    ['Num = r"\\d+"', /note: the `r` and the quotes are a part/, "1", "Num"],
    ["Crab = 🦀\nIf = if // keyword", /^Line 2 note: .*`\/\/ keyword` is a part of the pattern/, "if", "If"],
    ["// keywords\nIf = if", /note: there are no comments here/, "if", "If"],
  ]) {
    await paste("text", text);
    await paste("rules", rules);
    assert.match((await messages())[0], said);
    await after(page.click("#mistakes .offers button"));
    assert.deepEqual([await messages(), await kinds()], [[], kind], rules);
    await after(page.press("#rules", "Control+Z"));
    assert.equal(await page.inputValue("#rules"), rules);
  }
}

// Each line comes with what each of its buttons must lead to: a text, and that text's tokens.
async function readings() {
  const regex = (string) => `enum T { #[regex(${string})] A }`;
  for (const [rules, ...buttons] of [
    ["Op = (+|-|*|/)", ["+-*/", "Op Op Op Op"]],
    ['Comment = "//.*"', ["// a", "Comment"]],
    ['A = a\nskip = "#.*"', ["a# b", "A"]],
    ['A = a\nskip = " +"', ["a  a", "A A"]],
    ["Op = ==|!=|&&|||", ["==!=&&||", "Op Op Op Op"]],
    ["A = a\nskip =  +", ["a  a", "A A"], ["a+a", "A A"]],
    [regex(String.raw`"\d+\\.\d+"`), ["1.2", "A"], ["1\\a2", "A"]],
    ['IntLit = "[0-9]+"', ["12", "IntLit"], ['"12"', "IntLit"]],
    ["Str = “[^”]*”", ['"a"', "Str"], ["“a”", "Str"]],
    ["A = [a–z]+", ["abc", "A"], ["a–z", "A"]],
    ["A = ab∗", ["abb", "A"], ["ab∗", "A"]],
    ["A = a∣b", ["ab", "A A"], ["a∣b", "A"]],
    ["A = a(b|ε)", ["aba", "A A"], ["aε", "A"]],
    [regex("“[a-z]+”"), ["abc", "A"]],
    ["Var = $[a-z]+", ["$ab", "Var"]],
  ]) {
    for (const [index, [text, tokens]] of buttons.entries()) {
      await paste("rules", rules);
      assert.equal(await page.locator(".offers button").count(), buttons.length, rules);
      const samples = await page.locator(".offers > div").nth(index).locator("samp").allTextContents();
      assert(samples.length > 0 || buttons.length === 1, rules);
      await after(page.locator(".offers button").nth(index).click());
      await paste("text", text);
      assert.deepEqual([await messages(), await kinds()], [[], tokens], rules);
      for (const sample of samples) {
        await paste("text", sample.replaceAll("␣", " "));
        assert.match(await page.textContent("#status"), /^Tokens: [01]\. Errors: 0/, `${rules}: ${sample}`);
      }
    }
  }
  for (const [rules, said] of [
    ["enum T { A }", /^Line 1 note: this enum has no rules/],
    ["A = a|*", /repetition operator missing expression.*put a `\\` before it/s],
    ["A = [+-*]", /invalid character class range.*put a `\\` before it/s],
  ]) {
    await paste("rules", rules);
    assert.match((await messages())[0], said);
  }
}

async function lineNumbers() {
  const lines = Array.from({ length: 200 }, (_, index) => `A${index} = a${index}`);
  await paste("rules", lines.with(149, `Long = ${"x".repeat(300)}`).with(119, "Bad = (a").join("\n"));
  await page.click("text=Line 120");
  await page.waitForSelector("pre .error");
  const [area, mark, number] = await page.evaluate(() => {
    const range = new Range();
    const numbers = document.querySelector("#numbers div").firstChild;
    range.setStart(numbers, numbers.data.indexOf("120"));
    range.setEnd(numbers, range.startOffset + 3);
    return [document.getElementById("rules"), document.querySelector("pre .error"), range].map((it) => it.getBoundingClientRect().toJSON());
  });
  assert(area.top < mark.top && mark.bottom < area.bottom, "the line is in view");
  assert(Math.abs(number.bottom - mark.bottom) < 4, "its number stands beside it");
  await shoot("line-numbers");
}

await drive("the messages work", async () => {
  await after(page.goto(address));
  await brackets();
  await carets();
  await offers();
  await readings();
  await lineNumbers();
  await paste("rules", 'enum Expr { A }\n#[derive(Lexer)]\nenum Token { #[token("a")] A }');
  assert.match((await messages())[0], /^Line 3 note: of the 2 enums here, the page takes `Token`/);

  await paste("rules", 'If = "if"\nnum=[0-9]+\nPlus = +\nName = [a-z]+(x\nOp = ==|!=|&&|||\nskip =  +\nIntLit = "[0-9]+"\nId = [a–z]');
  await shoot("messages", true);
  await page.setViewportSize({ width: 390, height: 1000 });
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "they fit a phone");
  await shoot("phone-messages");
});
