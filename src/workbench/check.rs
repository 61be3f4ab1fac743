//! What a tree must be before it is stored, whether it comes from a file, the editor or a rule.

use super::labels::{self, Scheme};
use crate::store::corrections::CorrectionState;
use treegraft_syntax::ud::validity::Violation;
use treegraft_syntax::ud::{UdSentence, Word, spelling};
use treegraft_syntax::{Head, TreeFault};

/// The most words in a corrected sentence. Parsing one takes memory by the square of its length.
const MAX_WORDS: usize = 1000;
/// Texts that differ over a longer stretch than this are not compared letter by letter.
const MAX_MENDED_LETTERS: usize = 2000;

/// Why a correction is refused, and the index of the word at fault if there is one.
pub struct Refusal {
    pub word: Option<usize>,
    pub cause: String,
    /// Whether another scheme than UD might take it.
    pub is_of_scheme: bool,
}

impl Refusal {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { word: None, cause: cause.into(), is_of_scheme: false }
    }

    fn at(word: usize, cause: impl Into<String>) -> Self {
        Self { word: Some(word), ..Self::new(cause) }
    }
}

/// Checks a tree that is to be stored in this state, and sorts its features. Returns the rules of
/// level 3 that it breaks, which make it a draft.
///
/// A label that one of the sentence's `earlier` trees has is not refused: it came in `--as-is`.
pub fn judge(
    sentence: &mut UdSentence,
    state: CorrectionState,
    mut scheme: Scheme,
    earlier: &[&UdSentence],
) -> Result<Vec<Violation>, Refusal> {
    well_formed(sentence)?;
    if state == CorrectionState::Accepted {
        tree(sentence)?;
    }
    if scheme == Scheme::Other {
        return Ok(Vec::new());
    }
    let words = earlier.iter().flat_map(|sentence| &sentence.words);
    let known: Vec<&str> = words.flat_map(labels::odd_labels).map(|odd| odd.label).collect();
    for (index, word) in sentence.words.iter_mut().enumerate() {
        labels::sort_features(word);
        for odd in labels::odd_labels(word) {
            if !known.contains(&odd.label) {
                return Err(Refusal { is_of_scheme: true, ..Refusal::at(index, odd.cause) });
            }
            scheme = Scheme::Other;
        }
    }
    Ok(if state == CorrectionState::Accepted { violations(sentence, scheme) } else { Vec::new() })
}

/// The rules of the scheme that the tree breaks. Open cells and odd labels break none.
pub fn violations(sentence: &UdSentence, scheme: Scheme) -> Vec<Violation> {
    if scheme == Scheme::Other || sentence.words.iter().any(|word| word.deprel.is_none()) {
        return Vec::new();
    }
    let mut found = sentence.violations();
    found.retain(|it| !["unknown-upos", "unknown-udeprel", "invalid-head"].contains(&&*it.rule));
    found
}

/// Checks that a sentence of this many words is not too long.
pub fn length(words: usize) -> Result<(), Refusal> {
    if words > MAX_WORDS {
        let cause =
            format!("the sentence has {words} words, and the limit is {MAX_WORDS}; split it");
        return Err(Refusal::new(cause));
    }
    Ok(())
}

/// Checks that the sentence can be written as CoNLL-U and read back. Even a draft must be.
pub fn well_formed(sentence: &UdSentence) -> Result<(), Refusal> {
    let is_broken = |text: &str| text.trim().is_empty() || text.contains(['\t', '\n', '\r']);
    let has_broken_column = |word: &Word| {
        let Word { form, lemma, upos, xpos, feats, head: _, deprel, deps, misc } = word;
        let columns = [lemma, upos, xpos, feats, deprel, deps, misc];
        form.is_empty() || columns.into_iter().flatten().any(|column| is_broken(column))
    };
    let length = sentence.words.len();
    self::length(length)?;
    if length == 0 || sentence.words[0].is_placeholder() {
        return Err(Refusal::new("the sentence has no words"));
    }
    if sentence.comments.iter().any(|line| !line.starts_with('#') || line.contains(['\n', '\r'])) {
        return Err(Refusal::new("a comment must be one line that starts with #"));
    }
    for (index, word) in sentence.words.iter().enumerate() {
        if has_broken_column(word) {
            let cause = format!("a column of word {} is empty or has a tab or line end", index + 1);
            return Err(Refusal::at(index, cause));
        }
        if word.head.is_some_and(|head| head.to_conllu() > length) {
            return Err(Refusal::at(index, TreeFault::HeadOutOfRange(index + 1).to_string()));
        }
    }
    if sentence.empty_nodes.iter().any(|node| node.after > length || has_broken_column(&node.word))
    {
        return Err(Refusal::new("an empty node is out of place or has a broken column"));
    }
    let mut taken = 0;
    for token in &sentence.multiword_tokens {
        let fits =
            taken <= token.words.start && !token.words.is_empty() && token.words.end <= length;
        if !fits || [&token.feats, &token.misc].into_iter().flatten().any(|text| is_broken(text)) {
            return Err(Refusal::new(format!(
                "the token \"{}\" does not fit its words",
                token.form
            )));
        }
        taken = token.words.end;
    }
    Ok(())
}

/// Checks that the heads are a tree with one root, or a part of one.
fn tree(sentence: &UdSentence) -> Result<(), Refusal> {
    if let Err(fault) = sentence.check_heads() {
        let (TreeFault::Cycle(id) | TreeFault::HeadOutOfRange(id) | TreeFault::NoHead(id)) = fault;
        return Err(Refusal::at(id - 1, fault.to_string()));
    }
    let mut roots =
        (0..sentence.words.len()).filter(|&at| sentence.words[at].head == Some(Head::Root));
    if let (Some(first), Some(second)) = (roots.next(), roots.next()) {
        let cause =
            format!("words {} and {} are both roots; a tree has one", first + 1, second + 1);
        return Err(Refusal::at(second, cause));
    }
    Ok(())
}

/// Whether `sentence` is the text of `given`, however it is split.
pub fn has_text_of(sentence: &UdSentence, given: &UdSentence) -> bool {
    let words = |sentence: &UdSentence| spelling(&sentence.forms().concat());
    let tokens = sentence.token_spelling();
    // Brackets and split text cannot say that `de el` is written `del`.
    tokens == given.token_spelling()
        || tokens == spelling(&given.text())
        || words(sentence) == words(given)
}

/// Whether `sentence` is this text but for typing errors: two letters or one in five, and never more
/// than half. It can be lenient, since a person has said which sentence they mean.
pub fn mends(sentence: &UdSentence, text: &str) -> bool {
    let letters = |spelling: String| spelling.chars().collect::<Vec<_>>();
    let (new, old) = (letters(sentence.token_spelling()), letters(spelling(text)));
    let start = new.iter().zip(&old).take_while(|(new, old)| new == old).count();
    let ends = new[start..].iter().rev().zip(old[start..].iter().rev());
    let end = ends.take_while(|(new, old)| new == old).count();
    let [changed, replaced] = [&new, &old].map(|text| text[start..text.len() - end].to_vec());
    let most_edits = (old.len() / 5).max(2).min(old.len() / 2);
    changed.len().max(replaced.len()) <= MAX_MENDED_LETTERS
        && strsim::generic_levenshtein(&changed, &replaced) <= most_edits
}

/// Makes `# text` say what the tokens do, where a person has changed only them.
pub fn respell(sentence: &mut UdSentence) {
    let Some(text) = sentence.comment("text") else { return };
    let mut bare = UdSentence { comments: Vec::new(), ..sentence.clone() };
    bare.complete("");
    // Tokens with no SpaceAfter at all say nothing of the spacing.
    let gives_spacing = sentence.tokens().iter().any(|token| !token.space_after);
    let is_respaced = gives_spacing && !text.split_whitespace().eq(bare.text().split_whitespace());
    if is_respaced || spelling(text) != sentence.token_spelling() {
        sentence.set_comment("text", &bare.text());
    }
}

/// Says that a sentence is not the one that it claims to be.
pub fn other_text(sentence: &UdSentence, claim: &str, text: &str) -> String {
    let tokens: Vec<&str> = sentence.tokens().iter().map(|token| token.form).collect();
    format!(
        "the words spell \"{:.200}\", but {claim} is \"{text:.200}\"; a correction may split the \
         text anew and mend typing errors, but not change it",
        tokens.join(" ")
    )
}
