// The keyboard and the mouse.

import { close, takeKey } from "./chooser.js";
import { attach, perform } from "./commands.js";
import { count, part } from "./dom.js";
import { acrossLines, reveal, targetOf } from "./drawing.js";

/** @import { Sitting } from "./sitting.js" */

/** After this long, a digit may begin the number of another word to look at. */
const NUMBER_MILLISECONDS = 800;
/** Accept's key is also the first letter of `amod`. The second comes within this time. */
const LETTER_MILLISECONDS = 250;
/** A mouse that moves less has only slipped. */
const DRAG_PIXELS = 20;

let lastDigitAt = -Infinity;

/** @param {Sitting} sitting */
export function listen(sitting) {
  document.addEventListener("keydown", (event) => {
    if (press(sitting, event)) event.preventDefault();
  });
  listenToDrawing(sitting);
  part("dismiss").addEventListener("click", () => {
    part("dismiss").blur();
    close();
    sitting.dismiss();
  });
  for (const button of commandButtons()) {
    button.addEventListener("click", (event) => {
      // Space and Enter go back to the tree after a click, but not after Tab.
      if (event.detail > 0) button.blur();
      perform(sitting, button.dataset.command ?? "");
    });
  }
}

function commandButtons() {
  return [...part("tools").querySelectorAll("button")];
}

/** A click only looks, or opens a box. It takes a drag, or Head, to attach. @param {Sitting} sitting */
function listenToDrawing(sitting) {
  const drawing = part("drawing");
  /** @type {?{word: number, x: number, y: number, isDragged: boolean}} */
  let held = null;
  drawing.addEventListener("mousedown", (event) => {
    const word = event.button === 0 ? targetOf(event)?.word : undefined;
    held = word === undefined ? null : { word, x: event.x, y: event.y, isDragged: false };
  });
  drawing.addEventListener("mousemove", (event) => {
    if (held && !held.isDragged && Math.hypot(event.x - held.x, event.y - held.y) > DRAG_PIXELS) {
      held.isDragged = true;
      sitting.select(held.word);
      sitting.aimAt(held.word);
    }
    const word = targetOf(event)?.word;
    const isFree = sitting.aim !== null && !sitting.digits;
    if (isFree && word !== undefined && word !== sitting.aim) sitting.aimAt(word);
  });
  document.addEventListener("mouseup", (event) => {
    const [pressed, target] = [held, targetOf(event)];
    held = null;
    if (!pressed || !target || (!pressed.isDragged && pressed.word !== target.word)) {
      const isInDrawing = event.target instanceof Node && drawing.contains(event.target);
      if (pressed || isInDrawing) sitting.aimAt(null);
    } else if (sitting.aim === null) {
      sitting.select(target.word);
      if (target.part !== "word") perform(sitting, target.part);
    } else if (target.word === sitting.word || target.part === "relation") {
      sitting.aimAt(null);
    } else {
      sitting.dismiss();
      attach(sitting, target.word + 1);
    }
  });
}

/** Says whether the key meant anything. @param {Sitting} sitting @param {KeyboardEvent} event */
function press(sitting, event) {
  const key = latinKey(event);
  if (key === "escape" && !event.isComposing) {
    close();
    sitting.dismiss();
    sitting.aimAt(null);
    return true;
  }
  if (takeKey(event)) return false;
  if (event.ctrlKey || event.metaKey || event.altKey) {
    const isUndo = key === "z" && !event.altKey && !event.shiftKey && !sitting.refusal;
    if (isUndo) perform(sitting, "undo");
    return isUndo;
  }
  const isSpace = [" ", "enter"].includes(key);
  if (isSpace && document.activeElement?.matches("a, button, summary")) return false;
  // Whatever was typed ahead counted on the edit that was refused.
  if (sitting.refusal) return isSpace || key.length === 1;
  if (/^\d$/.test(key) || key === "backspace") {
    typeNumber(sitting, key, event.timeStamp);
    return true;
  }
  const word = destination(sitting, key);
  if (word !== null) {
    if (sitting.aim === null) sitting.select(word);
    else sitting.aimAt(word);
    reveal(word);
    return true;
  }
  if (!isSpace && !/^[a-z]$/.test(key)) return false;
  if (!event.repeat) command(sitting, isSpace ? "h" : key);
  return true;
}

/** @param {Sitting} sitting @param {string} letter */
function command(sitting, letter) {
  const button = commandButtons().find((it) => it.ariaKeyShortcuts?.toLowerCase() === letter);
  const name = button?.dataset.command;
  if (sitting.aim !== null) {
    // A head is followed by its relation, so here a letter is no command.
    const head = sitting.digits ? Number(sitting.digits) : sitting.aim + 1;
    const isKept = !sitting.digits && sitting.aim === sitting.word;
    attach(sitting, isKept ? null : head, name === "head" ? "" : letter);
  } else if (!name || (sitting.isHesitating && name !== "accept")) {
    sitting.refuse("no box is open, so those letters were left out. R or T opens one for a label");
  } else {
    perform(sitting, name, LETTER_MILLISECONDS);
  }
}

/**
 * A head's number lasts until Space, however slowly it is typed.
 * @param {Sitting} sitting
 * @param {string} key A digit, or `backspace`.
 * @param {number} time
 */
function typeNumber(sitting, key, time) {
  const { sentence, aim, word } = sitting;
  const length = sentence?.words.length ?? 0;
  const goesOn = aim !== null || key === "0" || time - lastDigitAt < NUMBER_MILLISECONDS;
  const earlier = goesOn ? sitting.digits : "";
  const digits = key === "backspace" ? sitting.digits.slice(0, -1) : earlier + key;
  const number = Number(digits);
  lastDigitAt = time;
  if (number > length) {
    sitting.refuse(`there is no word ${number}: the sentence has ${count(length, "word")}`);
  } else if (aim !== null) {
    sitting.aimAt(number > 0 ? number - 1 : word, digits);
  } else if (digits === "0") {
    perform(sitting, "root");
  } else {
    sitting.select(number > 0 ? number - 1 : word, digits);
  }
  reveal(sitting.aim ?? sitting.word);
}

/** The key, or the Latin letter or digit in its place on a keyboard for another script. @param {KeyboardEvent} event */
function latinKey({ key, code }) {
  const place = code.match(/^(?:Key|Digit)(.)$/)?.[1];
  return (place && !/^[ -~]+$/.test(key) ? place : key).toLowerCase();
}

/** The word that a key moves to, if it is such a key. @param {Sitting} sitting @param {string} key */
function destination({ sentence, word, aim }, key) {
  if (!sentence) return null;
  const [from, last] = [aim ?? word, sentence.words.length - 1];
  const rightwards = sentence.isRightToLeft ? -1 : 1;
  /** @type {Record<string, () => number>} */
  const moves = {
    arrowright: () => from + rightwards,
    arrowleft: () => from - rightwards,
    arrowdown: () => acrossLines(from, 1),
    arrowup: () => acrossLines(from, -1),
    home: () => 0,
    end: () => last,
  };
  const to = moves[key]?.();
  return to === undefined ? null : Math.max(0, Math.min(to, last));
}
