// Keeps the answer to each exercise, for all tabs and across restarts.

// An exercise's link and each link to an answer have a place of their own, so none overwrites another.
export function answerKey({ task, solution }, { rules, text }) {
  const link = JSON.stringify([task, solution, rules, text]);
  // FNV-1a. The browser's own hashes need HTTPS, which a course's host may lack.
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(link)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return `lexgen answer ${hash.toString(16)}`;
}

// Says whether it could.
export function keepAnswer(key, { rules, text }) {
  try {
    localStorage.setItem(key, JSON.stringify({ rules, text }));
    return true;
  } catch {
    return false;
  }
}

export function keptAnswer(key) {
  try {
    const { rules, text } = JSON.parse(localStorage.getItem(key));
    return typeof rules === "string" && typeof text === "string" ? { rules, text } : null;
  } catch {
    return null;
  }
}
