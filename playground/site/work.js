// The user's work: what is typed, and the exercise that it answers.
//
// Each entry of the tab's history has a work of its own, which is saved at each change. So Back and
// a reload bring it again.

import { $, tell } from "./dom.js";

const LIMITS = { rules: 100_000, text: 100_000, task: 5_000 };
const FIELDS = Object.keys(LIMITS);
const LONGEST_LINK = 2_000_000;

let work = {};
export const exercise = () => work.exercise;

// A lone half of a surrogate pair is no text.
export const inputs = () => ({ rules: work.rules.toWellFormed(), text: work.text.toWellFormed() });

const refusal = (id) => `The page takes at most ${LIMITS[id].toLocaleString("en")} characters of ${id}.`;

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

// The work that the address holds, or else `null`. It is untrusted.
function linked() {
  if (location.hash.length > LONGEST_LINK) return { notice: "This link is too long." };
  const link = new URLSearchParams(location.hash.slice(1));
  const long = FIELDS.find((id) => link.get(id)?.length > LIMITS[id]);
  if (long) return { notice: `This link is refused. ${refusal(long)}` };
  if (!link.has("rules") && !link.has("solution")) return null;
  const exercise = link.has("solution") ? { task: link.get("task") ?? "", solution: link.get("solution") } : undefined;
  return { rules: link.get("rules") ?? "", text: link.get("text") ?? "", exercise };
}

export const linkTo = (parts) => `${location.href.split("#")[0]}#${new URLSearchParams(parts)}`;

// Calls `changed` after each edit, and `loaded` when another work is shown, with any words about it.
export function keepWork({ first, changed, loaded }) {
  const show = ({ notice, ...next }) => {
    work = { rules: "", text: "", task: "", ...next };
    FIELDS.forEach((id) => ($(id).value = work[id]));
    save();
    loaded(notice);
  };
  for (const id of FIELDS) {
    // To lay out megabytes takes a browser many seconds, so they must not get in.
    const guard = (event, added) => {
      const { value, selectionStart, selectionEnd } = $(id);
      if (!added || value.length - (selectionEnd - selectionStart) + added.length <= LIMITS[id]) return;
      event.preventDefault();
      tell(refusal(id));
    };
    $(id).addEventListener("paste", (event) => guard(event, event.clipboardData?.getData("text/plain")));
    $(id).addEventListener("beforeinput", (event) => guard(event, event.data));
    $(id).addEventListener("input", () => {
      if ($(id).value.length > LIMITS[id]) {
        $(id).value = work[id];
        return tell(refusal(id));
      }
      work[id] = $(id).value;
      save();
      changed(id);
    });
  }
  const restore = () => show(saved() ?? linked() ?? first);
  addEventListener("popstate", restore);
  restore();
  // Opens another work, in a new entry.
  return (next) => {
    history.pushState(null, "", location.href.split("#")[0]);
    show(next);
  };
}
