// All that the user types, or a link holds, is set only as text.

export const $ = (id) => document.getElementById(id);

export function element(tag, content = [], properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...[content].flat());
  return made;
}

export const tell = (words) => ($("status").textContent = words);

// Shows words that stay until another work is opened. Each offer is a button's label and its action.
export function announce(words, ...offers) {
  const buttons = offers.flatMap(([label, onclick]) => [" ", element("button", label, { onclick })]);
  $("notice").replaceChildren(...(words ? [words] : []), ...buttons);
}

// The library names what cannot be seen in angle brackets, as in `⟨tab⟩`. This sets each such name apart.
export const withNames = (words) => words.split(/(⟨[^⟩]*⟩)/).map((part, index) => (index % 2 ? element("span", part, { className: "unseen" }) : part));

// Replaces a stretch of a text area as if it were typed, so that the change can be undone.
export function type(area, start, end, text) {
  const value = area.value.slice(0, start) + text + area.value.slice(end);
  area.focus();
  area.setSelectionRange(start, end);
  if (value !== area.value) document.execCommand(text ? "insertText" : "delete", false, text);
  if (value === area.value) return;
  area.value = value;
  area.dispatchEvent(new Event("input"));
}

// Neighbours get colours that are far apart.
export const hue = (index) => 30 + ((index * 115) % 300);

// Says whether it could.
export const copy = async (text) => (await navigator.clipboard?.writeText(text).then(() => true, () => false)) ?? false;
