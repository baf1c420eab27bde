// Makes an exercise for a teacher, and checks a student's answer.

import { $, copy } from "./dom.js";
import { ask } from "./library.js";
import { exercise, inputs, linkTo } from "./work.js";

export async function checkAnswer() {
  const { task, solution } = exercise() ?? {};
  $("exercise").hidden = solution === undefined;
  if (solution === undefined) return;
  const { rules } = inputs();
  const { names, isRight, verdict, refusal, failure } = await ask({ rules, solution: solution.toWellFormed() });
  $("assignment").textContent = task;
  $("names").textContent = names?.length > 1 ? `Name your rules ${names.join(", ")}.` : "";
  const unread = rules.trim() ? "The rules have a mistake." : "Write your answer under Rules.";
  $("verdict").textContent = failure ?? refusal ?? verdict ?? unread;
  $("verdict").className = isRight ? "right" : "";
}

export async function makeExercise() {
  const { dfa, mistakes, refusal, failure } = await ask({ ...inputs(), want: "exercise" });
  $("link").hidden = !dfa;
  $("link").value = dfa ? linkTo({ task: $("task").value.toWellFormed(), solution: dfa }) : "";
  if (dfa) return ($("made").textContent = (await copy($("link").value)) ? "The link is copied." : "Copy this link.");
  $("made").textContent = failure ?? (mistakes ? "The rules have a mistake." : `There is no link, since ${refusal}.`);
}
