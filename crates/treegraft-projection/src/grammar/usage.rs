//! How each frequent target word is used: what it links to, and what it stands beside.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use treegraft_syntax::is_word;
use treegraft_syntax::relations::main;

use super::Anchored;
use super::anchors::is_function_tag;
use super::types::{Listed, Types};

/// The two sides of a word, as indices.
pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;

/// With fewer anchors than this, what a word translates is chance.
const MIN_ANCHORS: f32 = 5.0;
/// A determiner before its noun opens clauses at this share of the rate of any word, or more.
const ARTICLE_OPENS: f32 = 0.15;
/// Quotation marks, brackets and hyphens end no clause.
const TRANSPARENT: &str = "\"'()[]«»‘’“”„‹›「」『』（）《》〈〉【】-‐%";
/// The relations by which a word's phrase is part of a larger noun phrase.
const MODIFIERS: [&str; 7] = ["advmod", "amod", "compound", "det", "flat", "nmod:poss", "nummod"];

/// Counts over the uses of one word. Pairs of numbers are for its left and its right.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    pub count: f32,
    /// Uses with punctuation or the end of the sentence on that side.
    pub boundaries: [f32; 2],
    /// Uses with a number on that side.
    pub numbers: [f32; 2],
    /// Links by the source word's tag and relation.
    pub links: BTreeMap<(String, String), LinkMass>,
    /// What the nearest content word on that side translates.
    pub hosts: [Hosts; 2],
    /// Uses before each other function word, by its rank.
    pub followers: FxHashMap<usize, u32>,
}

/// The summed posteriors of links, by where the source word's head is translated.
#[derive(Clone, Copy, Debug, Default)]
pub struct LinkMass {
    /// On the left of the target word, and on its right.
    pub head_on: [f32; 2],
    pub head_untranslated: f32,
}

impl LinkMass {
    pub fn total(self) -> f32 {
        self.head_on[LEFT] + self.head_on[RIGHT] + self.head_untranslated
    }

    /// The mass that speaks for a head on `side`. An untranslated head counts half for each side.
    pub fn for_side(self, side: usize) -> f32 {
        self.head_on[side] + self.head_untranslated / 2.0
    }
}

/// Counts of the source words that a function word's neighbours translate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hosts {
    pub all: f32,
    pub nouns: f32,
    /// The nouns that are obliques or modify nouns.
    pub obliques: f32,
    /// The nouns that have a determiner.
    pub determined: f32,
    /// Verbs, and predicates with a copula.
    pub predicates: f32,
    /// The predicates of main clauses that have no subject.
    pub subjectless: f32,
    /// Verbs right beside the word; and how far their target words translate verbs elsewhere too.
    pub verbs: f32,
    pub verbal: f32,
}

/// The frequent words of a bitext that have no steady translation among the content words.
pub struct Usages {
    /// Each in lower case, commonest first.
    pub words: Vec<(String, Usage)>,
    /// The share of all words that follow punctuation or open a sentence.
    pub boundary_rate: f32,
    /// What the neighbours of all words translate.
    pub hosts: Hosts,
}

impl Usages {
    /// Counts over `pairs`, for the function words and for any that is `listed`.
    pub fn count(pairs: &[Anchored], types: &Types, listed: impl Fn(&str) -> Listed) -> Self {
        let numbers = types.function_words(pairs, listed);
        let mut ranks = vec![None; types.forms.len()];
        for (rank, &number) in numbers.iter().enumerate() {
            ranks[number] = Some(rank);
        }
        let mut usages = vec![Usage::default(); numbers.len()];
        let mut words = 0.0f32;
        let mut openings = 0.0;
        let mut hosts = Hosts::default();
        for (anchored, sentence) in pairs.iter().zip(&types.sentences) {
            let context = Context::new(anchored, sentence, types, &ranks);
            for word in (0..sentence.len()).filter(|&word| context.is_word[word]) {
                words += 1.0;
                openings += f32::from(context.is_boundary(word, LEFT));
                context.count_host(word, RIGHT, &mut hosts);
                if let Some(rank) = context.ranks[word] {
                    context.count(word, &mut usages[rank]);
                }
            }
        }
        let boundary_rate = openings / words.max(1.0);
        for usage in &mut usages {
            usage.drop_stray_articles(boundary_rate);
        }
        let forms = numbers.into_iter().map(|number| types.forms[number].clone());
        Self { words: forms.zip(usages).collect(), boundary_rate, hosts }
    }
}

impl Usage {
    /// Articles link to anything that precedes nouns, but a true one opens clauses too.
    fn drop_stray_articles(&mut self, boundary_rate: f32) {
        if self.boundaries[LEFT] < ARTICLE_OPENS * boundary_rate * self.count {
            for (_, links) in self.links.iter_mut().filter(|((tag, _), _)| tag == "DET") {
                links.head_on[RIGHT] = 0.0;
            }
        }
    }
}

/// One pair, with its function words told from its content words.
struct Context<'a> {
    anchored: &'a Anchored<'a>,
    sentence: &'a [usize],
    types: &'a Types,
    is_word: Vec<bool>,
    ranks: Vec<Option<usize>>,
    /// For each source word, the target content word that is anchored to it.
    translations: Vec<Option<usize>>,
}

impl<'a> Context<'a> {
    fn new(
        anchored: &'a Anchored,
        sentence: &'a [usize],
        types: &'a Types,
        ranks: &[Option<usize>],
    ) -> Self {
        let ranks: Vec<_> = sentence.iter().map(|&word| ranks[word]).collect();
        let translations = anchored.translations(|word| ranks[word].is_none());
        let is_word = anchored.pair.target.words.iter().map(|word| is_word(word)).collect();
        Self { anchored, sentence, types, is_word, ranks, translations }
    }

    fn neighbour(&self, word: usize, side: usize) -> Option<usize> {
        let forms = &self.anchored.pair.target.words;
        let is_seen = |&next: &usize| !forms[next].chars().all(|mark| TRANSPARENT.contains(mark));
        let next = match side {
            LEFT => (0..word).rev().find(is_seen),
            _ => (word + 1..forms.len()).find(is_seen),
        };
        next.filter(|&next| self.is_word[next])
    }

    fn is_boundary(&self, word: usize, side: usize) -> bool {
        self.neighbour(word, side).is_none()
    }

    fn has_number(&self, word: usize, side: usize) -> bool {
        let Anchored { pair, tree, anchors } = self.anchored;
        self.neighbour(word, side).is_some_and(|next| {
            pair.target.words[next].starts_with(char::is_numeric)
                || anchors[next].is_some_and(|source| tree.tag(source) == "NUM")
        })
    }

    fn count(&self, word: usize, usage: &mut Usage) {
        let Anchored { pair, tree, .. } = self.anchored;
        usage.count += 1.0;
        for side in [LEFT, RIGHT] {
            usage.boundaries[side] += f32::from(self.is_boundary(word, side));
            usage.numbers[side] += f32::from(self.has_number(word, side));
            self.count_host(word, side, &mut usage.hosts[side]);
        }
        if let Some(rank) = self.neighbour(word, RIGHT).and_then(|next| self.ranks[next]) {
            *usage.followers.entry(rank).or_default() += 1;
        }
        let links =
            pair.links.iter().filter(|link| link.target == word && link.source < tree.len());
        if let Some(link) = links.max_by(|a, b| a.posterior.total_cmp(&b.posterior)) {
            let head = tree.head(link.source).and_then(|head| self.translations[head]);
            let kind =
                (self.anchored.tag(link.source).into(), main(tree.relation(link.source)).into());
            let mass = usage.links.entry(kind).or_default();
            match head {
                Some(head) if head > word => mass.head_on[RIGHT] += link.posterior,
                Some(_) => mass.head_on[LEFT] += link.posterior,
                None => mass.head_untranslated += link.posterior,
            }
        }
    }

    /// Counts what the phrase on one `side` of `word` translates.
    fn count_host(&self, word: usize, side: usize, hosts: &mut Hosts) {
        let Anchored { tree, anchors, .. } = self.anchored;
        let mut outwards =
            std::iter::successors(self.neighbour(word, side), |&next| self.neighbour(next, side));
        // A case marker follows a pronoun as it does a noun.
        let pronoun = |target| self.anchored.pronoun(target).filter(|_| side == LEFT);
        let host = outwards.find(|&next| self.ranks[next].is_none() || pronoun(next).is_some());
        let Some(host) = host else { return };
        let Some(mut source) = anchors[host].or_else(|| pronoun(host)) else { return };
        while MODIFIERS.contains(&tree.relation(source))
            && let Some(head) = tree.head(source)
            && self.translations[head].is_some_and(|target| usize::from(target > word) == side)
        {
            source = head;
        }
        hosts.all += 1.0;
        let tag = tree.tag(source);
        if tag == "VERB" || tree.children(source).any(|child| tree.relation(child) == "cop") {
            hosts.predicates += 1.0;
            let is_main = matches!(tree.relation(source), "root" | "ccomp" | "parataxis");
            let is_subject = |word: usize| main(tree.relation(word)) == "nsubj";
            hosts.subjectless += f32::from(is_main && !tree.children(source).any(is_subject));
        } else if matches!(tag, "NOUN" | "NUM" | "PROPN") || is_function_tag(tag) {
            hosts.nouns += 1.0;
            hosts.obliques += f32::from(matches!(main(tree.relation(source)), "nmod" | "obl"));
            hosts.determined += f32::from(tree.children(source).any(|it| tree.tag(it) == "DET"));
        }
        let [verbs, all] = self.types.verbs[self.sentence[host]];
        if tag == "VERB" && host.abs_diff(word) == 1 && all >= MIN_ANCHORS {
            hosts.verbs += 1.0;
            hosts.verbal += verbs / all;
        }
    }
}
