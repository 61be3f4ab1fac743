//! The target's words as numbers, and which of them are function words.

use rustc_hash::FxHashMap;

use super::Anchored;

/// A function word makes at least this share of the text, and occurs at least this often.
const MIN_SHARE: f32 = 0.0002;
const MIN_COUNT: f32 = 10.0;
/// One that a dictionary lists occurs at least this often.
const MIN_LISTED: f32 = 3.0;
/// A word is a content word if this share of its uses link to its few commonest translations.
const CONTENT: f32 = 0.3;
const TRANSLATIONS: usize = 5;
/// The letters by which translations are told apart, so that inflected forms count together.
const STEM: usize = 4;

/// Where a word is listed.
pub enum Listed {
    No,
    Hinted,
    /// With whether it is a function word there.
    InLexicon(bool),
}

/// The target words as numbers, with what is counted of every one.
pub struct Types {
    pub forms: Vec<String>,
    pub counts: Vec<f32>,
    /// For each word, how many of its anchors are verbs, and how many it has.
    pub verbs: Vec<[f32; 2]>,
    pub sentences: Vec<Vec<usize>>,
}

impl Types {
    pub fn of(pairs: &[Anchored]) -> Self {
        let mut numbers = FxHashMap::<String, usize>::default();
        let mut types = Self {
            forms: Vec::new(),
            counts: Vec::new(),
            verbs: Vec::new(),
            sentences: Vec::new(),
        };
        for Anchored { pair, tree, anchors } in pairs {
            let mut sentence = Vec::with_capacity(anchors.len());
            for (word, anchor) in pair.target.words.iter().zip(anchors) {
                let number = *numbers.entry(word.to_lowercase()).or_insert_with_key(|form| {
                    types.forms.push(form.clone());
                    types.counts.push(0.0);
                    types.verbs.push([0.0; 2]);
                    types.forms.len() - 1
                });
                types.counts[number] += 1.0;
                if let Some(source) = *anchor {
                    types.verbs[number][0] += f32::from(tree.tag(source) == "VERB");
                    types.verbs[number][1] += 1.0;
                }
                sentence.push(number);
            }
            types.sentences.push(sentence);
        }
        types
    }

    /// The numbers of the function words and of those that are `listed`, commonest first.
    pub fn function_words(
        &self,
        pairs: &[Anchored],
        listed: impl Fn(&str) -> Listed,
    ) -> Vec<usize> {
        let least = (MIN_SHARE * self.counts.iter().sum::<f32>()).max(MIN_COUNT);
        let mut stems = FxHashMap::<usize, FxHashMap<String, f32>>::default();
        for (Anchored { pair, anchors, .. }, sentence) in pairs.iter().zip(&self.sentences) {
            for (&word, anchor) in sentence.iter().zip(anchors) {
                if let Some(source) = anchor.filter(|_| self.counts[word] >= least) {
                    let stem = pair.source.words[source].chars().take(STEM).collect::<String>();
                    *stems.entry(word).or_default().entry(stem.to_lowercase()).or_default() += 1.0;
                }
            }
        }
        let is_content = |word: usize| {
            let mut counts: Vec<f32> =
                stems.get(&word).into_iter().flat_map(|s| s.values().copied()).collect();
            counts.sort_by(|a, b| b.total_cmp(a));
            counts.iter().take(TRANSLATIONS).sum::<f32>() >= CONTENT * self.counts[word]
        };
        let is_function = |&word: &usize| {
            let form = &self.forms[word];
            match listed(form) {
                Listed::Hinted => true,
                Listed::InLexicon(is_function) => is_function && self.counts[word] >= MIN_LISTED,
                Listed::No => {
                    self.counts[word] >= least
                        && form.contains(char::is_alphabetic)
                        && !is_content(word)
                }
            }
        };
        let mut words: Vec<usize> = (0..self.forms.len()).filter(is_function).collect();
        words.sort_by(|&a, &b| self.counts[b].total_cmp(&self.counts[a]));
        words
    }
}
