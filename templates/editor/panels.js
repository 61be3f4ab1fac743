// What is written round the drawing: the sentence, the word in hand, errors and notices.

import { make, part } from "./dom.js";
import { reveal } from "./drawing.js";
import { connection } from "./server.js";
import { learn } from "./vocabulary.js";

/** @import { Disagreement, Sentence, Word } from "./server.js" */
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
  const notice = connection.isLost ? LOST : sitting.refusal || sitting.notice;
  if (part("notice").textContent !== notice) part("notice").textContent = notice;
  part("notices").hidden = !notice;
  part("notices").classList.toggle("refusal", Boolean(sitting.refusal));
  part("dismiss").hidden = connection.isLost;
  part("saved").textContent = waiting > 0 ? "Working…" : sentence?.canUndo ? "Saved" : "";
  part("editor").ariaBusy = String(waiting > 0);
  for (const button of part("tools").querySelectorAll("button")) {
    const isIdle = button.dataset.command === "undo" && !sitting.canUndo;
    const isHeld = button.dataset.command === "accept" && Boolean(sitting.refusal);
    button.disabled = !sentence || connection.isLost || isIdle || isHeld;
    if (button.dataset.command === "head") button.ariaPressed = String(sitting.aim !== null);
  }
  if (!sentence) return;
  part("prompt").replaceChildren(...prompt(sitting, sentence.words));
  writeItinerary(sitting, sentence);
  if (sentence !== shown) writeSentence(sitting, sentence);
  shown = sentence;
}

/** @param {Sitting} sitting @param {Sentence} sentence */
function writeItinerary({ itinerary: { list, pairs } }, { pair }) {
  if (!list) return;
  const place = pairs.indexOf(pair) + 1;
  part("itinerary").textContent = list.title + (place ? `: ${place} of ${pairs.length}` : "");
  part("itinerary").setAttribute("href", list.address);
}

/** @param {Sitting} sitting @param {Sentence} sentence */
function writeSentence(sitting, sentence) {
  const { pair, reference, state, text, translation, isRightToLeft, errors, words } = sentence;
  for (const { tag, relation, features } of words) {
    learn({
      relations: relation ? [relation] : [],
      features: { [tag ?? ""]: features?.split("|") ?? [] },
    });
  }
  const title = `${translation ? "Pair" : "Sentence"} ${pair}`;
  document.title = `${title} · treegraft`;
  part("pair").textContent = reference ? `${title} · ${reference}` : title;
  const { annotator, disagreement } = sentence;
  const author = annotator ? ` by ${annotator}` : "";
  part("state").textContent = disagreement ? "Disputed" : STATES[state] + author;
  part("state").className = `badge ${disagreement ? "warning" : state}`;
  const accept = part("tools").querySelector("[data-command=accept]")?.firstChild;
  if (accept) accept.textContent = disagreement ? "Settle" : "Accept";
  part("disagreement").hidden = !disagreement;
  if (disagreement) writeDisagreement(sitting, words, disagreement);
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

/** @param {Sitting} sitting @param {Word[]} words @param {Disagreement} disagreement */
function writeDisagreement(sitting, words, { annotators, cells }) {
  const heading = (/** @type {string} */ annotator) => {
    const button = make("button", "", `Keep ${annotator}'s tree`);
    button.addEventListener("click", () => {
      button.blur();
      sitting.accept({ kind: "settle", annotator });
    });
    return make("th", "", button);
  };
  const rows = cells.map(({ word, column, values }) => {
    const texts = values.map((value) => make("td", "", make("bdi", "", value)));
    const row = make("tr", "", make("td", "", named(words, word), faint(column)), ...texts);
    row.addEventListener("click", () => sitting.select(word));
    return row;
  });
  const headings = make("tr", "", make("th", "", "Where they differ"), ...annotators.map(heading));
  part("differences").replaceChildren(make("thead", "", headings), make("tbody", "", ...rows));
}

/** @param {Sitting} sitting @param {Word[]} words @returns {(Node | string)[]} */
function prompt({ word, aim, digits }, words) {
  if (aim !== null && digits === "0") {
    return ["Make ", named(words, word), " the root", faint("Space does it, Esc cancels")];
  }
  if (aim === word) {
    return [
      "Choose the head of ",
      named(words, word),
      faint("Click it, or type its number and press Space"),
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
  const {
    head = null,
    relation,
    lemma,
    features,
    confidence = null,
    doubts = [],
  } = words[word] ?? {};
  /** @type {(Node | string)[]} */
  const parts = [named(words, word)];
  if (head === null) parts.push(" has no head");
  else if (head === 0) parts.push(" is the root");
  else parts.push(` is ${relation ?? "a dependent"} of `, named(words, head - 1));
  if (confidence !== null) parts.push(faint(`${Math.round(100 * confidence)}% sure`));
  if (lemma) parts.push(faint("lemma ", make("bdi", "", lemma)));
  if (features) parts.push(faint(features));
  if (doubts.length > 0) parts.push(make("span", "faint doubts", `check ${doubts.join(", ")}`));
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
