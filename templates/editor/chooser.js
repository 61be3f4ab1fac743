// The box under a word, in which a name is chosen or a text is typed.

import { make, part } from "./dom.js";
import { boxOf } from "./drawing.js";

/** @import { Option, Question } from "./questions.js" */
/** @import { Edit } from "./server.js" */

/**
 * @typedef {object} Occasion
 * @property {number} word
 * @property {string} typed What has been typed already, if anything.
 * @property {(edit: Edit, typed: string) => void} answered
 */

const box = part("chooser");
const field = /** @type {HTMLInputElement} */ (part("typed"));
const list = part("options");

/** @type {?(Question & Occasion)} */
let question = null;
/** @type {Option[]} */
let options = [];
/** The option that Enter takes; -1 for none. */
let marked = -1;
/** Whether the person has put anything in the box. */
let isTouched = false;

/** @param {Question} asked @param {Occasion} occasion */
export function ask(asked, occasion) {
  question = { ...asked, ...occasion };
  part("question").textContent = asked.title;
  part("hint").textContent = asked.hint ?? "";
  field.value = occasion.typed || asked.text;
  isTouched = occasion.typed !== "";
  field.placeholder = asked.placeholder ?? "";
  box.hidden = false;
  filter();
  place();
  field.focus({ preventScroll: true });
  field.setSelectionRange(occasion.typed.length, field.value.length);
}

export function close() {
  question = null;
  field.blur();
  box.hidden = true;
}

/** Keeps the box under its word, where it hides none of the arcs. */
export function place() {
  if (!question) return;
  const word = boxOf(question.word);
  const furthest = document.documentElement.clientWidth - box.offsetWidth - 8;
  const left = Math.max(8, Math.min(word.x + (word.width - box.offsetWidth) / 2, furthest));
  box.style.left = `${scrollX + left}px`;
  box.style.top = `${scrollY + word.bottom + 8}px`;
  box.scrollIntoView({ block: "nearest" });
}

/** While the box is open, keys are its own, wherever the focus was. @param {KeyboardEvent} event */
export function takeKey(event) {
  if (!question) return false;
  field.focus({ preventScroll: true });
  // An input method has its own use for Enter and the arrows.
  if (event.isComposing) return true;
  if (["ArrowLeft", "ArrowRight"].includes(event.key) && !question.edit && !field.value) {
    // The key goes on to move the selection.
    close();
    return false;
  }
  if (event.key === "Enter") confirm();
  else if (event.key === "ArrowDown") mark(Math.min(marked + 1, options.length - 1));
  else if (event.key === "ArrowUp") mark(Math.max(marked - 1, 0));
  else if (event.key !== "Tab") return true;
  event.preventDefault();
  return true;
}

function filter() {
  options = question?.options(field.value) ?? [];
  const item = (/** @type {Option} */ option, /** @type {number} */ index) => {
    const made = make("li", "", make("b", "", make("bdi", "", option.label)), option.meaning);
    made.id = `option-${index}`;
    made.role = "option";
    made.addEventListener("click", () => take(option));
    return made;
  };
  list.replaceChildren(...options.map(item));
  list.hidden = Boolean(question?.edit) && options.length === 0;
  mark(question?.isSearch(field.value) ? 0 : -1);
}

/** @param {number} index */
function mark(index) {
  marked = index;
  for (const [at, item] of [...list.children].entries()) item.ariaSelected = String(at === index);
  list.children[index]?.scrollIntoView({ block: "nearest" });
  field.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
}

/** @param {Option} option */
function take({ edit, text = "" }) {
  if (edit) {
    answer(edit);
  } else {
    field.value = text;
    isTouched = true;
    field.focus({ preventScroll: true });
    filter();
  }
}

/** @param {Edit} edit */
function answer(edit) {
  const asked = question;
  close();
  asked?.answered(edit, field.value);
}

function confirm() {
  const chosen = options[marked];
  if (chosen) take(chosen);
  else if (isTouched && question?.edit) answer(question.edit(field.value));
  else if (marked < 0) close();
}

field.addEventListener("input", () => {
  isTouched = true;
  filter();
});
part("confirm").addEventListener("click", confirm);

document.addEventListener("pointerdown", ({ target }) => {
  if (question && target instanceof Node && !box.contains(target)) close();
});
