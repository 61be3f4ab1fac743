// The full run in the background: its progress, and what it has bought.

import { asSentence, make, part, sleep } from "./dom.js";
import { call } from "./server.js";

/** @import { Figure, Training } from "./server.js" */

const POLL_MILLISECONDS = 700;

const button = /** @type {HTMLButtonElement} */ (part("retrain"));
const bar = /** @type {HTMLProgressElement} */ (part("bar"));

let isFollowing = false;

export function offerTraining() {
  button.addEventListener("click", async () => {
    button.blur();
    show(await call("retrain", {}));
    followTraining();
  });
  part("stop").addEventListener("click", () => {
    part("stop").blur();
    call("stop-training", {});
  });
}

/** Shows the run that is under way until it ends, or else the last one's result. */
export async function followTraining() {
  if (isFollowing) return;
  isFollowing = true;
  try {
    while (show(await call("training", {}))) await sleep(POLL_MILLISECONDS);
  } finally {
    isFollowing = false;
  }
}

/** @param {Training} training */
function show({ isRunning, outcome, stage, done, total, warnings, problem, gains }) {
  button.hidden = isRunning;
  part("stop").hidden = bar.hidden = !isRunning;
  part("outcome").textContent = outcome;
  part("stage").textContent = isRunning ? `${stage || "starting"} · you can go on editing` : "";
  if (total > 0) bar.value = done / total;
  else bar.removeAttribute("value");

  const remarks = [...(problem ? [problem] : []), ...warnings].map(asSentence);
  part("gains").replaceChildren(...(gains?.figures ?? []).map(figure));
  part("remarks").replaceChildren(
    ...remarks.map((remark) => make("p", "problem", remark)),
    ...(gains?.notes ?? []).map((note) => make("p", "note", note)),
  );
  return isRunning;
}

/** @param {Figure} figure */
function figure({ name, value, basis }) {
  return make("div", "", make("dt", "", name), make("dd", "", value), make("dd", "note", basis));
}
