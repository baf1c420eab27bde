// Drives the language server with the protocol library and the text model of Visual Studio Code.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";

const command = ["run", "--quiet", "--locked", "--bin", "language_server"];
const server = spawn("cargo", command, { cwd: "..", stdio: ["pipe", "pipe", "inherit"] });
const connection = createProtocolConnection(server.stdout, server.stdin);
connection.listen();
const { capabilities } = await connection.sendRequest("initialize", { capabilities: {} });
await connection.sendNotification("initialized", {});
const { tokenTypes } = capabilities.semanticTokensProvider.legend;

// Sends a notification, and gives each diagnostic that follows as its text and its message.
async function tell(method, parameters, file) {
  const published = new Promise((resolve) =>
    connection.onNotification("textDocument/publishDiagnostics", resolve),
  );
  await connection.sendNotification(`textDocument/${method}`, parameters);
  return (await published).diagnostics.map(({ range, message }) => [file.getText(range), message]);
}

const open = (file) => {
  const { uri, languageId, version } = file;
  return tell("didOpen", { textDocument: { uri, languageId, version, text: file.getText() } }, file);
};

function edit(file, start, end, text) {
  const contentChanges = [{ range: { start: file.positionAt(start), end: file.positionAt(end) }, text }];
  TextDocument.update(file, contentChanges, file.version + 1);
  const textDocument = { uri: file.uri, version: file.version };
  return tell("didChange", { textDocument, contentChanges }, file);
}

const ask = (what, { uri }, previousResultId) =>
  connection.sendRequest(`textDocument/semanticTokens/${what}`, { textDocument: { uri }, previousResultId });

function decode(file, data) {
  const tokens = [];
  for (let at = 0, line = 0, character = 0; at < data.length; at += 5) {
    character = data[at + 1] + (data[at] === 0 ? character : 0);
    line += data[at];
    const range = { start: { line, character }, end: { line, character: character + data[at + 2] } };
    tokens.push(`${tokenTypes[data[at + 3]]} ${file.getText(range)}`);
  }
  return tokens;
}

const text = 'print "🦀\r\né{x}\\q"; /* 🦀 */ let y = 12;\r\n';
const small = TextDocument.create("file:///small", "statements", 1, text);
assert.deepEqual(await open(small), [["\\q", "no such escape"]]);
assert.deepEqual(decode(small, (await ask("full", small)).data), [
  ...["keyword print", 'string "', "string 🦀", "string é", "variable x", 'string "'],
  ...["keyword let", "variable y", "operator =", "number 12"],
]);
assert.deepEqual(await edit(small, text.indexOf("*/"), text.indexOf("*/") + 2, ""), [
  ["\\q", "no such escape"],
  ["/*", "this comment is never closed"],
]);

// After each random edit, the deltas add up to what the same text gives when it is opened afresh.
const large = TextDocument.create("file:///large", "statements", 1, text.repeat(100));
await open(large);
let { resultId, data } = await ask("full", large);
let seed = 1;
const below = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
const pieces = ["", "🦀", "\r\n", '"', "/*", "*/", "{", "while ", "7", "é"];
for (let round = 0; round < 150; round++) {
  const whole = (at) => (/^[\n\udc00-\udfff]/.test(large.getText().slice(at)) ? at + 1 : at);
  const start = whole(below(large.getText().length - 8));
  const diagnostics = await edit(large, start, whole(start + below(4)), pieces[below(pieces.length)]);
  if (below(3) === 0) continue;
  const delta = await ask("full/delta", large, resultId);
  delta.edits.forEach((change) => data.splice(change.start, change.deleteCount, ...change.data));
  resultId = delta.resultId;

  const fresh = TextDocument.create("file:///fresh", "statements", 1, large.getText());
  assert.deepEqual(diagnostics, await open(fresh));
  assert.deepEqual(data, (await ask("full", fresh)).data);
}

// A leading U+FEFF is one unit.
const marked = TextDocument.create("file:///marked", "statements", 1, "\uFEFFlet a ?");
assert.deepEqual(await open(marked), [["?", "unexpected character `?`"]]);
await edit(marked, 5, 6, "12");
assert.deepEqual(decode(marked, (await ask("full", marked)).data), ["keyword let", "number 12"]);

// An address need be no strict URI, and a text may hold half of a surrogate pair.
const halves = TextDocument.create("file:///[id]/a", "statements", 1, '"\ud83e" "🦀" a');
assert.deepEqual(await open(halves), []);
await edit(halves, 6, 7, "\udc00x");
await edit(halves, 5, 5, "\ud800");
assert.deepEqual(await edit(halves, 11, 12, "12 ?"), [["?", "unexpected character `?`"]]);
assert.equal(decode(halves, (await ask("full", halves)).data).at(-1), "number 12");

// A batch with a reversed range changes nothing.
const range = (start, end) => ({ start: marked.positionAt(start), end: marked.positionAt(end) });
await connection.sendNotification("textDocument/didChange", {
  textDocument: { uri: marked.uri, version: 9 },
  contentChanges: [{ range: range(1, 4), text: "if" }, { range: range(4, 2), text: "" }],
});
assert.deepEqual(decode(marked, (await ask("full", marked)).data), ["keyword let", "number 12"]);

await assert.rejects(ask("full", { uri: "file:///unknown" }), /is not open/);
await connection.sendRequest("shutdown");
await assert.rejects(ask("full", marked), { code: -32600 });
await connection.sendNotification("exit");
assert.deepEqual(await once(server, "exit"), [0, null]);
connection.dispose();

// Frames that no well-behaved client sends. Gives each reply's id and error code, and the status.
function converse(...contents) {
  const input = contents.map((it) => `Content-Length: ${Buffer.byteLength(it)}\r\n\r\n${it}`).join("");
  const { stdout, status } = spawnSync("cargo", command, { cwd: "..", input, encoding: "utf8" });
  const replies = stdout.split(/Content-Length: \d+\r\n\r\n/).slice(1).map((it) => JSON.parse(it));
  return [...replies.map(({ id, error }) => [id, error?.code]), status];
}

const request = (id, method, params = "{}") => `{"id":${id},"method":"${method}","params":${params}}`;
assert.deepEqual(
  converse(request(1, "x"), request(2, "initialize"), "{", request(3, "x", "1e999"), "7", '{"method":"exit"}'),
  [[1, -32002], [2, undefined], [null, -32700], [3, -32700], [null, -32600], 1],
);
console.log("the language server works");
