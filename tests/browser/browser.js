// Starts headless Chromium. `CHROMIUM` names it, if it is not `chromium` on the PATH.

import assert from "node:assert/strict";
import { existsSync, mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
// Screenshots go here.
export const folder = join(root, "target/browser");
mkdirSync(folder, { recursive: true });

export function launch() {
  const executablePath = process.env.CHROMIUM
    ?? process.env.PATH.split(delimiter).map((path) => join(path, "chromium")).find(existsSync);
  assert(executablePath, "chromium is not on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
