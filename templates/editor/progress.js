// How far the treebank has got, and how the edits that a sentence needs are falling.

import { count, make, part } from "./dom.js";
import { call } from "./server.js";
import { learn } from "./vocabulary.js";

/** Tells the newest answer from one that it overtook. */
let asked = 0;

export async function writeProgress() {
  const own = ++asked;
  const { accepted, drafts, disagreements, efforts, trend, accuracy, labels } = await call(
    "summary",
    {},
  );
  if (own !== asked) return;
  learn(labels);
  const lists = [
    link(`${accepted.toLocaleString("en")} checked`, "/treebank"),
    ...(drafts > 0 ? [link(count(drafts, "draft"), "/treebank?list=drafts")] : []),
    ...(disagreements > 0
      ? [link(count(disagreements, "disagreement"), "/treebank?list=disagreements")]
      : []),
  ];
  part("summary").replaceChildren(...lists.flatMap((list) => [" · ", list]).slice(1));
  part("trend").textContent = trend;
  part("accuracy").textContent = accuracy;

  const highest = Math.max(...efforts.map(({ edits, words }) => edits / words), 1);
  const bars = efforts.map(({ pair, edits, words }) => {
    const bar = link("", `/edit?id=${pair}`);
    bar.title =
      bar.ariaLabel = `Sentence ${pair}: ${count(edits, "edit")}, ${count(words, "word")}`;
    bar.style.height = `${(100 * edits) / words / highest}%`;
    bar.tabIndex = -1;
    return bar;
  });
  part("efforts").replaceChildren(...bars);
}

/** @param {string} text @param {string} address */
function link(text, address) {
  return Object.assign(make("a", "", text), { href: address });
}
