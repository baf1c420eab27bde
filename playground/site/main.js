// The page: its editors, its list of tokens, and the view below them.

import { whileBusy } from "./busy.js";
import { $, element, hue, tell, withNames } from "./dom.js";
import { drawMarks } from "./editor.js";
import { checkAnswer, clearVerdict, makeExercise } from "./exercise.js";
import { ask } from "./library.js";
import { showMessages } from "./messages.js";
import { samples } from "./samples.js";
import { share } from "./share.js";
import { showFrame } from "./stages.js";
import { inputs, keepWork, openSample, startAfresh } from "./work.js";

// How many tokens are listed at a time.
const PAGE = 50;

let tokens = [];
let hues = new Map();
let picked = null;
let page = 0;

// The step of a stage that is shown, or `null` for the last, and how many it has.
let step = null;
let stepCount = 1;

// The marks of each editor, in order.
const marks = { rules: [], text: [] };

const underlay = (id) => drawMarks($(id), marks[id], (text, mark) => marked("span", text, mark));

function marked(tag, textContent, mark) {
  const { name, error } = mark;
  const made = document.createElement(tag);
  made.textContent = textContent;
  made.className = error ? "mark error" : "mark";
  made.classList.toggle("picked", mark === tokens[picked]);
  if (!error) made.style.setProperty("--hue", hues.get(name) ?? 200);
  return made;
}

function showList() {
  const row = (token, index) => {
    const kind = Object.assign(marked("button", token.name, token), { onclick: () => pick(page * PAGE + index) });
    const text = [...withNames(token.text), ...(token.error ? [element("small", token.error)] : [])];
    return element("tr", [kind, text, token.span, token.location].map((it) => element("td", it)));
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

async function lex() {
  const request = inputs();
  const answer = await ask(request);
  const token = ([name, error, from, to, start, end, location, text]) => ({ name, error, span: `${from}..${to}`, start, end, location, text });
  tokens = (answer.tokens ?? []).map(token);
  const names = [...new Set(answer.names)];
  hues = new Map(names.map((name, index) => [name, hue(index)]));
  picked = null;
  marks.text = tokens;
  underlay("text");
  turnTo(0);
  const messages = answer.messages ?? [];
  marks.rules = messages.map(({ start, end, isError }) => ({ start, end, error: isError })).sort((a, b) => a.start - b.start);
  underlay("rules");
  showMessages(request.rules, messages, answer.slow?.slice(0, PAGE) ?? []);
  $("callbacks").classList.toggle("stressed", Boolean(answer.hasCallbacks));
  if (answer.parts) {
    const chosen = $("part").value;
    const parts = [...new Set(answer.parts)].map((part) => new Option(part, part, false, part === chosen));
    $("part").replaceChildren(new Option("all rules", ""), ...parts);
  }
  const errors = tokens.filter(({ error }) => error).length;
  const counts = `Tokens: ${tokens.length - errors}. Errors: ${errors}.`;
  tell(answer.failure ?? answer.unread ?? counts);
  want("check");
  answer.tokens ? want("view") : showView([]);
}

// Shows these elements, or else a stage.
function showView(content) {
  $("stage").hidden = Boolean(content);
  $("view").replaceChildren(...(content ?? []));
}

const chosenView = () => document.querySelector("input[name=view]:checked").value;

async function view() {
  const kind = chosenView();
  $("of").hidden = kind === "why";
  $("run-on").hidden = kind !== "run";
  if (kind === "why" && picked === null) {
    return showView([element("p", "Pick a token to see why its rule won, step by step.")]);
  }
  const answer = await ask({ ...inputs(), want: kind, index: picked, part: $("part").value, on: $("on").value, step });
  const refusal = answer.refusal && `There is no DFA to show, since ${answer.refusal}. Pick another rule.`;
  const trouble = answer.failure ?? refusal ?? answer.unread;
  if (trouble) return showView([element("p", trouble)]);
  if (answer.page) {
    const lines = answer.verdict?.length === 0 ? ["It is given at the end of the input."] : answer.verdict ?? [];
    const stepper = element("iframe", [], { title: "The stepper", sandbox: "allow-scripts", srcdoc: answer.page });
    return showView([...lines.map((line) => element("p", line)), stepper]);
  }
  showView(answer.panes ? null : []);
  stepCount = answer.count ?? 1;
  if (answer.panes) showFrame(answer);
}

function goTo(move) {
  const last = stepCount - 1;
  step = Math.max(0, Math.min(move(Math.min(step ?? last, last)), last));
  want("view");
}

// A construction opens on its result, and a run at its start.
const rewind = () => (step = chosenView() === "run" ? 0 : null);

// Whatever is asked for while the worker is busy is done once, afterwards, in this order.
const jobs = { lex, check: checkAnswer, view, exercise: makeExercise };
const wanted = new Set();
let isBusy = false;
function want(job) {
  wanted.add(job);
  if (isBusy) return;
  isBusy = true;
  whileBusy(async () => {
    try {
      while (wanted.size) await jobs[Object.keys(jobs).find((job) => wanted.delete(job))]();
    } finally {
      isBusy = false;
    }
  });
}

function changed(id) {
  $("link").hidden = true;
  $("made").textContent = "";
  if (id === "task") return;
  if (id === "rules") clearVerdict();
  rewind();
  want("lex");
}

$("samples").append(...Object.keys(samples).map((name) => new Option(name)));
keepWork(changed);

for (const id of ["rules", "text"]) $(id).onscroll = () => underlay(id);
$("samples").onchange = ({ target }) => target.value && openSample(target.value);
$("views").onchange = ({ target }) => {
  if (target !== $("on")) rewind();
  want("view");
};
const moves = { first: () => 0, back: (at) => at - 1, next: (at) => at + 1, last: () => Infinity };
const keys = { Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last };
for (const [id, move] of Object.entries(moves)) $(id).onclick = () => goTo(move);
$("steps").onkeydown = (event) => {
  if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  goTo(keys[event.key]);
};
$("earlier").onclick = () => turnTo(page - 1);
$("later").onclick = () => turnTo(page + 1);
$("explain").onclick = () => {
  const index = tokens.findIndex(({ end }) => end > $("text").selectionStart);
  if (tokens.length) pick(index < 0 ? tokens.length - 1 : index);
};
$("make").onclick = () => want("exercise");
$("share").onclick = () => whileBusy(share);
$("afresh").onclick = startAfresh;
