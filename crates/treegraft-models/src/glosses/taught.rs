//! The tags that gold trees give to glosses, where a treebank sees them otherwise than a [`Glossary`].

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use treegraft_syntax::{Column, Sentence};

use super::Glossary;

/// How many words each estimate counts as, beside those of the next and narrower one.
const SMOOTHING: [f32; KINDS] = [4.0, 2.0, 1.0, 1.0, 0.7];
const KINDS: usize = 5;

/// For each kind of word, the gold trees that have one, with its tag there.
pub struct TaughtTags<'a> {
    glossary: &'a Glossary,
    seen: FxHashMap<(usize, String), Vec<(usize, String)>>,
}

impl<'a> TaughtTags<'a> {
    /// A tagger that has learnt nothing, and so says what the `glossary` does.
    pub fn new(glossary: &'a Glossary) -> Self {
        Self { glossary, seen: FxHashMap::default() }
    }

    /// Learns the `tags` of the gold tree with this `number`.
    pub fn add(
        &mut self,
        number: usize,
        sentence: &Sentence,
        categories: &[String],
        tags: &[Option<String>],
    ) {
        for (guess, tag) in self.kinds(sentence, categories).into_iter().zip(tags) {
            let Some(((_, kinds), tag)) = guess.zip(tag.as_ref()) else { continue };
            for kind in kinds.into_iter().enumerate() {
                self.seen.entry(kind).or_default().push((number, tag.clone()));
            }
        }
    }

    /// The tags of a sentence. A word with no gloss keeps its own. The gold tree that is `unseen`
    /// has no say, so that it gets the errors of any other sentence.
    pub fn tag(
        &self,
        sentence: &Sentence,
        categories: &[String],
        unseen: Option<usize>,
    ) -> Vec<String> {
        let best = |(guess, kinds): (String, [String; KINDS])| {
            let mut shares = BTreeMap::from([(guess.as_str(), 1.0)]);
            for (kind, smoothing) in kinds.into_iter().enumerate().zip(SMOOTHING) {
                let seen = self.seen.get(&kind).into_iter().flatten();
                let seen = Vec::from_iter(seen.filter(|(number, _)| Some(*number) != unseen));
                let total = seen.len() as f32 + smoothing;
                shares.values_mut().for_each(|share| *share *= smoothing / total);
                seen.iter().for_each(|(_, tag)| *shares.entry(tag).or_default() += 1.0 / total);
            }
            shares.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(tag, _)| tag.to_owned())
        };
        let kinds = self.kinds(sentence, categories).into_iter().enumerate();
        kinds
            .map(|(word, it)| it.and_then(best).unwrap_or_else(|| sentence.category(word).into()))
            .collect()
    }

    /// For each glossed word, the glossary's tag and ever narrower kinds that the word is of.
    fn kinds(
        &self,
        sentence: &Sentence,
        categories: &[String],
    ) -> Vec<Option<(String, [String; KINDS])>> {
        let kinds = |(word, role): (usize, Option<treegraft_syntax::hints::Role>)| {
            let role = role?;
            let reading = self.glossary.labels().of_word(sentence, word).unwrap_or_default();
            let form = sentence.words[word].to_lowercase();
            let category = categories.get(word).map_or("", String::as_str);
            let broad = format!("{role:?} {category} {}", reading.words.is_empty());
            let labelled = format!("{broad} {:?} {}", reading.labels.last(), form.contains('='));
            let stem = format!("{} {category} {}", role.tag, reading.key());
            let gloss = format!("{stem} {:?}", sentence.cell(Column::Gloss, word));
            let both = format!("{} {form}", reading.key());
            Some((role.tag, [broad, labelled, stem, gloss, both]))
        };
        self.glossary.roles(sentence, categories).into_iter().enumerate().map(kinds).collect()
    }
}
