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

export function program(variable, ...names) {
  const paths = names.flatMap((name) => process.env.PATH.split(delimiter).map((path) => join(path, name)));
  const found = process.env[variable] ?? paths.find(existsSync);
  assert(found, `${names[0]} is not on the PATH`);
  return found;
}

const options = () => ({ executablePath: program("CHROMIUM", "chromium"), args: ["--disable-gpu", "--disable-quic"] });
export const launch = () => chromium.launch(options());
// With a profile, which outlasts it.
export const launchIn = (profile) => chromium.launchPersistentContext(profile, options());
