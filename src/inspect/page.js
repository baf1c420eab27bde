"use strict";
const $ = (id) => document.getElementById(id);
const data = JSON.parse($("data").textContent);
const MARKS = ["stamped", "live", "accepts", "dropped"];

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

// A frame for each step of a scan, and then one without a step for its verdict.
const frames = data.items.flatMap((item, index) =>
  [...item.steps, null].map((step) => ({ item, step, tokens: step ? index : index + 1 })));
const cells = data.cells.map(([, , text]) => $("tape").appendChild(element("span", text === " " ? "␣" : text)));
let current = 0;

function tell({ item, step }) {
  if (!step) {
    const what = { token: "Token", skip: "Skipped", more: "Kept", error: "Error:" }[item.kind];
    const sentence = (line) => line[0].toUpperCase() + line.slice(1) + ".";
    return [`${what} ${item.name} “${item.text}”`, [item.ending, ...item.verdict].map(sentence).join(" ")];
  }
  const lines = [step.best ? `Best so far: ${step.best[0]}, to offset ${step.best[1]}.` : "Nothing has matched yet."];
  if (step.dropped.length) {
    lines.push(`Already stamped ${step.now}, so dropped: ${step.dropped.join(", ")}.`);
  }
  const opening = `Start a token at offset ${step.at}: follow every split`;
  return [step.at === item.start ? opening : `Read “${step.read}”`, lines.join("\n")];
}

function showTape({ item, step }) {
  const at = step ? step.at : item.end;
  const best = step ? step.best?.[1] ?? 0 : item.kind === "error" ? 0 : item.end;
  data.cells.forEach(([start, end], index) => {
    const classes = cells[index].classList;
    const inside = start >= item.start;
    classes.toggle("done", !inside);
    classes.toggle("read", inside && start < at);
    classes.toggle("best", inside && end <= best);
    classes.toggle("here", Boolean(step) && inside && start < at && at <= end);
    classes.toggle("given", !step && start >= item.end && start < item.reach);
    if (start <= at && at <= end) cells[index].scrollIntoView({ block: "nearest", inline: "nearest" });
  });
}

function showStates(step) {
  const stamps = new Array(data.states).fill(0);
  let now = 0;
  for (const { step } of frames.slice(0, current + 1).filter((frame) => frame.step)) {
    now = step.now;
    step.stamped.forEach((state) => (stamps[state] = now));
  }
  const sets = MARKS.map((mark) => new Set(step?.[mark]));
  $("stamps").replaceChildren();
  stamps.forEach((stamp, state) => {
    const marks = MARKS.filter((_, index) => sets[index].has(state)).join(" ");
    $(`n${state}`).setAttribute("class", marks);
    $("stamps").appendChild(element("div", stamp, marks)).prepend(element("small", state));
  });
  $("now").textContent = `now = ${now}`;
  $("live").replaceChildren(...(step?.live ?? []).map((state) => element("span", state)));
  const focus = step && [...step.accepts, ...step.live][0];
  if (focus) $(`n${focus}`).scrollIntoView({ block: "nearest", inline: "nearest" });
}

function showTokens(count) {
  $("tokens").replaceChildren();
  for (const item of data.items.slice(0, count)) {
    const parts = [element("b", item.name), element("code", item.text), element("small", `${item.start}..${item.end}`)];
    $("tokens").appendChild(element("li", "", item.kind)).append(...parts);
  }
  $("tokens").scrollTop = $("tokens").scrollHeight;
}

function go(index) {
  current = Math.max(0, Math.min(index, frames.length - 1));
  const frame = frames[current];
  [$("headline").textContent, $("detail").textContent] = frame ? tell(frame) : ["The input is empty", ""];
  if (frame) showTape(frame);
  showStates(frame?.step);
  showTokens(frame?.tokens ?? 0);
  $("count").textContent = `${Math.min(current + 1, frames.length)} / ${frames.length}`;
  $("first").disabled = $("back").disabled = current === 0;
  $("next").disabled = $("token").disabled = current >= frames.length - 1;
}

const moves = {
  Home: () => 0,
  End: () => frames.length - 1,
  ArrowLeft: () => current - 1,
  ArrowRight: () => current + 1,
  ArrowUp: () => frames.findLastIndex((frame, index) => index < current && !frame.step),
  ArrowDown: () => Math.max(current, frames.findIndex((frame, index) => index > current && !frame.step)),
};
for (const [id, key] of Object.entries({ first: "Home", back: "ArrowLeft", next: "ArrowRight", token: "ArrowDown" })) {
  $(id).addEventListener("click", () => go(moves[key]()));
}
document.addEventListener("keydown", (event) => {
  if (!moves[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  go(moves[event.key]());
});

// The picture grows to fill its pane, and scrolls rather than shrink past reading.
function fit() {
  const [pane, picture] = [$("picture"), $("picture").querySelector("svg")];
  const { width, height } = picture.viewBox.baseVal;
  const [across, down] = [(pane.clientWidth - 48) / width, (pane.clientHeight - 4) / height];
  const scale = Math.min(Math.max(across, 0.6), Math.max(down, 0.75), 2);
  picture.setAttribute("width", width * scale);
  picture.setAttribute("height", height * scale);
}
window.addEventListener("resize", fit);
go(0);
fit();
