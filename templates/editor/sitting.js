// The state of a sitting: the sentence in view, the word in hand, and the edits on their way.

import { asSentence, count, sleep } from "./dom.js";
import { call, CELLS, Refusal } from "./server.js";

/** @import { Itinerary } from "./itinerary.js" */
/** @import { Cell, Change, Edit, Sentence } from "./server.js" */

/** Nobody has read a sentence in less time. */
const READING_MILLISECONDS = 1000;

const STALE =
  "this sentence has changed since you opened it, in another tab or from a file, " +
  "so your edit was not stored. Here it is as it is now";
const OUTRUN = "the words changed before your last command, so that was left out";

/** Sends "change" whenever there is something new to show, and "stored" when a list has changed. */
export class Sitting extends EventTarget {
  /** @type {?Sentence} */
  sentence = null;
  /** The selected word. */
  word = 0;
  /** While that word's head is being chosen, the word that would become it. @type {?number} */
  aim = null;
  /** The digits typed so far of a word's number. */
  digits = "";
  /** The cells that the last edit changed of itself. @type {{word: number, cell: Cell}[]} */
  followed = [];
  /** The words that a search found. @type {number[]} */
  matched = [];
  /** What the person is told, until their next move. */
  notice = "";
  /** What was not done. Until it is dismissed no key counts, and nothing is accepted. */
  refusal = "";
  /** How many jobs have not ended. */
  waiting = 0;
  /** Whether an edit is on its way to the server. */
  isStoring = false;
  /** Whether Accept's key was pressed so lately that it may be the first letter of a label. */
  isHesitating = false;
  /** Counts the events after which a word's number may mean another word. */
  epoch = 0;

  #room;
  #jobs = Promise.resolve();
  /** The time from which the sentence counts as seen. */
  #seenAt = 0;
  /** Counts the edits that other cells followed. */
  #followings = 0;
  /** The pair that was left by accepting it, while Undo still leads back there. @type {?number} */
  #justAccepted = null;

  /**
   * @param {() => number} room The width that the drawing may have.
   * @param {Itinerary} itinerary
   */
  constructor(room, itinerary) {
    super();
    this.#room = room;
    this.itinerary = itinerary;
  }

  get canUndo() {
    return this.#justAccepted !== null || Boolean(this.sentence?.canUndo);
  }

  /** @param {number} word @param {string} digits */
  select(word, digits = "") {
    this.word = word;
    this.aimAt(null, digits);
  }

  /** @param {?number} word @param {string} digits */
  aimAt(word, digits = "") {
    this.aim = word;
    this.digits = digits;
    this.#changed();
  }

  /** @param {string} notice */
  tell(notice) {
    this.notice = notice;
    this.#changed();
  }

  /** @param {string} cause */
  refuse(cause) {
    this.refusal ||= asSentence(cause);
    this.aimAt(null);
  }

  dismiss() {
    this.refusal = "";
    this.tell("");
  }

  /** Shows a pair, or else the next on the itinerary. @param {?number} pair */
  open(pair) {
    this.#justAccepted = null;
    this.#enqueue(() => (pair === null ? this.#next() : this.#load(pair)));
  }

  /** Draws the same tree in a window of another width. */
  redraw() {
    this.#enqueue(async () => {
      if (!this.sentence) return;
      const { pair, fingerprint } = this.sentence;
      await this.#load(pair, fingerprint);
      if (this.sentence.fingerprint !== fingerprint) this.refuse("this tree has just changed");
    });
  }

  /**
   * @param {number} word
   * @param {Edit} edit
   * @param {number} epoch As it was when the person chose the word.
   * @param {() => void} [refused] Called if the edit itself is at fault.
   */
  edit(word, edit, epoch = this.epoch, refused) {
    this.#justAccepted = null;
    this.#enqueue(async () => {
      const before = this.sentence;
      await this.#store({ kind: "word", word, edit }, refused);
      this.#seenAt = 0;
      this.followed = followers(before, this.sentence, word, edit);
      if (this.followed.length > 0) this.#followings += 1;
    }, epoch);
  }

  undo() {
    this.#enqueue(async () => {
      if (this.#justAccepted !== null) await this.#load(this.#justAccepted);
      this.#justAccepted = null;
      await this.#store({ kind: "undo" });
      this.#seenAt = 0;
    });
  }

  /**
   * Accepts the tree, unless the person cannot have seen it as it is.
   * @param {Change} change
   * @param {number} hesitation How long a refusal may still stop it, in milliseconds.
   */
  accept(change = { kind: "accept" }, hesitation = 0) {
    if (performance.now() < this.#seenAt) {
      this.#seenAt = Math.max(this.#seenAt, performance.now() + READING_MILLISECONDS);
      this.tell("This sentence has only just appeared, so it was not accepted.");
      return;
    }
    const followings = this.#followings;
    this.isHesitating = true;
    const pause = sleep(hesitation).then(() => (this.isHesitating = false));
    this.#leave(async () => {
      await pause;
      const left = this.sentence;
      if (this.refusal || !left) return;
      if (followings !== this.#followings) {
        this.notice = "Other cells have followed your edit. Look at them, and accept again.";
        return;
      }
      if (change.kind === "accept" && left.errors.length > 0) {
        this.notice = `UD finds ${count(left.errors.length, "error")} here. Mend that first.`;
        return;
      }
      await this.#store(change);
      if (this.sentence?.disagreement) {
        this.refuse("your tree is stored, but another annotator's differs from it");
      } else {
        await this.#next();
        if (left.state !== "accepted" || left.disagreement) this.#justAccepted = left.pair;
      }
    });
  }

  skip() {
    if (this.sentence) this.itinerary.skip(this.sentence.pair);
    this.#justAccepted = null;
    this.#leave(() => this.#next());
  }

  /** Queues a job that may bring another sentence, which is unseen for a while. @param {() => Promise<void>} job */
  #leave(job) {
    const pair = this.sentence?.pair;
    this.#seenAt = Infinity;
    this.#enqueue(job).then(() => {
      this.#seenAt = this.sentence?.pair === pair ? 0 : performance.now() + READING_MILLISECONDS;
    });
  }

  /**
   * Jobs run one at a time, so that each edit sees the one before.
   * @param {() => Promise<void>} job
   * @param {number} epoch
   */
  #enqueue(job, epoch = this.epoch) {
    this.waiting += 1;
    this.#changed();
    return (this.#jobs = this.#jobs.then(async () => {
      try {
        if (epoch === this.epoch) await job();
        else this.refuse(OUTRUN);
      } catch (error) {
        this.epoch += 1;
        this.refuse(error instanceof Error ? error.message : String(error));
        if (error instanceof Refusal) error.remedy?.();
      }
      this.waiting -= 1;
      this.#changed();
    }));
  }

  /** @param {Change} change @param {() => void} [refused] */
  async #store(change, refused) {
    if (!this.sentence) return;
    const { pair, fingerprint: seen, folds, state } = this.sentence;
    this.isStoring = true;
    try {
      this.#show(await call("change", { pair, seen, folds, change, room: this.#room() }));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!error.isStale) throw Object.assign(error, { remedy: refused });
      await this.#load(pair);
      throw new Error(STALE, { cause: error });
    } finally {
      this.isStoring = false;
    }
    if (change.kind === "word" && state === "accepted" && this.sentence.state === "draft") {
      this.notice = "This tree is a draft again until you accept it.";
    }
    if (state !== "draft" || this.sentence.state !== "draft") {
      this.dispatchEvent(new Event("stored"));
    }
  }

  /** @param {number} pair @param {string} [seen] */
  async #load(pair, seen) {
    const sentence = await call("sentence", { pair, seen, room: this.#room() });
    if (this.sentence && sentence.fingerprint !== this.sentence.fingerprint) this.epoch += 1;
    this.#show(sentence);
  }

  async #next() {
    const next = await this.itinerary.after(this.sentence?.pair ?? null);
    if (next === null) this.notice = this.itinerary.ending;
    else await this.#load(next);
  }

  /** @param {Sentence} sentence */
  #show(sentence) {
    const isOther = sentence.pair !== this.sentence?.pair;
    const isRenumbered = isOther || sentence.words.length !== this.sentence?.words.length;
    if (isRenumbered) this.matched = isOther ? this.itinerary.matched(sentence.pair) : [];
    const first = this.matched[0] ?? sentence.words.findIndex((word) => word.doubts.length);
    this.word = Math.min(isOther ? Math.max(first, 0) : this.word, sentence.words.length - 1);
    this.sentence = sentence;
    this.followed = [];
    if (!isRenumbered) return;
    this.epoch += 1;
    this.digits = "";
    if (this.aim !== null) this.refuse(OUTRUN);
  }

  #changed() {
    this.dispatchEvent(new Event("change"));
  }
}

/**
 * The cells that an edit of `word` changed beside the one that it names.
 * @param {?Sentence} before
 * @param {?Sentence} after
 * @param {number} word
 * @param {Edit} edit
 */
function followers(before, after, word, edit) {
  if (!before || before.words.length !== after?.words.length) return [];
  const named = typeof edit === "string" ? [] : Object.keys(edit);
  return after.words.flatMap((columns, at) =>
    CELLS.filter((cell) => columns[cell] !== before.words[at]?.[cell])
      .filter((cell) => at !== word || !named.includes(cell))
      .map((cell) => ({ word: at, cell })),
  );
}
