//! Reads gold data whole. A fault that a corpus would skip is refused here.

use treegraft_syntax::escape::same_word;
use treegraft_syntax::{Error, Result};
use treegraft_syntax::{PartialArcs, Sentence, Tree};

use super::{Format, Input, brackets, conllu};

/// The trees of a bracket file. A failed parse keeps its place as a sentence without words.
pub fn trees(input: Input) -> Result<Vec<(Sentence, Tree)>> {
    expect(&input, Format::Brackets)?;
    brackets::Reader::new(input).map(|read| read.map(|read| (read.sentence, read.tree))).collect()
}

/// The dependency trees of a CoNLL-U file, whole or partial. Some word must have a head.
pub fn arcs(input: Input) -> Result<Vec<(Sentence, PartialArcs)>> {
    arcs_with(input, |_| {})
}

/// The same, showing each sentence's lines to `visit`.
pub fn arcs_with(
    input: Input,
    mut visit: impl FnMut(&conllu::Block),
) -> Result<Vec<(Sentence, PartialArcs)>> {
    expect(&input, Format::Conllu)?;
    let name = input.name().to_owned();
    let (mut trees, mut has_heads) = (Vec::new(), false);
    for block in conllu::Reader::new(input) {
        let block = block?;
        visit(&block);
        has_heads |= block.has_heads();
        trees.push((block.sentence(), gold_arcs(&name, &block)?));
    }
    if !has_heads && !trees.is_empty() {
        return Err(Error::at_line(name, 1, "no sentence has a tree: HEAD is empty"));
    }
    Ok(trees)
}

/// The tree of one gold sentence of `file`.
pub fn gold_arcs(file: &str, block: &conllu::Block) -> Result<PartialArcs> {
    block.partial_arcs().map_err(|fault| Error::at_line(file, block.line_of(fault), fault))
}

/// The words and tags of a bracket or CoNLL-U file.
pub fn tagged(input: Input) -> Result<Vec<Sentence>> {
    if input.format() == Format::Brackets {
        return Ok(trees(input)?.into_iter().map(|(sentence, _)| sentence).collect());
    }
    expect(&input, Format::Conllu)?;
    let name = input.name().to_owned();
    let tagged = |block: conllu::Block| {
        let sentence = Some(block.sentence()).filter(Sentence::is_tagged);
        sentence.ok_or_else(|| Error::at_line(&name, block.line, "the sentence has no tags"))
    };
    conllu::Reader::new(input).map(|block| tagged(block?)).collect()
}

/// Says where two sentences first differ in their words, if they do.
pub fn word_difference(one: &[String], other: &[String]) -> Option<String> {
    let same = one.iter().zip(other).take_while(|(one, other)| same_word(one, other)).count();
    let show =
        |words: &[String]| words.get(same).map_or("missing".into(), |word| format!("\"{word}\""));
    (same < one.len().max(other.len()))
        .then(|| format!("word {} is {} against {}", same + 1, show(one), show(other)))
}

fn expect(input: &Input, format: Format) -> Result<()> {
    if input.format() == format || input.is_empty() {
        return Ok(());
    }
    Err(input.fault_at(1, format!("expected {format}, but this is {}", input.format())))
}
