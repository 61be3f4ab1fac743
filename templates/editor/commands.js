// All that can be done to a sentence. Each command has a button and a key.

import { ask } from "./chooser.js";
import { reveal } from "./drawing.js";
import { question } from "./questions.js";
import { connection } from "./server.js";

/** @import { Edit, Field, Sentence } from "./server.js" */
/** @import { Sitting } from "./sitting.js" */
/** @typedef {(sitting: Sitting, sentence: Sentence, hesitation: number) => void} Command */

/** By the `data-command` of their buttons. @type {Record<string, Command>} */
const COMMANDS = {
  head: (sitting) => sitting.aimAt(sitting.aim === null ? sitting.word : null),
  root: (sitting) => sitting.edit(sitting.word, { head: 0 }),
  relation: (sitting) => askFor(sitting, "relation"),
  tag: (sitting) => askFor(sitting, "tag"),
  lemma: (sitting) => askFor(sitting, "lemma"),
  features: (sitting) => askFor(sitting, "features"),
  split: (sitting) => askFor(sitting, "split"),
  join: (sitting) => sitting.edit(sitting.word, "join"),
  doubt: nextDoubt,
  undo: (sitting) => sitting.undo(),
  skip: (sitting) => sitting.skip(),
  accept: (sitting, _, hesitation) => sitting.accept({ kind: "accept" }, hesitation),
};

/** @param {Sitting} sitting @param {string} name @param {number} hesitation For Accept. */
export function perform(sitting, name, hesitation = 0) {
  // Edits must not pile up unseen while the server is away.
  if (!sitting.sentence || connection.isLost) return;
  if (name === "accept" && sitting.refusal) return;
  sitting.dismiss();
  if (name !== "head") sitting.aimAt(null);
  COMMANDS[name]?.(sitting, sitting.sentence, hesitation);
}

/**
 * Gives the selected word a head, and asks for its relation.
 * @param {Sitting} sitting
 * @param {?number} head As CoNLL-U numbers it. With none, the head stays.
 * @param {string} typed The start of the relation.
 */
export function attach(sitting, head, typed = "") {
  sitting.aimAt(null);
  if (head === sitting.word + 1) {
    sitting.refuse("a word cannot be its own head");
  } else if (!connection.isLost) {
    if (head !== null) sitting.edit(sitting.word, { head });
    askFor(sitting, "relation", typed);
  }
}

/** @param {Sitting} sitting @param {Field} field @param {string} typed */
function askFor(sitting, field, typed = "") {
  const { word, epoch } = sitting;
  const columns = sitting.sentence?.words[word];
  if (!columns) return;
  const answered = (/** @type {Edit} */ edit, /** @type {string} */ text) => {
    // An answer in a box that came back is an answer to the refusal.
    if (typed && epoch === sitting.epoch) sitting.dismiss();
    sitting.edit(word, edit, epoch, () => {
      sitting.select(word);
      askFor(sitting, field, text);
    });
  };
  ask(question(field, columns), { word, typed, answered });
}

/** @type {Command} */
function nextDoubt(sitting, { words, errors }) {
  const open = [...words.keys()].filter(
    (word) => words[word]?.doubts.length || errors.some((error) => error.word === word),
  );
  const next = open.find((word) => word > sitting.word) ?? open[0];
  if (next === undefined) {
    sitting.tell("Nothing in this sentence is doubtful.");
    return;
  }
  sitting.select(next);
  reveal(next);
}
