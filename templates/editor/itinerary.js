// Which sentence comes next: the next of the list or search in the address, or the best to correct.

import { call } from "./server.js";

/** @import { Listed } from "./server.js" */

export class Itinerary {
  /** @type {Set<number>} */
  #skipped = new Set();

  /** @param {?Listed} list As it was when the page opened, so that mending a sentence loses no place. */
  constructor(list) {
    this.list = list;
    this.pairs = [...new Set(list?.stops.map((stop) => stop.pair))];
  }

  /** What to say when no sentence is left. */
  get ending() {
    return this.list
      ? "There is no further sentence in this list."
      : "Every other sentence is checked or skipped.";
  }

  /** The words for which a pair is in the list. @param {number} pair */
  matched(pair) {
    return (this.list?.stops ?? []).filter((it) => it.pair === pair).flatMap((it) => it.words);
  }

  /** @param {number} pair */
  skip(pair) {
    this.#skipped.add(pair);
  }

  /** @param {?number} pair */
  async after(pair) {
    if (this.list) return this.pairs[this.pairs.indexOf(pair ?? 0) + 1] ?? null;
    // Each Accept changes which sentence teaches most, so none is fetched ahead.
    const best = await call("suggestions", { count: this.#skipped.size + 1 });
    return best.find((other) => other !== pair && !this.#skipped.has(other)) ?? null;
  }
}
