//! The links that can be believed without knowing the target: sure ones to content words.

use treegraft_syntax::{Pair, is_word};

use treegraft_syntax::SourceArcs;

/// The least posterior of an anchor.
const SURE: f32 = 0.5;
/// The least posterior of a link to a pronoun that is believed.
const SURE_PRONOUN: f32 = 0.8;

/// A pair with its anchors.
pub struct Anchored<'a> {
    pub pair: &'a Pair,
    pub tree: SourceArcs<'a>,
    /// For each target word, the source content word that it surely translates.
    pub anchors: Vec<Option<usize>>,
}

impl<'a> Anchored<'a> {
    pub fn new(pair: &'a Pair) -> Self {
        let tree = SourceArcs::of(pair);
        let mut anchors = vec![None; pair.target.len()];
        let mut posteriors = vec![SURE; pair.target.len()];
        for link in &pair.links {
            let is_content =
                link.source < tree.len() && !is_function_tag(neutral_tag(&tree, link.source));
            if is_content
                && link.posterior >= posteriors[link.target]
                && is_word(&pair.target.words[link.target])
            {
                anchors[link.target] = Some(link.source);
                posteriors[link.target] = link.posterior;
            }
        }
        Self { pair, tree, anchors }
    }

    /// The universal tag that a source word's translation is likeliest to have.
    pub fn tag(&self, word: usize) -> &str {
        neutral_tag(&self.tree, word)
    }

    /// The source pronoun that a target `word` surely translates, unless it is a possessive.
    pub fn pronoun(&self, word: usize) -> Option<usize> {
        let mut links = self.pair.links.iter().filter(|link| link.target == word);
        let link = links
            .find(|link| link.posterior > SURE_PRONOUN && self.tree.tag(link.source) == "PRON")?;
        (self.tree.relation(link.source) != "nmod:poss").then_some(link.source)
    }

    /// For each source word, a target word that is anchored to it and `is_content`.
    pub fn translations(&self, is_content: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
        let mut translations = vec![None; self.tree.len()];
        for (word, anchor) in self.anchors.iter().enumerate() {
            if let Some(source) = anchor.filter(|_| is_content(word)) {
                translations[source] = Some(word);
            }
        }
        translations
    }
}

/// Whether a universal tag is that of a closed class, or of punctuation.
pub fn is_function_tag(tag: &str) -> bool {
    matches!(tag, "ADP" | "AUX" | "CCONJ" | "DET" | "PART" | "PRON" | "PUNCT" | "SCONJ")
}

/// A word's tag, less some habits of English treebanks: the `when` that opens an adverbial clause is
/// an adverb there, a participle before a noun and `according` are verbs, and the `up` of `go up` is
/// an adposition.
pub fn neutral_tag<'a>(tree: &'a SourceArcs, word: usize) -> &'a str {
    let opens_clause = |head: usize| {
        tree.relation(head) == "advcl"
            && word + 1 < head
            && tree.children(head).next() == Some(word)
            && tree.children(head).all(|child| tree.relation(child) != "mark")
    };
    match (tree.tag(word), tree.relation(word)) {
        ("ADV", "advmod") if tree.head(word).is_some_and(opens_clause) => "SCONJ",
        ("VERB", "amod") => "ADJ",
        ("VERB", "case") => "ADP",
        ("ADP", "compound:prt") => "ADV",
        (tag, _) => tag,
    }
}
