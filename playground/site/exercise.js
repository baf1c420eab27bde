// Makes an exercise for a teacher, and checks a student's answer.

import { $, copy, type, withNames } from "./dom.js";
import { ask } from "./library.js";
import { linkTo } from "./link.js";
import { exercise, inputs } from "./work.js";

// A verdict must never stand beside an answer that it is not about.
export function clearVerdict() {
  $("verdict").textContent = $("caveats").textContent = "";
  $("try").hidden = true;
}

export async function checkAnswer() {
  const { task, solution } = exercise() ?? {};
  $("exercise").hidden = solution === undefined;
  if (solution === undefined) return;
  const { rules } = inputs();
  const { names, isRight, verdict, text, caveats, refusal, failure } = await ask({ rules, solution: solution.toWellFormed() });
  // Any change in the meantime has asked for another check.
  if (rules !== inputs().rules || solution !== exercise()?.solution) return;
  $("assignment").textContent = task;
  $("names").textContent = names?.length > 1 ? `Name your rules ${names.join(", ")}.` : "";
  const unread = rules.trim() ? "The rules have a mistake." : "Write your answer under Rules.";
  $("verdict").replaceChildren(...withNames(failure ?? refusal ?? verdict ?? unread));
  $("verdict").className = isRight ? "right" : "";
  $("caveats").textContent = caveats?.join(" ") ?? "";
  $("try").hidden = typeof text !== "string";
  $("try").onclick = () => type($("text"), 0, $("text").value.length, text);
}

export async function makeExercise() {
  const { solution, caveats, unread, refusal, failure } = await ask({ ...inputs(), want: "exercise" });
  $("link").value = solution ? await linkTo({ task: $("task").value.toWellFormed(), solution }) : "";
  $("link").hidden = !solution;
  if (!solution) return ($("made").textContent = failure ?? unread ?? `There is no link, since ${refusal}.`);
  const copied = (await copy($("link").value)) ? "The exercise's link is copied." : "Copy the exercise's link.";
  $("made").textContent = [copied, "It is for your students, and does not hold your patterns.", ...caveats].join(" ");
}
