//! Phrase trees made of dependency trees, for languages that have no gold brackets.

use treegraft::ud::UdSentence;
use treegraft::ud::validity::ancestors;
use treegraft::{Arcs, Bracket, Sentence, Tree};
use treegraft_formats::brackets;

use crate::Result;

/// One bracketed tree a line.
pub fn bracketed(treebank: &[UdSentence]) -> Result<String> {
    let mut lines = String::new();
    for whole in treebank {
        let arcs = whole.arcs().ok_or("a gold sentence has no tree")?;
        arcs.check()?;
        let tags = whole.words.iter().map(|word| word.upos.clone().unwrap_or_default());
        let sentence = Sentence::tagged(whole.forms(), tags.collect());
        lines += &brackets::format(&sentence, &yields(&arcs));
        lines.push('\n');
    }
    Ok(lines)
}

/// A bracket over each subtree of several words. A subtree with a gap is no phrase, and has none.
fn yields(arcs: &Arcs) -> Tree {
    let mut subtrees = vec![Vec::new(); arcs.heads.len()];
    for word in 0..arcs.heads.len() {
        for top in ancestors(&arcs.heads, word).chain([word]) {
            subtrees[top].push(word);
        }
    }
    let mut phrases = Vec::new();
    for words in subtrees {
        if let [first, .., last] = words[..]
            && last + 1 - first == words.len()
        {
            phrases.push(Bracket::new("XP", first, last + 1));
        }
    }
    Tree::new(phrases)
}
