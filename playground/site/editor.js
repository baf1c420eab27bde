// What lies under and beside the text of an editor: its marks, and its lines' numbers.

import { $, element } from "./dom.js";

// How many of the marks in view are drawn.
const MOST_MARKS = 2000;
// In pixels, as in the style sheet.
const LINE_HEIGHT = 22;
const CHARACTER_WIDTH = 8.4;

// Lays the marks of the lines in view under an editor's text. `draw` makes the element for a mark's text.
export function drawMarks(area, marks, draw) {
  const { value, scrollTop, scrollLeft, clientHeight, previousElementSibling: layer } = area;
  const lines = value.split("\n");
  const offset = (line) => lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, 0);
  const first = Math.max(0, Math.floor(scrollTop / LINE_HEIGHT) - 1);
  const last = Math.min(Math.ceil((scrollTop + clientHeight) / LINE_HEIGHT), lines.length);
  const end = offset(last);
  const shown = element("div");
  let at = offset(first);
  for (const mark of marks.filter((mark) => mark.end > at && mark.start < end).slice(0, MOST_MARKS)) {
    const start = Math.max(mark.start, at);
    if (start >= mark.end) continue;
    shown.append(value.slice(at, start), draw(value.slice(start, Math.min(mark.end, end)), mark));
    at = mark.end;
  }
  const top = first * LINE_HEIGHT - scrollTop;
  shown.style.translate = `${-scrollLeft}px ${top}px`;
  layer.replaceChildren(shown);
  if (area !== $("rules")) return;
  const numbers = element("div", lines.slice(first, last).map((_, index) => first + index + 1).join("\n"));
  numbers.style.translate = `0 ${top}px`;
  $("numbers").replaceChildren(numbers);
}

// Selects a stretch and scrolls to it, which a text area does not do by itself.
export function reveal(area, { start, end }) {
  area.focus({ preventScroll: true });
  area.setSelectionRange(start, end);
  const lines = area.value.slice(0, start).split("\n");
  area.scrollTop = (lines.length - 0.5) * LINE_HEIGHT - area.clientHeight / 2;
  area.scrollLeft = lines.at(-1).length * CHARACTER_WIDTH - area.clientWidth / 2;
  area.scrollIntoView({ block: "nearest" });
}
