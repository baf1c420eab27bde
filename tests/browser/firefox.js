// An exercise in headless Firefox. `FIREFOX` names it, if it is not `firefox-esr` or `firefox` on the
// PATH. Playwright needs a Firefox of its own, so Puppeteer drives this one.

import assert from "node:assert/strict";
import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { folder, program } from "./browser.js";
import { releasedLinks } from "./released.js";
import { address, server } from "./server.js";

const userDataDir = await mkdtemp(join(folder, "profile-"));
const trouble = [];

// Starts the browser, always with one profile. `steps` gets a function that opens a link in a new tab.
async function inFirefox(steps) {
  const executablePath = program("FIREFOX", "firefox-esr", "firefox");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, userDataDir, defaultViewport: { width: 1500, height: 1000 } });
  try {
    return await steps(async (link) => tab(await browser.newPage(), link));
  } finally {
    await browser.close();
  }
}

async function tab(page, link) {
  page.on("pageerror", (error) => trouble.push(error.message));
  const after = async (action) => (await action, page.waitForSelector("body[aria-busy=false]"));
  await after(page.goto(link));
  return {
    page,
    read: (id) => page.$eval(`#${id}`, (node) => node.value ?? node.textContent),
    click: (selector) => after(page.click(selector)),
    async type(id, text) {
      await page.$eval(`#${id}`, (area) => (area.focus(), area.select()));
      await after(page.keyboard.type(text));
    },
  };
}

try {
  const answer = "Int = [0-9]+\nName = [a-z]+\nskip = [ ]";
  const link = await inFirefox(async (open) => {
    const teacher = await open(address);
    await teacher.type("rules", `${answer}+`);
    await teacher.click("#teach summary");
    await teacher.type("task", "Numbers and names.");
    await teacher.click("#make");
    const link = await teacher.read("link");

    const student = await open(link);
    assert.deepEqual([await student.read("assignment"), await student.read("mistakes")], ["Numbers and names.", ""]);
    await student.type("rules", answer.replace("Int", "skip"));
    assert.equal(await student.read("verdict"), "Not yet. “0” should be Int, but your rules skip it.");
    await student.type("rules", answer.replace("[0-9]+", '"[0-9]+"'));
    await student.page.screenshot({ path: join(folder, "firefox.png") });
    await student.click("#mistakes .offers button");
    assert.equal(await student.read("verdict"), "Right.");
    await student.page.close();
    assert.equal(await (await open(link)).read("rules"), answer);
    for (const damaged of [link.slice(0, -20), `${link.slice(0, -6)}.end`]) {
      assert.match(await (await open(damaged)).read("notice"), /^This link is damaged/);
    }
    return link;
  });

  await inFirefox(async (open) => {
    const student = await open(link);
    assert.deepEqual([await student.read("rules"), await student.read("verdict")], [answer, "Right."]);
    await student.click("#afresh");
    assert.equal(await (await open(link)).read("rules"), "");

    for (const { fragment, rules, text, right } of releasedLinks) {
      const visitor = await open(address + fragment);
      if (rules) {
        assert.deepEqual([await visitor.read("rules"), await visitor.read("text")], [rules, text]);
      } else {
        await visitor.type("rules", right);
        assert.equal(await visitor.read("verdict"), "Right.");
      }
    }
  });
  assert.deepEqual(trouble, []);
  console.log("an exercise works in Firefox");
} finally {
  server.close();
  await rm(userDataDir, { recursive: true });
}
