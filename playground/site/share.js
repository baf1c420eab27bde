// Copies a link to the user's own work, and says what is in it.

import { $, copy, tell } from "./dom.js";
import { linkTo } from "./link.js";
import { exercise, inputs } from "./work.js";

export async function share() {
  history.replaceState(history.state, "", await linkTo({ ...inputs(), ...exercise() }));
  const isCopied = await copy(location.href);
  const link = exercise() ? "A link to this exercise with your answer" : "A link to your rules and text";
  const caution = $("teach").open ? " It shows your patterns, and is not the link for your students." : "";
  tell(`${link} is ${isCopied ? "copied" : "in the address bar"}.${caution}`);
  if (isCopied && !$("link").hidden) $("made").textContent = "This link for your students is no longer the one that is copied.";
}
