// The JavaScript lexer of `examples/languages` gives the tokens that acorn's parser does.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse } from "acorn";

const files = [
  "edges.js",
  "node_modules/acorn/dist/acorn.mjs",
  "node_modules/lodash/lodash.js",
  "node_modules/lodash/lodash.min.js",
  "node_modules/three/build/three.core.js",
  "node_modules/three/build/three.webgpu.js",
  "node_modules/typescript/lib/typescript.js",
];

// Acorn's parser makes a name of a keyword wherever it may be one, so both count as words.
const OURS = { PrivateName: "privateId", Number: "num", Str: "string", Regex: "regexp", TemplateText: "template" };
const kindOf = (label, text) =>
  Object.values(OURS).includes(label) ? label : /^[\p{ID_Start}$_\\](?!\{$)/u.test(text) ? "word" : "sign";

function theirs(source) {
  const tokens = [];
  const onToken = ({ type, start, end }) => {
    const text = source.slice(start, end);
    if (text !== "") tokens.push(`${kindOf(type.label, text)} ${text}`);
  };
  parse(source, { ecmaVersion: "latest", sourceType: "module", onToken });
  return tokens;
}

const ESCAPES = { n: "\n", r: "\r", t: "\t", 0: "\0" };
const unescape = (quoted) =>
  quoted
    .slice(1, -1)
    .replace(/\\(?:u\{(\w+)\}|(.))/g, (_, code, char) => (code ? String.fromCodePoint(parseInt(code, 16)) : (ESCAPES[char] ?? char)));

function ours(file) {
  const command = ["run", "--quiet", "--release", "--example", "languages", "--", file];
  const lines = execFileSync("cargo", command, { encoding: "utf8", maxBuffer: 1 << 30 }).trimEnd().split("\n");
  let last;
  return lines.map((line) => {
    const [, variant, quoted] = line.split("\t");
    const [text, isAfterDot] = [unescape(quoted), /Dot$/.test(last)];
    const kind = kindOf(OURS[variant], text);
    assert.ok(!isAfterDot || kind !== "word" || variant === "Name", line);
    last = variant;
    return `${kind} ${text}`;
  });
}

for (const file of files) {
  const [found, expected] = [ours(file), theirs(readFileSync(file, "utf8"))];
  const at = expected.findIndex((token, index) => token !== found[index]);
  const around = (tokens) => tokens.slice(Math.max(at - 5, 0), at + 2);
  if (at >= 0) assert.deepEqual(around(found), around(expected), `${file}: ${around(found)} for ${around(expected)}`);
  assert.equal(found.length, expected.length, file);
  console.log(`${file}: ${found.length} tokens are acorn's`);
}
