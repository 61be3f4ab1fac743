// Starts the editor, and keeps the page and its address in step with the sitting.

import { close, place } from "./chooser.js";
import { part } from "./dom.js";
import { draw, room } from "./drawing.js";
import { listen } from "./input.js";
import { Itinerary } from "./itinerary.js";
import { write } from "./panels.js";
import { writeProgress } from "./progress.js";
import { call, connection } from "./server.js";
import { Sitting } from "./sitting.js";
import { followTraining, offerTraining } from "./training.js";
import { learn } from "./vocabulary.js";

const RESIZE_MILLISECONDS = 200;

const fields = Object.fromEntries(new URLSearchParams(location.search));
delete fields.id;
const itinerary = new Itinerary(JSON.parse(part("editor").dataset.list ?? "null"));
const sitting = new Sitting(room, itinerary);

/** The pair that the page last showed. @type {?number} */
let shown = null;
/** Whether the progress that the page shows may be out of date. */
let isBehind = true;
/** The refusal that the page last showed. */
let refusal = "";

function addressedPair() {
  return Number(new URLSearchParams(location.search).get("id")) || null;
}

function render() {
  const pair = sitting.sentence?.pair ?? null;
  // What is being typed belongs to an edit that was refused.
  if (sitting.refusal && !refusal) close();
  refusal = sitting.refusal;
  if (pair !== shown) {
    close();
    scrollTo(0, 0);
    // Back leads to the sentence before, and a reload stays on this one.
    const address = `?${new URLSearchParams({ id: String(pair), ...fields })}`;
    if (shown === null) history.replaceState(null, "", address);
    else if (pair !== addressedPair()) history.pushState(null, "", address);
    shown = pair;
  }
  write(sitting);
  draw(sitting);
  place();
  // The next sentence comes first.
  if (isBehind && sitting.waiting === 0) {
    isBehind = false;
    writeProgress();
    followTraining();
  }
}

sitting.addEventListener("change", render);
sitting.addEventListener("stored", () => (isBehind = true));
connection.addEventListener("change", render);
addEventListener("popstate", () => sitting.open(addressedPair()));
addEventListener("beforeunload", (event) => {
  if (sitting.isStoring) event.preventDefault();
});

let [resizing, drawnRoom] = [0, room()];
addEventListener("resize", () => {
  // A phone's keyboard changes only the height.
  if (room() === drawnRoom) return;
  drawnRoom = room();
  clearTimeout(resizing);
  resizing = setTimeout(() => sitting.redraw(), RESIZE_MILLISECONDS);
});

listen(sitting);
offerTraining();
sitting.open(addressedPair());
call("labels", {}).then(learn);
