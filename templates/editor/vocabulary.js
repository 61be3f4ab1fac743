// The tags and relations of Universal Dependencies. The commoner ones come first, so that a
// letter or two finds them.

/** @import { Labels } from "./server.js" */

/** @type {Record<string, string>} */
export const TAGS = {
  NOUN: "noun",
  VERB: "verb",
  ADJ: "adjective",
  ADP: "preposition or postposition",
  ADV: "adverb",
  AUX: "auxiliary or copula",
  PRON: "pronoun",
  PROPN: "proper noun",
  PUNCT: "punctuation",
  PART: "particle",
  DET: "determiner",
  NUM: "numeral",
  CCONJ: "coordinating conjunction",
  SCONJ: "subordinating conjunction",
  INTJ: "interjection",
  SYM: "symbol",
  X: "other",
};

/** @type {Record<string, string>} */
export const RELATIONS = {
  nsubj: "nominal subject",
  obj: "object",
  obl: "oblique nominal",
  nmod: "nominal modifier",
  amod: "adjectival modifier",
  advmod: "adverbial modifier",
  case: "adposition or case marker",
  det: "determiner",
  punct: "punctuation",
  conj: "conjunct",
  cc: "coordinating conjunction",
  compound: "compound",
  mark: "subordinating marker",
  aux: "auxiliary",
  cop: "copula",
  acl: "clause that modifies a noun",
  advcl: "adverbial clause",
  ccomp: "clausal complement",
  xcomp: "open clausal complement",
  nummod: "numeric modifier",
  flat: "flat expression, as a name",
  fixed: "fixed expression",
  appos: "apposition",
  iobj: "indirect object",
  csubj: "clausal subject",
  parataxis: "side-by-side clause",
  expl: "expletive",
  discourse: "discourse element",
  vocative: "vocative",
  dislocated: "dislocated element",
  clf: "classifier",
  orphan: "orphan of an elided head",
  list: "item of a list",
  goeswith: "part of a wrongly split word",
  reparandum: "overridden disfluency",
  dep: "unspecified",
  root: "root of the sentence",
  "acl:relcl": "relative clause",
  "nmod:poss": "possessor",
  "nsubj:pass": "passive subject",
  "aux:pass": "passive auxiliary",
  "obl:agent": "agent of a passive",
  "compound:prt": "verb particle",
  "compound:lvc": "light verb construction",
  "compound:svc": "serial verb",
};

/** The features in use, by tag. @type {Map<string, Set<string>>} */
const FEATURES = new Map();

/** Offers these relations and features from now on. @param {Labels} labels */
export function learn({ relations, features }) {
  for (const relation of relations) {
    const [main = "", subtype] = relation.split(":");
    RELATIONS[relation] ??= subtype ? `a kind of ${main}` : "in use here";
  }
  for (const [tag, own] of Object.entries(features)) {
    FEATURES.set(tag, new Set([...(FEATURES.get(tag) ?? []), ...own]));
  }
}

/** Every feature in use, with those of this tag first. @param {?string} tag */
export function featuresOf(tag) {
  const all = [...FEATURES.values()].flatMap((own) => [...own]);
  return [...new Set([...[...(FEATURES.get(tag ?? "") ?? [])].sort(), ...all.sort()])];
}

/**
 * The names that fit what was typed, the best first: the name itself, names that start so, and
 * those whose description has a word that starts so. A new subtype comes last.
 * @param {Record<string, string>} names
 * @param {string} typed
 */
export function matches(names, typed) {
  const start = typed.trim().toLowerCase();
  const all = Object.keys(names);
  const [, main = ""] = start.match(/^([a-z]+):[a-z]+$/) ?? [];
  const found = new Set([
    ...all.filter((name) => name.toLowerCase() === start),
    ...all.filter((name) => name.toLowerCase().startsWith(start)),
    ...all.filter((name) => ` ${names[name]}`.includes(` ${start}`)),
    ...(Object.hasOwn(names, main) ? [start] : []),
  ]);
  return [...found];
}
