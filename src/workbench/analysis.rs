//! What a tree says of its sentence, apart from comments and notes.

use crate::store::corrections::Annotation;
use crate::store::digest;
use treegraft_syntax::ud::{UdSentence, Word};

/// The columns in which two annotators can differ about a word.
pub const COLUMNS: [&str; 6] = ["lemma", "upos", "xpos", "feats", "head", "deprel"];

/// A word's cells in the order of [`COLUMNS`].
pub fn cells(word: &Word) -> [Option<String>; 6] {
    let Word { lemma, upos, xpos, feats, head, deprel, .. } = word.clone();
    [lemma, upos, xpos, feats, head.map(|head| head.to_string()), deprel]
}

/// The same for two trees if and only if they have the same words and analysis.
pub fn digest(tree: &Annotation) -> i64 {
    let mut bare = tree.clone();
    bare.sentence.comments.clear();
    bare.sentence.words.iter_mut().for_each(|word| word.misc = None);
    bare.sentence.multiword_tokens.iter_mut().for_each(|token| token.misc = None);
    digest::hash(&bare.content()) as i64
}

/// How many cells a tree fills.
pub fn filled(tree: &Annotation) -> usize {
    tree.sentence.words.iter().flat_map(cells).flatten().count()
}

/// Whether a tree fills FEATS at all. If so, `_` says that a word has none; if not, it is left open.
pub fn has_features(sentence: &UdSentence) -> bool {
    sentence.words.iter().any(|word| word.feats.is_some())
}

/// Whether nothing that one tree says contradicts the other. A cell left open says nothing.
pub fn agree(one: &Annotation, other: &Annotation) -> bool {
    let both_have_features = has_features(&one.sentence) && has_features(&other.sentence);
    let words_agree = |(ours, theirs): (&Word, &Word)| {
        let mut cells = cells(ours).into_iter().zip(cells(theirs));
        cells.all(|(ours, theirs)| ours.is_none() || theirs.is_none() || ours == theirs)
            && (!both_have_features || ours.feats == theirs.feats)
    };
    one.phrases == other.phrases
        && one.sentence.forms() == other.sentence.forms()
        && one.sentence.words.iter().zip(&other.sentence.words).all(words_agree)
}
