// Keeps the answer to each exercise, for all tabs and across restarts, and the changes to each sample, for one tab.

// An exercise's link and each link to an answer have a place of their own, so none overwrites another.
export function answerKey({ task, solution }, { rules, text }) {
  const link = JSON.stringify([task, solution, rules, text]);
  // FNV-1a. The browser's own hashes need HTTPS, which a course's host may lack.
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(link)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return `lexgen answer ${hash.toString(16)}`;
}

export const keepAnswer = (key, answer) => keep("localStorage", key, answer);
export const keptAnswer = (key) => kept("localStorage", key);
export const keepSample = (name, changed) => keep("sessionStorage", `sample ${name}`, changed);
export const keptSample = (name) => kept("sessionStorage", `sample ${name}`);

// Says whether it could. The storage goes by name, since a browser that denies it throws on the first touch.
function keep(storage, key, { rules, text }) {
  try {
    window[storage].setItem(key, JSON.stringify({ rules, text }));
    return true;
  } catch {
    return false;
  }
}

function kept(storage, key) {
  try {
    const { rules, text } = JSON.parse(window[storage].getItem(key));
    return typeof rules === "string" && typeof text === "string" ? { rules, text } : null;
  } catch {
    return null;
  }
}
