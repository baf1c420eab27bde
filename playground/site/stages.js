// Shows one step of a stage. The library says what is in it, and what is lit.

import { $, element, hue, withNames } from "./dom.js";

// A picture shrinks to fit its pane, but no further than this. Then it scrolls.
const LEAST_SCALE = 0.7;

// The picture that each pane holds, so that a step does not draw it again or lose its scroll.
const pictures = new WeakMap();

function drawPicture(pane, { svg, marks }) {
  if (pictures.get(pane) !== svg) {
    // The library has escaped all the user's text in it.
    const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    const { width } = picture.viewBox.baseVal;
    Object.assign(picture.style, { minWidth: `${width * LEAST_SCALE}px`, maxWidth: `${width * 1.15}px` });
    pane.replaceChildren(picture);
    pane.scrollTo(0, 0);
    pictures.set(pane, svg);
  }
  for (const part of pane.querySelectorAll("g[id]")) {
    const own = marks[part.id] ?? [];
    part.setAttribute("class", own.map((mark) => (typeof mark === "number" ? "group" : mark)).join(" "));
    part.style.setProperty("--hue", hue(own.find((mark) => typeof mark === "number") ?? 0));
  }
}

function drawTable(pane, { head, rows, lit, listsMoves }) {
  const content = (cell) => (Array.isArray(cell) ? cell.flatMap((item) => [element("span", item), " "]) : cell);
  const row = (tag, cells, className = "") => element("tr", cells.map((cell) => element(tag, content(cell))), { className });
  const body = rows.map((cells, index) => row("td", cells, index === lit ? "lit" : ""));
  const className = listsMoves ? "moves" : "";
  pane.replaceChildren(element("table", [element("thead", row("th", head)), element("tbody", body)], { className }));
  pictures.delete(pane);
}

// Scrolls the pane alone, and not the page, to the first thing that is lit.
function follow(pane) {
  const lit = pane.querySelector("tr.lit, g.lit[transform]")?.getBoundingClientRect();
  if (!lit) return;
  const view = pane.getBoundingClientRect();
  if (lit.top < view.top + 30 || lit.bottom > view.bottom) pane.scrollTop += lit.top - view.top - view.height / 2;
  const isOut = lit.left < view.left || lit.right > view.right;
  if (isOut && pictures.has(pane)) pane.scrollLeft += lit.left - view.left - view.width / 2;
}

export function showFrame({ step, count, words, tape, panes }) {
  $("count").textContent = `Step ${step + 1} of ${count}`;
  $("first").ariaDisabled = $("back").ariaDisabled = step === 0;
  $("next").ariaDisabled = $("last").ariaDisabled = step === count - 1;
  $("words").replaceChildren(...withNames(words));
  $("tape").replaceChildren(...(tape ?? []).map((text, index) => element(index === 1 ? "mark" : "span", withNames(text))));
  const figures = $("panes").children;
  while (figures.length > panes.length) figures[panes.length].remove();
  while (figures.length < panes.length) {
    $("panes").append(element("figure", [element("figcaption"), element("div", [], { className: "pane", tabIndex: 0 })]));
  }
  panes.forEach((content, index) => {
    const [caption, pane] = figures[index].children;
    caption.replaceChildren(content.title, element("small", ` ${content.note ?? ""}`));
    pane.hidden = !content.svg && !content.rows;
    if (pane.hidden) {
      pane.replaceChildren();
      pictures.delete(pane);
    }
    if (content.svg) drawPicture(pane, content);
    if (content.rows) drawTable(pane, content);
    // A wide picture gets a row to itself, and so does a caption alone.
    const width = content.svg ? pane.firstChild.viewBox.baseVal.width : 0;
    figures[index].style.flexBasis = pane.hidden ? "100%" : `${Math.max(width * 0.9, 380)}px`;
  });
  [...figures].forEach((figure) => follow(figure.lastChild));
}
