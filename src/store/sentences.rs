//! The whole sentences of a pair: text, tokens, and all that their files said of each word.

use std::ops::Range;

use rusqlite::params;

use super::annotations::{ArcsRow, Tags};
use super::checked::{self, Checked};
use super::corpora::Corpus;
use super::corrections::TreeKind;
use super::failure::damaged;
use super::layers::{self, Layer, Layers};
use super::morphology::MorphologyRow;
use super::records::{Record, text};
use super::{Db, PairId, execute, pairs, select, splits};
use crate::Result;
use treegraft_syntax::ud::{UdSentence, is_upos};
use treegraft_syntax::{Language, Sentence, Side};

/// Keeps the lines of a side that came as CoNLL-U.
pub fn insert(db: &Db, pair: PairId, side: Side, conllu: &str) -> Result<()> {
    let sql = "INSERT OR REPLACE INTO given_sentences VALUES (?, ?, ?)";
    execute(db, sql, params![pair, side.name(), conllu])
}

/// Gives what was kept for the pairs `from` to the same lines of `twin`, in place of its own.
pub fn move_to(db: &Db, from: &Range<PairId>, twin: &Corpus) -> Result<()> {
    // Files whose sentences are replaced must be read again if they are named again.
    let forget = "UPDATE imports SET fingerprint = NULL WHERE corpus = ?3 AND EXISTS (
        SELECT 1 FROM given_sentences AS new JOIN given_sentences AS old
        ON old.pair = new.pair - ?1 + ?2 AND old.side = new.side
        WHERE new.pair >= ?1 AND old.conllu <> new.conllu)";
    execute(db, forget, params![from.start, twin.pairs.start, twin.id])?;
    let sql = "UPDATE OR REPLACE given_sentences SET pair = pair - ?1 + ?2 WHERE pair >= ?1";
    execute(db, sql, [from.start, twin.pairs.start])
}

/// The target sentence of a pair, ready to be written: as a person checked it, which the comment
/// `# checked` says, or else as [`guessed_target`].
pub fn target(
    db: &Db,
    layers: &Layers,
    pair: PairId,
    source_language: &Language,
) -> Result<UdSentence> {
    let guess = guessed_target(db, layers, pair, source_language)?;
    let Some(tree) = checked::of_pair(db, layers, pair, TreeKind::Arcs)? else { return Ok(guess) };
    let mut sentence = in_place_of(&guess, tree.annotation.sentence);
    if !layers.has(Layer::Arcs) {
        sentence.clear_arcs();
    }
    sentence.complete(pair);
    sentence.set_comment("checked", if tree.checked == Checked::Wholly { "yes" } else { "partly" });
    Ok(sentence)
}

/// A correction under the comments that name its pair, with its own other comments after them.
pub fn in_place_of(guess: &UdSentence, mut correction: UdSentence) -> UdSentence {
    fn key(line: &str) -> &str {
        line.split('=').next().unwrap_or(line).trim_start_matches('#').trim()
    }
    correction.gloss_as(guess);
    let mut comments = guess.comments.clone();
    comments.retain(|line| key(line) != "tag_column");
    let mut own = std::mem::take(&mut correction.comments);
    own.retain(|line| key(line) != "pair");
    for ours in &mut comments {
        let Some(at) = own.iter().position(|line| key(line) == key(ours)) else { continue };
        let theirs = own.remove(at);
        if !["sent_id", "reference"].contains(&key(ours)) {
            *ours = theirs;
        }
    }
    // The text must agree with the tokens, which may now be spaced otherwise.
    let text = correction.text();
    correction.comments = [comments, own].concat();
    correction.set_comment("text", &text);
    correction
}

/// The target of a pair as it was added.
pub fn given_target(db: &Db, layers: &Layers, pair: PairId) -> Result<UdSentence> {
    given(db, layers, pair, Side::Target)
}

/// The target sentence of a pair with the tree and tags of `layers`, ready to be written.
///
/// It has no tree if `layers` has none for it, whatever its file said. The source sentence stands
/// in the comment `# text_XX`, where XX is `source_language` unless the corpus has its own.
pub fn guessed_target(
    db: &Db,
    layers: &Layers,
    pair: PairId,
    source_language: &Language,
) -> Result<UdSentence> {
    let mut sentence = given(db, layers, pair, Side::Target)?;
    sentence.clear_arcs();
    sentence.remove_comment("checked");
    if let Some(sent_id) = &pairs::origin(db, pair)?.sent_id {
        sentence.set_sent_id(sent_id);
    }
    let own_words = if layers.corpus.is_translated { Vec::new() } else { sentence.words.clone() };
    annotate(db, &mut sentence, layers, pair, Side::Target)?;
    // The tags in the user's own text stand, even if it has only some.
    for (word, own) in sentence.words.iter_mut().zip(own_words) {
        word.upos = own.upos.filter(|tag| is_upos(tag)).or(word.upos.take());
        word.xpos = own.xpos.or(word.xpos.take());
    }
    fill_morphology(db, &mut sentence, layers, pair)?;
    sentence.yield_to_features();
    let Corpus { is_translated, source_language: own_language, .. } = &layers.corpus;
    let key = format!("text_{}", own_language.as_ref().unwrap_or(source_language));
    if *is_translated
        && sentence.comment(&key).is_none()
        && !needs_no_translation(db, layers, pair, &sentence)?
    {
        sentence.set_comment(&key, &source_text(db, layers, pair)?);
    }
    Ok(sentence)
}

/// Gives the target of a pair the run's lemmas and features, where it has none of its own.
fn fill_morphology(
    db: &Db,
    sentence: &mut UdSentence,
    layers: &Layers,
    pair: PairId,
) -> Result<()> {
    if let Some(MorphologyRow { lemmas, features, .. }) =
        stored(db, layers, Layer::Morphology, pair)?
    {
        sentence.fill_morphology(&Sentence { lemmas, features, ..Sentence::default() });
    }
    Ok(())
}

/// Gives one side of a pair the lemmas and features that its file had, and the tags if it is the
/// user's own text.
pub fn add_given_morphology(
    db: &Db,
    layers: &Layers,
    sentence: &mut Sentence,
    pair: PairId,
    side: Side,
) -> Result<()> {
    let Some(given) = kept(db, pair, side, sentence.len())? else { return Ok(()) };
    let Sentence { lemmas, features, .. } = given.sentence();
    (sentence.lemmas, sentence.features) = (lemmas, features);
    if !layers.corpus.is_translated {
        for (tag, word) in sentence.tags.iter_mut().zip(given.words) {
            if let Some(own) = word.upos.filter(|own| is_upos(own)) {
                *tag = own;
            }
        }
    }
    Ok(())
}

/// The source sentence of a pair with the tree and tags of `layers`, ready to be written.
pub fn source(db: &Db, layers: &Layers, pair: PairId) -> Result<UdSentence> {
    let mut sentence = given(db, layers, pair, Side::Source)?;
    annotate(db, &mut sentence, layers, pair, Side::Source)?;
    Ok(sentence)
}

/// One side of a pair as it was added, as a whole sentence over the words of `layers`.
///
/// Only text and words are stored of raw text, so its tokens are found again here.
pub fn given(db: &Db, layers: &Layers, pair: PairId, side: Side) -> Result<UdSentence> {
    let pairs::Words { mut words, text: raw } = pairs::words(db, pair, side)?;
    let tokenizer = layers.corpus.tokenizers.side(side);
    let raw = raw.as_deref().map(|raw| tokenizer.visible(raw));
    if let Some(raw) = raw.as_ref().filter(|_| side == Side::Target) {
        if let Some(tokens) = splits::tokens(db, layers, pair, raw)? {
            return Ok(UdSentence::of_tokens(raw, tokens));
        }
        words = pairs::target_words(db, layers, pair)?;
    }
    if let Some(sentence) = kept(db, pair, side, words.len())? {
        return Ok(sentence);
    }
    let Some(raw) = raw else { return Ok(UdSentence::of_words(&words)) };
    let split = UdSentence::of_text(&raw, tokenizer);
    if split.forms() == words {
        return Ok(split);
    }
    Ok(UdSentence::of_text_and_words(&raw, &words))
}

/// The side of a pair that came as CoNLL-U, if it has so many words.
fn kept(db: &Db, pair: PairId, side: Side, words: usize) -> Result<Option<UdSentence>> {
    let sql = "SELECT conllu FROM given_sentences WHERE pair = ? AND side = ?";
    let mut kept = select(db, sql, params![pair, side.name()], |row| {
        Ok(UdSentence::from_conllu(text(row, 0)?))
    })?;
    // A pair whose two source files differ has the words of only one.
    Ok(kept.pop().filter(|kept| kept.words.len() == words))
}

/// A glossed sentence may name its translation itself, or have only its glosses to stand for one.
fn needs_no_translation(
    db: &Db,
    layers: &Layers,
    pair: PairId,
    sentence: &UdSentence,
) -> Result<bool> {
    if !layers.has(Layer::Glosses) {
        return Ok(false);
    }
    let is_named = |text: &str| {
        let mut comments = sentence.comments.iter().filter_map(|line| line.split_once(" = "));
        comments.any(|(key, value)| key.starts_with("# text_") && value == text)
    };
    Ok(pairs::words(db, pair, Side::Source)?.text.is_none_or(|text| is_named(&text)))
}

fn source_text(db: &Db, layers: &Layers, pair: PairId) -> Result<String> {
    match pairs::words(db, pair, Side::Source)?.text {
        Some(raw) => Ok(raw),
        None => Ok(given(db, layers, pair, Side::Source)?.text()),
    }
}

/// Adds the pair's tree, or failing that its tags, and the pair's number, by which `show` finds it.
fn annotate(
    db: &Db,
    sentence: &mut UdSentence,
    layers: &Layers,
    pair: PairId,
    side: Side,
) -> Result<()> {
    let (arcs, tags) = match side {
        Side::Source => (Layer::SourceArcs, Layer::SourceTags),
        Side::Target => (Layer::Arcs, Layer::TargetTags),
    };
    if let Some(row) = stored::<ArcsRow>(db, layers, arcs, pair)? {
        if row.arcs.heads.len() != sentence.words.len() {
            return Err(damaged(format_args!("the tree of pair {pair} does not fit its words")));
        }
        sentence.set_tags(&row.tags);
        // A tree that came with the sentence keeps its enhanced graph.
        if sentence.arcs().as_ref() != Some(&row.arcs) {
            sentence.set_arcs(&row.arcs);
        }
    } else if let Some(Tags(tags)) = stored(db, layers, tags, pair)? {
        sentence.set_tags(&tags);
    }
    sentence.complete(pair);
    let number = pair.to_string();
    sentence.remove_comment("pair");
    if sentence.comment("sent_id") != Some(&number) {
        sentence.set_comment("pair", &number);
    }
    let pairs::Origin { reference, sent_id, .. } = pairs::origin(db, pair)?;
    if let Some(reference) = reference.filter(|it| Some(it) != sent_id.as_ref()) {
        sentence.set_comment("reference", &reference);
    }
    Ok(())
}

/// The pair's row in one layer, unless the layer is missing or left the pair out.
fn stored<T: Record>(db: &Db, layers: &Layers, layer: Layer, pair: PairId) -> Result<Option<T>> {
    match layers.id(layer) {
        Some(stage) if layers::covers(db, layer, stage, pair)? => {
            T::select(db, stage, pair).map(Some)
        }
        _ => Ok(None),
    }
}
