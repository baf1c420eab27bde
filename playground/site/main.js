// The page. All that the user types, or a link holds, is set only as text.

import { ask } from "./library.js";
import { samples } from "./samples.js";

const LIMITS = { rules: 100_000, text: 100_000 };
// How many tokens are listed at a time, and how many in view are coloured.
const PAGE = 50;
const COLOURED = 2000;
// In pixels, as in the style sheet.
const LINE_HEIGHT = 22;

const $ = (id) => document.getElementById(id);
let tokens = [];
let hues = new Map();
let picked = null;
let page = 0;

function element(tag, content = [], properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...[content].flat());
  return made;
}

// The marks of each editor, in order.
const marks = { rules: [], text: [] };

// Lays the marks of the lines in view under an editor's text.
function underlay(id) {
  const { value, scrollTop, scrollLeft, clientHeight, previousElementSibling: layer } = $(id);
  const lines = value.split("\n");
  const offset = (line) => lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, 0);
  const first = Math.max(0, Math.floor(scrollTop / LINE_HEIGHT) - 1);
  const end = offset(Math.ceil((scrollTop + clientHeight) / LINE_HEIGHT));
  const shown = element("div");
  let at = offset(first);
  for (const mark of marks[id].filter((mark) => mark.end > at && mark.start < end).slice(0, COLOURED)) {
    const start = Math.max(mark.start, at);
    if (start >= mark.end) continue;
    shown.append(value.slice(at, start), marked("span", value.slice(start, Math.min(mark.end, end)), mark));
    at = mark.end;
  }
  shown.style.translate = `${-scrollLeft}px ${first * LINE_HEIGHT - scrollTop}px`;
  layer.replaceChildren(shown);
}

function marked(tag, textContent, mark) {
  const { name, error } = mark;
  const made = document.createElement(tag);
  made.textContent = textContent;
  made.className = error ? "mark error" : "mark";
  made.classList.toggle("picked", mark === tokens[picked]);
  if (!error) made.style.setProperty("--hue", hues.get(name) ?? 200);
  return made;
}

function select(id, { start, end }) {
  $(id).focus();
  $(id).setSelectionRange(start, end);
}

function showMistakes(mistakes, slow) {
  marks.rules = mistakes.map((it) => ({ ...it, error: true })).sort((a, b) => a.start - b.start);
  underlay("rules");
  const item = (mistake) => {
    const place = element("button", `Line ${mistake.line}`, { onclick: () => select("rules", mistake) });
    return element("li", [place, ` error: ${mistake.words}`], { className: "mistake" });
  };
  $("mistakes").replaceChildren(...mistakes.slice(0, PAGE).map(item), ...slow.slice(0, PAGE).map((it) => element("li", it)));
}

function showList() {
  const row = (token, index) => {
    const kind = Object.assign(marked("button", token.name, token), { onclick: () => pick(page * PAGE + index) });
    const text = $("text").value.slice(token.start, Math.min(token.end, token.start + 60)).replaceAll("\n", "\\n");
    return element("tr", [kind, token.error ?? text, token.span, token.location].map((it) => element("td", it)));
  };
  $("tokens").replaceChildren(...tokens.slice(page * PAGE, (page + 1) * PAGE).map(row));
  $("pages").hidden = tokens.length <= PAGE;
  $("earlier").disabled = page === 0;
  $("later").disabled = (page + 1) * PAGE >= tokens.length;
}

function pick(index) {
  picked = index;
  if (page !== Math.floor(index / PAGE)) turnTo(Math.floor(index / PAGE));
  document.querySelectorAll(".picked").forEach((node) => node.classList.remove("picked"));
  $("tokens").children[index % PAGE].querySelector("button").classList.add("picked");
  underlay("text");
  document.querySelector("input[value=why]").checked = true;
  want("view");
}

function turnTo(number) {
  page = number;
  showList();
}

// A lone half of a surrogate pair is no text.
const inputs = () => ({ rules: $("rules").value.toWellFormed(), text: $("text").value.toWellFormed() });

async function lex() {
  const long = Object.keys(LIMITS).find((id) => $(id).value.length > LIMITS[id]);
  const failure = long && `The page takes at most ${LIMITS[long].toLocaleString("en")} characters of ${long}.`;
  const answer = failure ? { failure } : await ask(inputs());
  const token = ([name, error, from, to, start, end, location]) => ({ name, error, span: `${from}..${to}`, start, end, location });
  tokens = (answer.tokens ?? []).map(token);
  const names = [...new Set(answer.names)];
  hues = new Map(names.map((name, index) => [name, 30 + ((index * 115) % 300)]));
  picked = null;
  marks.text = tokens;
  underlay("text");
  turnTo(0);
  showMistakes(answer.mistakes ?? [], answer.slow ?? []);
  $("callbacks").classList.toggle("stressed", Boolean(answer.hasCallbacks));
  const rule = $("rule").value;
  $("rule").replaceChildren(new Option("all rules", ""), ...names.map((name) => new Option(name, name, false, name === rule)));
  const errors = tokens.filter(({ error }) => error).length;
  const counts = `Tokens: ${tokens.length - errors}. Errors: ${errors}.`;
  $("status").textContent = answer.failure ?? (answer.mistakes ? "The rules have a mistake." : counts);
  answer.tokens ? want("view") : $("view").replaceChildren();
}

const views = {
  why: ({ verdict, page }) => [
    ...(verdict?.length ? verdict : ["It is given at the end of the input."]).map((line) => element("p", line)),
    element("iframe", [], { title: "The stepper", sandbox: "allow-scripts", srcdoc: page }),
  ],
  nfa: ({ svg }) => {
    const src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    return [element("img", [], { src, alt: "The NFA", onload: () => URL.revokeObjectURL(src) })];
  },
  table: ({ rows, count }) => {
    const row = (tag) => (cells) => element("tr", cells.map((cell) => element(tag, cell)));
    const note = rows.length < count ? `The first ${rows.length} of ${count} rows.` : `Rows: ${count}.`;
    return [element("p", note), element("table", [row("th")(["Row", "Accepts", "Steps"]), ...rows.map(row("td"))])];
  },
};

async function view() {
  const kind = document.querySelector("input[name=view]:checked").value;
  $("of").hidden = kind === "why";
  if (kind === "why" && picked === null) {
    return $("view").replaceChildren(element("p", "Pick a token to see why its rule won, step by step."));
  }
  const answer = await ask({ ...inputs(), want: kind, index: picked, rule: $("rule").value || null });
  const trouble = answer.failure ?? (answer.mistakes && "The rules have a mistake.");
  $("view").replaceChildren(...(trouble ? [element("p", trouble)] : views[kind](answer)));
}

// Whatever is asked for while the worker is busy is done once, afterwards.
const wanted = new Set();
let isBusy = false;
async function want(job) {
  wanted.add(job);
  if (isBusy) return;
  document.body.ariaBusy = isBusy = true;
  try {
    while (wanted.size) await (wanted.delete("lex") ? lex() : wanted.delete("view") && view());
  } finally {
    document.body.ariaBusy = isBusy = false;
  }
}

function load({ rules, text }) {
  [$("rules").value, $("text").value] = [rules, text];
  want("lex");
}

function loadLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  load(link.has("rules") ? { rules: link.get("rules"), text: link.get("text") ?? "" } : samples["A calculator"]);
}

for (const id of ["rules", "text"]) {
  $(id).oninput = () => want("lex");
  $(id).onscroll = () => underlay(id);
}
$("samples").append(...Object.keys(samples).map((name) => new Option(name)));
$("samples").onchange = ({ target }) => target.value && load(samples[target.value]);
$("inside").onchange = () => want("view");
$("earlier").onclick = () => turnTo(page - 1);
$("later").onclick = () => turnTo(page + 1);
$("explain").onclick = () => {
  const index = tokens.findIndex(({ end }) => end > $("text").selectionStart);
  if (tokens.length) pick(index < 0 ? tokens.length - 1 : index);
};
$("share").onclick = async () => {
  history.replaceState(null, "", `#${new URLSearchParams(inputs())}`);
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  $("status").textContent = isCopied ? "The link is copied." : "The link is in the address bar.";
};
window.onhashchange = loadLink;
loadLink();
