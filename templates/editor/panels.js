// What is written round the drawing: the sentence, the word in hand, errors and notices.

import { count, make, part } from "./dom.js";
import { reveal } from "./drawing.js";
import { call, connection } from "./server.js";

/** @import { Sentence, Word } from "./server.js" */
/** @import { Sitting } from "./sitting.js" */

const STATES = { guessed: "Not checked", draft: "Draft", accepted: "Checked" };

const LOST =
  "The server does not answer. All but your last edit is stored, and that will be as soon as " +
  "treegraft serve --edit runs again on this port. Keep this tab open.";

/** The sentence that the panels are showing. @type {?Sentence} */
let shown = null;

/** @param {Sitting} sitting */
export function write(sitting) {
  const { sentence, waiting } = sitting;
  const notice = connection.isLost ? LOST : sitting.notice;
  if (part("notice").textContent !== notice) part("notice").textContent = notice;
  part("saved").textContent = waiting > 0 ? "Working…" : sentence?.canUndo ? "Saved" : "";
  part("editor").ariaBusy = String(waiting > 0);
  for (const button of part("tools").querySelectorAll("button")) {
    const isIdle = button.dataset.command === "undo" && !sitting.canUndo;
    button.disabled = !sentence || connection.isLost || isIdle;
    if (button.dataset.command === "head") button.ariaPressed = String(sitting.aim !== null);
  }
  if (!sentence) return;
  part("prompt").replaceChildren(...prompt(sitting, sentence.words));
  if (sentence !== shown) writeSentence(sitting, sentence);
  shown = sentence;
}

/** Fetches the number of corrections and the estimate. */
export async function writeSummary() {
  const { accepted, drafts, estimate } = await call("summary", {});
  const link = make("a", "", count(drafts, "draft"));
  link.href = "/sql?name=drafts";
  part("summary").replaceChildren(
    `${accepted.toLocaleString("en")} checked`,
    ...(drafts > 0 ? [" · ", link] : []),
    estimate ? ` · ${estimate.name} ${estimate.value}` : "",
  );
  part("summary").title = estimate ? `From ${estimate.basis}` : "";
}

/** @param {Sitting} sitting @param {Sentence} sentence */
function writeSentence(sitting, sentence) {
  const { pair, reference, state, text, translation, isRightToLeft, errors, words } = sentence;
  const title = `${translation ? "Pair" : "Sentence"} ${pair}`;
  document.title = `${title} · treegraft`;
  part("pair").textContent = reference ? `${title} · ${reference}` : title;
  part("state").textContent = STATES[state];
  part("state").className = `badge ${state}`;
  part("text").textContent = text;
  part("text").dir = isRightToLeft ? "rtl" : "ltr";
  part("translation").textContent = translation;
  const items = errors.map(({ word, rule, message }) => {
    const button = make("button", "", named(words, word), ` ${message.replaceAll("`", "")}`);
    button.title = rule;
    button.addEventListener("click", () => {
      button.blur();
      sitting.select(word);
      reveal(word);
    });
    return make("li", "", button);
  });
  part("errors").replaceChildren(...items);
}

/** @param {Sitting} sitting @param {Word[]} words @returns {(Node | string)[]} */
function prompt({ word, aim }, words) {
  if (aim === word) {
    return [
      "Choose the head of ",
      named(words, word),
      faint("Click it, or move to it and press Space"),
    ];
  }
  if (aim !== null) {
    return [
      "Attach ",
      named(words, word),
      " to ",
      named(words, aim),
      faint("Space attaches, Esc cancels"),
    ];
  }
  const { head = null, relation, lemma, features, confidence = null } = words[word] ?? {};
  /** @type {(Node | string)[]} */
  const parts = [named(words, word)];
  if (head === null) parts.push(" has no head");
  else if (head === 0) parts.push(" is the root");
  else parts.push(` is ${relation ?? "a dependent"} of `, named(words, head - 1));
  if (confidence !== null) parts.push(faint(`${Math.round(100 * confidence)}% sure`));
  if (lemma) parts.push(faint("lemma ", make("bdi", "", lemma)));
  if (features) parts.push(faint(features));
  return parts;
}

/** @param {Word[]} words @param {number} word */
function named(words, word) {
  return make("b", "", make("bdi", "", words[word]?.form ?? ""), make("sub", "", String(word + 1)));
}

/** @param {(Node | string)[]} children */
function faint(...children) {
  return make("span", "faint", ...children);
}
