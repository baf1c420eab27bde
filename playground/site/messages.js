// Lists what is wrong with the rules, and what may have been meant.

import { $, element, type, withNames } from "./dom.js";
import { reveal } from "./editor.js";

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
  const offer = ({ start, end, text, samples }) => {
    const take = button(text ? ["Write ", element("code", text)] : "Remove it", () => type($("rules"), start, end, text));
    const shown = samples.flatMap((sample, index) => [index ? ", " : " matches ", element("samp", withNames(sample))]);
    return element("div", [take, element("small", shown)]);
  };
  const item = (message) => {
    const { isError, line, words, offers } = message;
    const content = [button(`Line ${line}`, () => reveal($("rules"), message)), isError ? " error: " : " note: ", ...withExcerpt(words)];
    if (offers.length) content.push(element("div", offers.map(offer), { className: "offers" }));
    return element("li", content, { className: isError ? "mistake" : "note" });
  };
  $("mistakes").replaceChildren(...messages.map(item), ...slow.map((it) => element("li", it)));
}
