// Calls to the server, and what they return. src/view/editor has the same types.

import { sleep } from "./dom.js";

/** The columns that are guessed and corrected. */
export const CELLS = /** @type {const} */ (["tag", "head", "relation", "lemma", "features"]);

/** @typedef {typeof CELLS[number]} Cell */

/**
 * @typedef {object} Word
 * @property {string} form
 * @property {?string} lemma
 * @property {?string} tag
 * @property {?string} features
 * @property {?number} head As CoNLL-U numbers it. Everywhere else, words count from 0.
 * @property {?string} relation
 * @property {?number} confidence That of the head.
 * @property {Cell[]} doubts
 */

/**
 * @typedef {object} Sentence
 * @property {number} pair
 * @property {string | null} reference Its verse, or the id of its row.
 * @property {string} fingerprint
 * @property {"guessed" | "draft" | "accepted"} state
 * @property {?string} annotator Whose tree it is, if another person's.
 * @property {boolean} canUndo
 * @property {boolean} isRightToLeft
 * @property {string} text
 * @property {string} translation
 * @property {Word[]} words
 * @property {{word: number, rule: string, message: string}[]} errors
 * @property {?Disagreement} disagreement
 * @property {number[]} folds The first word of each line of the drawing.
 * @property {string} svg
 */

/**
 * @typedef {object} Disagreement
 * @property {string[]} annotators
 * @property {{word: number, column: string, values: string[]}[]} cells
 */

/**
 * @typedef {object} Training
 * @property {boolean} isRunning
 * @property {string} outcome
 * @property {string} stage
 * @property {number} done
 * @property {number} total
 * @property {string[]} warnings
 * @property {?string} problem
 * @property {?{figures: Figure[], notes: string[]}} gains
 */

/**
 * @typedef {object} Summary
 * @property {number} accepted
 * @property {number} drafts
 * @property {number} disagreements
 * @property {{pair: number, edits: number, words: number}[]} efforts
 * @property {string} trend
 * @property {string} accuracy
 * @property {Labels} labels Those of the checked trees.
 */

/** @typedef {{relations: string[], features: Record<string, string[]>}} Labels Features by tag. */
/** @typedef {{title: string, address: string, stops: {pair: number, words: number[]}[]}} Listed */
/** @typedef {{name: string, value: string, basis: string}} Figure */
/** @typedef {"relation" | "tag" | "lemma" | "features" | "split"} Field */
/** @typedef {{head: number} | Partial<Record<Field | "cut", string>> | "join"} Edit */
/** @typedef {{kind: "word", word: number, edit: Edit}} WordChange */
/** @typedef {WordChange | {kind: "accept" | "undo"} | {kind: "settle", annotator: string}} Change */
/** @typedef {{pair: number, room: number}} View */

/**
 * What each call takes, and what it gives.
 * @typedef {{
 *   sentence: [View & {seen?: string}, Sentence],
 *   change: [View & {seen: string, folds: number[], change: Change}, Sentence],
 *   suggestions: [{count: number}, number[]],
 *   labels: [{}, Labels],
 *   summary: [{}, Summary],
 *   training: [{}, Training],
 *   retrain: [{}, Training],
 *   "stop-training": [{}, Training],
 * }} Calls
 */

const RETRY_MILLISECONDS = 700;

/** The server has answered, and the answer is no. */
export class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message);
    /** Whether the sentence has changed since it was shown. */
    this.isStale = status === 409;
    /** Lets the person mend what was refused. @type {(() => void) | undefined} */
    this.remedy = undefined;
  }
}

/** Whether the server has stopped answering. The event "change" says when that changes. */
export const connection = Object.assign(new EventTarget(), { isLost: false });

/**
 * Asks the server, again and again until it answers. To repeat a change is safe: the second names
 * a fingerprint that the first has outdated.
 * @template {keyof Calls} Name
 * @param {Name} name
 * @param {Calls[Name][0]} values
 * @returns {Promise<Calls[Name][1]>}
 */
export async function call(name, values) {
  for (;;) {
    const answer = await post(JSON.stringify({ call: name, ...values })).catch(() => null);
    if (connection.isLost !== !answer) {
      connection.isLost = !answer;
      connection.dispatchEvent(new Event("change"));
    }
    if (answer?.status === 200) return JSON.parse(answer.body);
    if (answer) throw new Refusal(problemIn(answer.body), answer.status);
    await sleep(RETRY_MILLISECONDS);
  }
}

/** @param {string} body */
async function post(body) {
  // No other site can send this header: a browser asks first, and the server never agrees.
  const headers = { "Content-Type": "application/json", "Treegraft-Editor": "1" };
  // Under the page's own policy, some browsers would not name the origin.
  const response = await fetch("/edit/call", {
    method: "POST",
    headers,
    body,
    referrerPolicy: "same-origin",
  });
  return { status: response.status, body: await response.text() };
}

/** @param {string} body @returns {string} */
function problemIn(body) {
  if (body.startsWith("{")) return JSON.parse(body).problem;
  return body || "the server does not store edits; start it with treegraft serve --edit";
}
