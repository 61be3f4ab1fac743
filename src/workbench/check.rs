//! What a correction must be before it is stored.

use treegraft_syntax::ud::{UdSentence, Word, spelling};
use treegraft_syntax::{Head, TreeFault};

/// Why a correction is refused, and the index of the word at fault if there is one.
pub struct Refusal {
    pub word: Option<usize>,
    pub cause: String,
}

impl Refusal {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { word: None, cause: cause.into() }
    }

    fn at(word: usize, cause: impl Into<String>) -> Self {
        Self { word: Some(word), cause: cause.into() }
    }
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
pub fn tree(sentence: &UdSentence) -> Result<(), Refusal> {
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

/// Says that a sentence is not the one that it claims to be.
pub fn other_text(sentence: &UdSentence, claim: &str, text: &str) -> String {
    let tokens: Vec<&str> = sentence.tokens().iter().map(|token| token.form).collect();
    format!(
        "the words spell \"{:.200}\", but {claim} is \"{text:.200}\"; a correction may split the \
         text anew, but not change it",
        tokens.join(" ")
    )
}
