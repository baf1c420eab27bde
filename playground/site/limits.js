// How much may be typed. To lay out megabytes takes a browser many seconds, so they must not get in.

import { $, tell } from "./dom.js";

const LIMITS = { rules: 100_000, text: 100_000, task: 5_000 };
export const FIELDS = Object.keys(LIMITS);

export const isTooLong = (id, length) => length > LIMITS[id];
export const refusal = (id) => `The page takes at most ${LIMITS[id].toLocaleString("en")} characters of ${id}.`;

// Stops what is too long before it gets into a field, where the browser says what is coming.
export function guard(id) {
  const stop = (event, added) => {
    const { value, selectionStart, selectionEnd } = $(id);
    if (!added || !isTooLong(id, value.length - (selectionEnd - selectionStart) + added.length)) return;
    event.preventDefault();
    tell(refusal(id));
  };
  $(id).addEventListener("paste", (event) => stop(event, event.clipboardData?.getData("text/plain")));
  $(id).addEventListener("beforeinput", (event) => stop(event, event.data));
}
