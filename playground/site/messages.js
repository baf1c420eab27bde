// Lists what is wrong with the rules, and what may have been meant.

import { $, element } from "./dom.js";

function select({ start, end }) {
  $("rules").focus();
  $("rules").setSelectionRange(start, end);
}

// As if it were typed, so that it can be undone.
function take(offer) {
  select(offer);
  if (document.execCommand(offer.text ? "insertText" : "delete", false, offer.text)) return;
  $("rules").setRangeText(offer.text);
  $("rules").dispatchEvent(new Event("input"));
}

// Carets stand under a pattern. An unseen copy of its start indents them, whatever its characters' widths.
function withExcerpt(words) {
  const [, before, pattern, indent, carets, after] = words.match(/^(.*?)\n {2}([^\n]*)\n {2}( *)(\^+)\n?(.*)$/s) ?? [];
  if (!carets) return [words];
  const pointer = element("span", carets);
  pointer.dataset.indent = [...pattern].slice(0, indent.length).join("");
  return [before, element("pre", [pattern, "\n", pointer]), after];
}

// `rules` is the text that they are about.
export function showMessages(rules, messages, slow) {
  const button = (label, action) => element("button", label, { onclick: () => $("rules").value.toWellFormed() === rules && action() });
  const item = (message) => {
    const { isError, line, words, offers } = message;
    const offer = (it) => button(it.text ? ["Write ", element("code", it.text)] : "Remove it", () => take(it));
    const content = [button(`Line ${line}`, () => select(message)), isError ? " error: " : " note: ", ...withExcerpt(words)];
    if (offers.length) content.push(element("div", offers.map(offer), { className: "offers" }));
    return element("li", content, { className: isError ? "mistake" : "note" });
  };
  $("mistakes").replaceChildren(...messages.map(item), ...slow.map((it) => element("li", it)));
}
