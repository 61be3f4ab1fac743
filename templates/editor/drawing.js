// The server's drawing: putting it in, marking words in it, and finding where they are.

import { part } from "./dom.js";

/** @import { Sitting } from "./sitting.js" */

const SVG = "http://www.w3.org/2000/svg";
/** How much a short pair is enlarged, which makes its labels easier to hit. */
const ZOOM = 1.2;

/** What opens a box when it is clicked. */
const PARTS = /** @type {const} */ (["tag", "relation", "lemma", "features"]);
const LABELS = `:is(.${PARTS.join(", .")})[data-word]`;

const frame = part("drawing");
let drawn = "";

export function room() {
  return frame.clientWidth;
}

/** @param {Sitting} sitting */
export function draw({ sentence, word, aim, followed, matched }) {
  if (!sentence) return;
  if (sentence.svg !== drawn) {
    drawn = sentence.svg;
    const svg = new DOMParser().parseFromString(drawn, "image/svg+xml").documentElement;
    frame.replaceChildren(svg);
    // The stylesheet keeps it within the frame. A folded pair is tall enough as it is.
    const zoom = sentence.folds.length > 0 ? 1 : ZOOM;
    svg.style.width = `${zoom * Number(svg.getAttribute("width"))}px`;
  }
  frame.classList.toggle("aiming", aim !== null);
  frame.querySelector(".preview")?.remove();
  for (const [index, hotspot] of hotspots().entries()) {
    hotspot.classList.toggle("selected", index === word);
    hotspot.classList.toggle("matched", matched.includes(index));
    hotspot.classList.toggle("aimed", index === aim && index !== word);
  }
  for (const label of frame.querySelectorAll(LABELS)) {
    const at = Number(label.getAttribute("data-word"));
    const isOf = (/** @type {string} */ cell) => label.classList.contains(cell);
    const hasFollowed = followed.some((it) => it.word === at && isOf(it.cell));
    label.classList.toggle("followed", hasFollowed);
    if (sentence.words[at]?.doubts.some(isOf)) label.classList.add("doubtful");
  }
  if (aim !== null && aim !== word) preview(aim, word);
}

/** Scrolls a word into view. @param {number} word */
export function reveal(word) {
  outline(word)?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** Where a word is in the window. @param {number} word */
export function boxOf(word) {
  return outline(word)?.getBoundingClientRect() ?? new DOMRect();
}

/**
 * The word of the target that an event is aimed at, and which of its parts.
 * @param {Event} event
 * @returns {?{word: number, part: "word" | typeof PARTS[number]}}
 */
export function targetOf({ target }) {
  if (!(target instanceof SVGElement)) return null;
  for (const part of PARTS) {
    if (target.matches(`.${part}[data-word]`)) return { word: Number(target.dataset.word), part };
  }
  const word = hotspots().findIndex((hotspot) => hotspot.contains(target));
  return word < 0 ? null : { word, part: "word" };
}

/**
 * The nearest word on the line above or below, or else the word itself.
 * @param {number} word
 * @param {1 | -1} downwards
 */
export function acrossLines(word, downwards) {
  const from = boxOf(word);
  let nearest = { word, distance: Infinity };
  for (const other of hotspots().keys()) {
    const to = boxOf(other);
    const drop = (to.y - from.y) * downwards;
    const distance = 1000 * drop + Math.abs(middle(to) - middle(from));
    if (drop > 1 && distance < nearest.distance) nearest = { word: other, distance };
  }
  return nearest.word;
}

function hotspots() {
  return [...frame.querySelectorAll(".hotspot[data-side=target]")];
}

/** @param {number} word */
function outline(word) {
  return /** @type {?SVGPathElement} */ (hotspots()[word]?.querySelector(".outline") ?? null);
}

/** @param {DOMRect} box */
function middle(box) {
  return box.x + box.width / 2;
}

/** Sketches the arc that would be made. @param {number} head @param {number} word */
function preview(head, word) {
  const [from, to] = [outline(head)?.getBBox(), outline(word)?.getBBox()];
  if (!from || !to) return;
  const [start, end] = [middle(from), middle(to)];
  const top = Math.min(from.y, to.y) - Math.min(40 + Math.abs(end - start) / 6, 100);
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("class", "preview");
  path.setAttribute(
    "d",
    `M${start} ${from.y - 5}C${start} ${top} ${end} ${top} ${end} ${to.y - 6}m-4 -6l4 6l4 -6`,
  );
  frame.firstElementChild?.append(path);
}
