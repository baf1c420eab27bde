// Runs a test that was built for WASI. It may read the checkout and the folder `shared` beside it.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const above = fileURLToPath(new URL("../../..", import.meta.url));
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens: { [above]: above } });
const imports = { wasi_snapshot_preview1: wasi.wasiImport };
process.exitCode = wasi.start((await WebAssembly.instantiate(readFileSync(args[0]), imports)).instance);
