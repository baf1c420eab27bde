// The user's work: what is typed, and where it came from.
//
// Each entry of the tab's history has a work of its own, which is saved at each change. So Back and
// a reload bring it again. An answer to an exercise is also kept for all tabs, and that copy wins.
//
// Beside the fields, a work may have:
// - `exercise`, with the answer that its link has `given`, and `isUnkept` if the browser refused a change
// - `warning`, about its link
// - `origin`, the name of the sample that it began as, and `sample`, the same name until the work is changed
// - `setAside`, the rules and texts that a fresh start has replaced, with the newest last
// - `isDetour`, if it began as a sample, which took the place of the work in the entry before

import { answerKey, keepAnswer, keepSample, keptAnswer, keptSample } from "./answers.js";
import { whileBusy } from "./busy.js";
import { $, announce, tell } from "./dom.js";
import { FIELDS, guard, isTooLong, refusal } from "./limits.js";
import { pageAddress, readLink } from "./link.js";
import { samples } from "./samples.js";

const BLANK = { rules: "", text: "" };
const FIRST_SAMPLE = "A calculator";

let work = { ...BLANK, task: "" };
// Where its answer is kept, if it is an exercise.
let keptAt = null;
// Is told the id of each field that changes.
let changed;

export const exercise = () => work.exercise;

// A lone half of a surrogate pair is no text.
export const inputs = () => ({ rules: work.rules.toWellFormed(), text: work.text.toWellFormed() });

// A browser limits how often the history may change, so that holds only a key while there is room.
function save() {
  const key = history.state?.key ?? `work ${Date.now()} ${Math.random()}`;
  try {
    sessionStorage.setItem(key, JSON.stringify(work));
    if (history.state?.key !== key || history.state.work) history.replaceState({ key }, "");
  } catch {
    history.replaceState({ key, work }, "");
  }
}

function saved() {
  try {
    return history.state.work ?? JSON.parse(sessionStorage.getItem(history.state.key));
  } catch {
    return null;
  }
}

async function linked(fragment) {
  const { parts = {}, warning } = await readLink(fragment);
  const long = FIELDS.find((id) => isTooLong(id, parts[id]?.length));
  if (long) return { warning: `This link is refused. ${refusal(long)}` };
  const { rules = "", text = "", task = "", solution } = parts;
  const asked = solution === undefined ? {} : { exercise: { task, solution }, given: { rules, text } };
  return { rules, text, ...asked, warning };
}

function show(next) {
  keptAt = next.exercise ? answerKey(next.exercise, next.given ?? BLANK) : null;
  // What could not be kept is newer than what was.
  const kept = keptAt && !next.isUnkept ? keptAnswer(keptAt) : null;
  work = { ...BLANK, task: "", ...next, ...kept };
  fill(work);
  $("samples").value = work.sample ?? "";
  introduce();
  save();
  changed("rules");
}

// A text area turns each line's end into a line feed, and the marks must count as it does.
function fill(values) {
  for (const id of FIELDS.filter((id) => id in values)) {
    $(id).value = values[id];
    work[id] = $(id).value;
  }
}

function introduce() {
  const [words, ...offers] = introduction();
  if (work.setAside?.length) offers.push([work.exercise ? "Bring my answer back" : "Bring my changes back", bringBack]);
  announce(words, ...offers);
  $("kept").hidden = Boolean(work.isUnkept);
}

// What to say of a work that is opened, and what to offer.
function introduction() {
  const { warning, isDetour, isUnkept, exercise, setAside } = work;
  if (isUnkept) return ["This browser does not let the page keep your answer. Copy a link to it before you close the tab."];
  const isLinkedAnswer = exercise && answerKey(exercise, BLANK) !== keptAt;
  const offers = isLinkedAnswer && keptAnswer(answerKey(exercise, BLANK)) ? [["Open my own answer", () => open({ exercise })]] : [];
  if (isDetour) offers.push(["Back to my work", () => history.back()]);
  if (setAside?.length) return [isAsGiven() ? "You have started afresh." : "Your other work is set aside, and the button swaps the two.", ...offers];
  if (warning) return [warning];
  if (isDetour && !isAsGiven()) return ["This sample has your changes.", ["Show the original", startAfresh], ...offers];
  if (isDetour) return ["You have opened a sample. Your earlier work is kept, and Back brings it again.", ...offers];
  if (!isLinkedAnswer) return [];
  return [isAsGiven() ? "This answer came with the link." : "You have changed the answer that came with this link. “Start afresh” shows it as it came.", ...offers];
}

const given = () => work.given ?? samples[work.origin] ?? BLANK;
const isAsGiven = () => work.rules === given().rules && work.text === given().text;

function edited(id) {
  if (id !== "task") {
    delete work.sample;
    $("samples").value = "";
    const wasUnkept = work.isUnkept;
    if (work.origin) keepSample(work.origin, work);
    work.isUnkept = keptAt !== null && !keepAnswer(keptAt, work);
    if (work.isUnkept || wasUnkept) introduce();
  }
  save();
  changed(id);
}

// Shows another work, in a new entry.
function open(next) {
  history.pushState(null, "", pageAddress());
  show(next);
}

// One sample takes the place of another that is unchanged, so that one Back leads past them all.
export function openSample(name) {
  const next = { ...samples[name], ...keptSample(name), origin: name, sample: name, isDetour: true };
  if (!work.sample || work.task) return open(next);
  history.replaceState(history.state, "", pageAddress());
  show(next);
}

const unlessGiven = () => (isAsGiven() ? [] : [{ rules: work.rules, text: work.text }]);

export function startAfresh() {
  if (!isAsGiven()) replace(given(), [...(work.setAside ?? []), ...unlessGiven()]);
}

// What is replaced goes to the far end, so that pressing again leads through all that is set aside.
function bringBack() {
  replace(work.setAside.at(-1), [...unlessGiven(), ...work.setAside.slice(0, -1)]);
}

function replace(fields, setAside) {
  work.setAside = setAside;
  fill(fields);
  edited("rules");
  introduce();
}

let visits = 0;
const restore = () =>
  whileBusy(async () => {
    const [visit, fragment] = [++visits, location.hash.slice(1)];
    const next = saved() ?? (fragment ? await linked(fragment) : { ...samples[FIRST_SAMPLE], origin: FIRST_SAMPLE });
    if (visit === visits) show(next);
  });

export function keepWork(onChange) {
  changed = onChange;
  for (const id of FIELDS) {
    guard(id);
    $(id).addEventListener("input", () => {
      if (isTooLong(id, $(id).value.length)) {
        $(id).value = work[id];
        return tell(refusal(id));
      }
      work[id] = $(id).value;
      edited(id);
    });
  }
  addEventListener("popstate", restore);
  // Another tab, or a later page of this one, may have changed the answer.
  addEventListener("storage", ({ key }) => keptAt && key === keptAt && show(work));
  addEventListener("pageshow", ({ persisted }) => persisted && keptAt && show(work));
  restore();
}
