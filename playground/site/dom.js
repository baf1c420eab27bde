// All that the user types, or a link holds, is set only as text.

export const $ = (id) => document.getElementById(id);

export function element(tag, content = [], properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...[content].flat());
  return made;
}

export const tell = (words) => ($("status").textContent = words);

// Words that stay until another work is opened, with a button's label and action. Or else none.
export function announce(words, [label, onclick] = []) {
  $("notice").replaceChildren(...(words ? [words] : []), ...(label ? [" ", element("button", label, { onclick })] : []));
}

// Neighbours get colours that are far apart.
export const hue = (index) => 30 + ((index * 115) % 300);

// Says whether it could.
export const copy = async (text) => (await navigator.clipboard?.writeText(text).then(() => true, () => false)) ?? false;
