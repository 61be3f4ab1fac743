// What the box offers for each column, and what it makes of an answer.

import { featuresOf, matches, RELATIONS, TAGS } from "./vocabulary.js";

/** @import { Edit, Field, Word } from "./server.js" */

/**
 * An option either answers with `edit`, or puts `text` in the box.
 * @typedef {{label: string, meaning: string, edit?: Edit, text?: string}} Option
 */

/**
 * @typedef {object} Question
 * @property {string} title
 * @property {string} text What the box opens with.
 * @property {string} [placeholder]
 * @property {string} [hint]
 * @property {(typed: string) => Option[]} options
 * @property {(typed: string) => boolean} isSearch Whether Enter takes the first option.
 * @property {(typed: string) => Edit} [edit] The answer if no option is taken.
 */

/** @param {Field} field @param {Word} word @returns {Question} */
export function question(field, word) {
  switch (field) {
    case "relation":
      return choice("Relation", RELATIONS, (relation) => ({ relation }));
    case "tag":
      return choice("Tag", TAGS, (tag) => ({ tag }));
    case "lemma":
      return { ...free("Lemma", word.lemma ?? ""), edit: (lemma) => ({ lemma }) };
    case "features":
      return features(word);
    case "split":
      return {
        ...free("Split", word.form),
        hint: "Click a cut, or type the words with spaces between them. + keeps them in one token.",
        options: () => cuts(word.form).map((cut) => ({ label: cut, meaning: "", edit: { cut } })),
        edit: (split) => ({ split }),
      };
  }
}

/** @param {string} title @param {string} text @returns {Question} */
function free(title, text) {
  return { title, text, options: () => [], isSearch: () => false };
}

/**
 * @param {string} title
 * @param {Record<string, string>} names
 * @param {(name: string) => Edit} edit
 * @returns {Question}
 */
function choice(title, names, edit) {
  const option = (/** @type {string} */ label) => ({
    label,
    meaning: names[label] ?? "a new subtype",
    edit: edit(label),
  });
  return {
    title,
    text: "",
    placeholder: "Type to choose",
    options: (typed) => matches(names, typed).map(option),
    isSearch: (typed) => typed.trim() !== "",
  };
}

/** Text with `=` is the whole cell. Other text finds features in use, to set beside the rest. @param {Word} word */
function features(word) {
  const known = featuresOf(word.tag);
  const pieces = (/** @type {string} */ text) => text.split(/[| ]+/).filter(Boolean);
  const isSearch = (/** @type {string} */ typed) => !typed.includes("=") && /\w/.test(typed);
  const found = (/** @type {string} */ piece) => {
    const starts = (/** @type {number} */ half) =>
      known.filter((it) => it.split("=")[half]?.toLowerCase().startsWith(piece.toLowerCase()));
    return [...new Set([...starts(1), ...starts(0)])];
  };
  /** @type {Question["options"]} */
  const options = (typed) => {
    if (!isSearch(typed)) {
      const own = pieces(typed);
      return known.map((label) => {
        const isSet = own.includes(label);
        const others = isSet ? own.filter((it) => it !== label) : withFeature(own, label);
        return { label, meaning: isSet ? "✓" : "", text: others.join("|") };
      });
    }
    const sought = pieces(typed).map(found);
    const last = sought.pop() ?? [];
    if (sought.some((fitting) => fitting.length === 0)) return [];
    return last.map((feature) => {
      const chosen = [...sought.map(([best = ""]) => best), feature];
      const features = chosen.reduce(withFeature, pieces(word.features ?? "")).join("|");
      return { label: chosen.join(" "), meaning: "", edit: { features } };
    });
  };
  return {
    title: "Features",
    text: word.features ?? "",
    hint: "Click features, type a value such as plur to change one, or write them all: Case=Nom|Number=Sing",
    options,
    isSearch: (/** @type {string} */ typed) => typed !== "_" && isSearch(typed),
    edit: (/** @type {string} */ features) => ({ features }),
  };
}

/** @param {string[]} features @param {string} feature It replaces any other value of its name. */
function withFeature(features, feature) {
  const name = feature.slice(0, feature.indexOf("=") + 1);
  return [...features.filter((other) => !other.startsWith(name)), feature].sort();
}

/** Every way to cut a word in two, for those who have no keyboard for its script. @param {string} form */
function cuts(form) {
  const letters = [...new Intl.Segmenter().segment(form)].slice(1);
  const inner = letters.filter(({ segment }) => segment !== " ");
  return inner.map(({ index }) => `${form.slice(0, index).trim()} ${form.slice(index)}`);
}
