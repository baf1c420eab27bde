// Links of each format open, and a damaged one says so.

import assert from "node:assert/strict";
import { constants, deflateRawSync, deflateSync, inflateSync } from "node:zlib";
import { releasedLinks } from "./released.js";
import { address, after, drive, linkWith, notice, page, paste, setExercise, shoot, typed, verdict, visit } from "./site.js";

const packed = (json) => `${address}#v2=${deflateSync(json).toString("base64url")}.end`;

async function released() {
  for (const { fragment, rules, text, task, right, wrong } of releasedLinks) {
    const mangled = fragment.includes("&") ? [fragment.replaceAll("&", "&amp;")] : [];
    for (const form of [fragment, ...mangled]) {
      await visit(address + form);
      assert.match(await notice(), form === fragment ? /^$/ : /had &amp; in place of &/);
      if (rules) {
        assert.deepEqual(await typed(), [rules, text]);
        continue;
      }
      assert.equal(await page.textContent("#assignment"), task);
      await paste("rules", right);
      assert.equal(await verdict(), "Right.");
      await paste("rules", wrong);
      assert.match(await verdict(), /^Not yet\./);
    }
    // Only a cut in the text of the first format can pass unseen.
    const seen = fragment.includes("&text=") ? fragment.indexOf("&text=") + 4 : fragment.length - 1;
    for (const length of [2, 10, fragment.indexOf("&"), seen >> 1, seen].filter((it) => it > 0)) {
      await after(page.goto(address + fragment.slice(0, length)));
      assert.match(await notice(), /^This link is damaged/, fragment.slice(0, length));
      assert(await page.isHidden("#exercise"));
    }
  }
  await visit(linkWith({ rules: "a", text: "é".repeat(5000) }).slice(0, -2));
  await after(page.reload());
  assert.match(await notice(), /^This link is damaged.*only a part of it is shown/);
  await visit(linkWith({ rules: "a", text: "a".repeat(5000) }));
  assert.match(await notice(), /does not show whether it was cut short/);
}

async function damage() {
  await visit(address);
  const text = Array.from({ length: 7000 }, (_, index) => (index * 7919) % 1_000_003).join(" 🦀").slice(0, 50_000).toWellFormed();
  await paste("text", text);
  await after(page.click("#share"));
  const link = page.url();
  const middle = link.length >> 1;
  const tails = ["", ").", ">", "%29", "?utm_source=x"].map((tail) => link + tail);
  const breaks = [" ", "%0D%0A", "%0A> "].map((stray) => link.slice(0, middle) + stray + link.slice(middle));
  for (const whole of [...tails, ...breaks, link.replace(".end", ".e nd").replace("#v2=", "#v2%3D")]) {
    await visit(whole);
    assert.deepEqual([await notice(), await page.inputValue("#text")], ["", text]);
  }
  for (const damaged of [
    ...[address.length + 4, middle, -5, -1].map((end) => link.slice(0, end)),
    `${link.slice(0, middle)}.end`,
    link.slice(0, middle) + link.slice(middle + 76),
    link.slice(0, middle) + (link[middle] === "A" ? "B" : "A") + link.slice(middle + 1),
    ...["null", "[]", '{"rules":1}'].map(packed),
  ]) {
    await after(page.goto(damaged));
    assert.match(await notice(), /^This link is damaged/, damaged.slice(-50));
    assert.deepEqual(await typed(), ["", ""]);
  }
  await shoot("damaged");
  await visit(link.replace("#v2", "#v3"));
  assert.match(await notice(), /newer playground/);
  for (const long of [linkWith({ rules: "a".repeat(100_001), text: "" }), packed(JSON.stringify({ text: "a".repeat(100_001) }))]) {
    await visit(long);
    assert.match(await notice(), /^This link is refused/);
  }
}

// A link that would expand to a gigabyte is refused after its first few kilobytes.
async function bomb() {
  const megabyte = deflateRawSync(Buffer.alloc(1 << 20, "a"), { finishFlush: constants.Z_FULL_FLUSH });
  const data = Buffer.concat([Buffer.from([0x78, 0x9c]), ...Array(1000).fill(megabyte)]);
  await visit(address);
  await page.evaluate(() => {
    const Real = DecompressionStream;
    window.fed = 0;
    window.DecompressionStream = function (format) {
      const counter = new TransformStream({ transform: (chunk, output) => ((window.fed += chunk.length), output.enqueue(chunk)) });
      return { writable: counter.writable, readable: counter.readable.pipeThrough(new Real(format)) };
    };
  });
  await page.goto(`${address}#v2=${data.toString("base64url")}.end`);
  await page.waitForSelector("text=This link is refused. It is too long.");
  const fed = await page.evaluate(() => window.fed);
  console.log(`of a link that expands to 1 GB, ${fed} of ${data.length} bytes are read`);
  assert(0 < fed && fed < 20_000);
}

async function storedAnswers() {
  for (const { fragment, right, local_storage: stored } of releasedLinks.filter((it) => it.local_storage)) {
    await visit(address);
    await page.evaluate((stored) => (localStorage.clear(), Object.assign(localStorage, stored), null), stored);
    await visit(address + fragment);
    assert.deepEqual([await page.inputValue("#rules"), await verdict()], [right, "Right."]);
  }
}

async function contents() {
  const link = await setExercise("Number = \\d+\nName = \\w+\nskip = \\s+", "Numbers and names.");
  console.log(`a link to a solution with \\d, \\w and \\s has ${link.length - address.length} characters`);
  assert(link.length < 2500);
  const json = inflateSync(Buffer.from(link.match(/#v2=(.*)\.end$/)[1], "base64url"));
  assert.deepEqual(Object.keys(JSON.parse(json)), ["task", "solution"]);
  assert(!json.includes("w+"));
}

async function firstSolutions() {
  // This one is of `ab*`.
  const parts = [1, false, [[[97, 97]], [[98, 98]]], [["", 0]], [[null, [[0, 1]]], ["Word", [[1, 1]]]]];
  await visit(linkWith({ task: "", solution: JSON.stringify(parts), rules: "a|ab+" }));
  assert.equal(await verdict(), "Right.");
  assert.match(await page.textContent("#caveats"), /holds only the solution's patterns/);
  for (const solution of ["", "[", "[".repeat(50_000)]) {
    await after(page.goto(linkWith({ solution, rules: "a" })));
    assert.match(await notice(), /^This link is damaged/);
  }
  const changed = (index, part) => JSON.stringify(parts.with(index, part));
  for (const solution of [
    "null", "1".repeat(1_000_000),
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
}

await drive("links work", async () => {
  await released();
  await storedAnswers();
  await damage();
  await bomb();
  await contents();
  await firstSolutions();
});
