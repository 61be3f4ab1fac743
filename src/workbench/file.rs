//! Corrections that come as a file, and go as one.

use std::collections::HashMap;
use std::io::Write;
use std::path::Path;

use super::check::{self, Refusal};
use super::{Guesses, edit, revise, strip_notes};
use crate::project::Project;
use crate::resources::treebank;
use crate::store::corrections::{self, Annotation, CorrectionState, TreeKind};
use crate::store::text::split_words;
use crate::store::{Db, PairId, RunId, corpora, languages, sent_ids, sentences};
use crate::{Error, Result};
use treegraft_formats::{Format, Input, brackets, conllu};
use treegraft_models::Structure;
use treegraft_syntax::ud::{UdSentence, spelling};
use treegraft_syntax::{Head, Sentence};

/// What became of a file of corrections.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corrected {
    /// How many sentences were stored.
    pub stored: usize,
    /// How many more the project had already, just so.
    pub unchanged: usize,
    /// How many of those stored are in no corpus.
    pub new_sentences: usize,
    /// How many of them leave a tag, head or relation open.
    pub partial: usize,
    /// How many of them are just as the run guessed.
    pub as_guessed: usize,
    /// How many of them say `# checked = no`, and are kept as drafts.
    pub drafts: usize,
}

/// One sentence of the file.
struct Entry {
    line: usize,
    annotation: Annotation,
    state: CorrectionState,
    /// The pair that its `# pair` names.
    claim: Option<PairId>,
    pair: Option<PairId>,
    text: String,
    guess: Option<(Annotation, RunId)>,
}

impl Project {
    /// Stores every tree of a CoNLL-U or bracket file as a correction, or none.
    pub fn correct(&self, path: &Path, encoding: Option<&str>) -> Result<Corrected> {
        let input = treebank::open(path, encoding, &self.controls)?;
        let file = input.name().to_owned();
        let mut entries = read(input)?;
        if entries.is_empty() {
            return Err(Error::in_file(file, "has no sentences"));
        }
        // The slow part is done beside a run that is writing, and only the storing waits for it.
        let (run, corpora) = self.store.snapshot(|db| {
            let guesses = Guesses::new(db, None)?;
            place(db, &guesses, &file, &mut entries)?;
            Ok((guesses.run, corpus_list(db)?))
        })?;
        if let Some(run) = run.filter(|run| run.parser.is_some()) {
            self.parse_unguessed(&run.name, run.id, &mut entries)?;
        }
        self.store.write_durably(|db| {
            if corpus_list(db)? != corpora {
                let cause =
                    "a corpus was added or removed meanwhile; nothing is stored, so try again";
                return Err(Error::in_file(&file, cause));
            }
            let mut report = Corrected::default();
            for Entry { annotation, state, pair, text, guess, .. } in entries {
                let as_guessed =
                    guess.as_ref().is_some_and(|(it, _)| is_same_tree(it, &annotation));
                if !edit::save(db, pair, text, (state, &annotation), guess)? {
                    report.unchanged += 1;
                    continue;
                }
                let is_draft = state == CorrectionState::Draft;
                report.stored += 1;
                report.new_sentences += usize::from(pair.is_none());
                report.partial += usize::from(!annotation.is_whole());
                report.as_guessed += usize::from(as_guessed && !is_draft);
                report.drafts += usize::from(is_draft);
            }
            Ok(report)
        })
    }

    /// Parses the sentences that the run has no tree for, before it can learn from them.
    fn parse_unguessed(&self, name: &str, run: RunId, entries: &mut [Entry]) -> Result<()> {
        let mut open: Vec<_> = entries.iter_mut().filter(|entry| entry.guess.is_none()).collect();
        if open.is_empty() {
            return Ok(());
        }
        let words = open.iter().map(|entry| Sentence::untagged(entry.annotation.sentence.forms()));
        let analyses = self.model(Some(name))?.analyse(words.collect(), true);
        for (entry, analysis) in open.iter_mut().zip(analyses) {
            let guess = match analysis.structure {
                Some(Structure::Tree(tree)) => Annotation::of_phrases(&analysis.sentence, tree),
                Some(Structure::Arcs(arcs)) => {
                    let mut guess = UdSentence::of_words(&analysis.sentence.words);
                    guess.set_tags(&analysis.sentence.tags);
                    guess.set_arcs(&arcs);
                    guess.fill_morphology(&analysis.sentence);
                    Annotation::of_arcs(guess)
                }
                None => continue,
            };
            entry.guess = (guess.kind() == entry.annotation.kind()).then_some((guess, run));
        }
        Ok(())
    }

    /// Writes the accepted corrections as they were given, in the order of their pairs.
    pub fn export_corrections(
        &self,
        run: Option<&str>,
        corpus: Option<&str>,
        out: &mut impl Write,
    ) -> Result<()> {
        self.store.snapshot(|db| {
            let guesses = Guesses::new(db, run)?;
            let accepted = |kind| corrections::in_state(db, kind, CorrectionState::Accepted);
            let (arcs, phrases) = (accepted(TreeKind::Arcs)?, accepted(TreeKind::Phrases)?);
            let wants_phrases = guesses.kind() == TreeKind::Phrases && !phrases.is_empty();
            let (kind, mut chosen, others) = match wants_phrases || arcs.is_empty() {
                true => (TreeKind::Phrases, phrases, arcs),
                false => (TreeKind::Arcs, arcs, phrases),
            };
            if !others.is_empty() {
                self.controls.note(&format!(
                    "{} corrections are of the other kind of tree; --run with a run of that kind gives them",
                    others.len()
                ));
            }
            let drafts = corrections::in_state(db, TreeKind::Arcs, CorrectionState::Draft)?.len();
            if drafts > 0 {
                self.controls.note(&format!("drafts that are not accepted yet are left out: {drafts}"));
            }

            let range = corpus.map(|name| corpora::named(db, name)).transpose()?.map(|it| it.pairs);
            let mut pairs = corrections::accepted_pairs(db, kind)?;
            pairs.retain(|(pair, _)| range.as_ref().is_none_or(|range| range.contains(pair)));
            let pairs: HashMap<_, _> = pairs.into_iter().rev().map(|(pair, id)| (id, pair)).collect();
            chosen.retain(|revision| range.is_none() || pairs.contains_key(&revision.correction));
            chosen.sort_by_key(|revision| *pairs.get(&revision.correction).unwrap_or(&PairId::MAX));
            let partial = chosen.iter().filter(|revision| !revision.annotation.is_whole()).count();
            if partial > 0 {
                self.controls.note(&format!(
                    "partial trees, which UD's validator refuses until each `_` in UPOS, HEAD and \
                     DEPREL is filled in: {partial}"
                ));
            }
            let language = languages::source(db)?;
            for corrections::Revision { correction, mut annotation, .. } in chosen {
                let sentence = &mut annotation.sentence;
                if let Some(&pair) = pairs.get(&correction) {
                    let guess = sentences::guessed_target(db, guesses.layers(pair)?, pair, &language)?;
                    *sentence = sentences::in_place_of(&guess, std::mem::take(sentence));
                } else {
                    sentence.set_sent_id(&sent_ids::of_correction(db, correction)?);
                    sentence.set_comment("text", &sentence.text());
                }
                out.write_all(annotation.content().as_bytes())?;
            }
            Ok(())
        })
    }

    /// Removes the corrections of the sentence that `export corrections` gives this `sent_id`.
    pub fn remove_corrections(&self, name: &str) -> Result<()> {
        self.store.write_durably(|db| {
            let mut is_found = false;
            let named = sent_ids::corrections_with(db, name)?;
            let number = name.parse().ok().filter(|_| named.is_empty());
            let pair = sent_ids::pairs_with(db, name)?.first().copied().or(number);
            for kind in [TreeKind::Arcs, TreeKind::Phrases] {
                let of_pair = pair.map(|pair| corrections::of_pair(db, pair, kind));
                let of_pair = of_pair.transpose()?.flatten();
                let mut standing = corrections::in_state(db, kind, CorrectionState::Accepted)?;
                standing.extend(corrections::in_state(db, kind, CorrectionState::Draft)?);
                for corrections::Revision { correction, number, annotation, .. } in standing {
                    if of_pair == Some(correction) || named.contains(&correction) {
                        let removal = (CorrectionState::Uncorrected, &annotation);
                        revise(db, correction, removal, Some(number), None)?;
                        is_found = true;
                    }
                }
            }
            if !is_found {
                let advice =
                    "give a pair's number, or a sent_id from `treegraft export corrections`";
                return Err(Error::Failed(format!("`{name}` has no correction; {advice}")));
            }
            Ok(())
        })
    }
}

fn corpus_list(db: &Db) -> Result<Vec<(String, std::ops::Range<PairId>)>> {
    Ok(corpora::all(db)?.into_iter().map(|corpus| (corpus.name, corpus.pairs)).collect())
}

fn is_same_tree(one: &Annotation, other: &Annotation) -> bool {
    one.phrases == other.phrases
        && one.sentence.forms() == other.sentence.forms()
        && one.sentence.sentence().tags == other.sentence.sentence().tags
        && one.sentence.arcs() == other.sentence.arcs()
}

fn read(input: Input) -> Result<Vec<Entry>> {
    let file = input.name().to_owned();
    match input.format() {
        _ if input.is_empty() => Ok(Vec::new()),
        Format::Conllu => {
            conllu::Reader::new(input).map(|block| read_block(&file, block?)).collect()
        }
        Format::Brackets => brackets::Reader::new(input)
            .map(|read| {
                let read = read?;
                if read.sentence.is_empty() {
                    return Err(Error::at_line(&file, read.line, "the tree has no words"));
                }
                Ok(Entry::new(read.line, Annotation::of_phrases(&read.sentence, read.tree)))
            })
            .collect(),
        other => Err(Error::at_line(
            file,
            1,
            format!("expected CoNLL-U or brackets, but this is {other}"),
        )),
    }
}

fn read_block(file: &str, block: conllu::Block) -> Result<Entry> {
    let (line, mut sentence) = (block.line, block.whole());
    let text = block.into_text();
    let is_word =
        |row: &str| row.split('\t').next().is_some_and(|id| id.trim().parse::<usize>().is_ok());
    let rows: Vec<(usize, &str)> =
        (line..).zip(text.lines()).filter(|(_, row)| is_word(row)).collect();
    for (at, row) in &rows {
        let head = row.split('\t').nth(6).unwrap_or_default().trim();
        if !matches!(head, "" | "_") && head.parse::<Head>().is_err() {
            return Err(Error::at_line(file, *at, format!("the head \"{head:.40}\" is no number")));
        }
    }
    let refuse = |Refusal { word, cause }| {
        Error::at_line(file, word.and_then(|word| rows.get(word)).map_or(line, |row| row.0), cause)
    };
    let is_draft = sentence.comment("checked") == Some("no");
    check::well_formed(&sentence).map_err(refuse)?;
    if !is_draft {
        check::tree(&sentence).map_err(refuse)?;
    }
    let claim = sentence.comment("pair").and_then(|number| number.parse().ok());
    strip_notes(&mut sentence);
    let state = if is_draft { CorrectionState::Draft } else { CorrectionState::Accepted };
    Ok(Entry { claim, state, ..Entry::new(line, Annotation::of_arcs(sentence)) })
}

impl Entry {
    fn new(line: usize, annotation: Annotation) -> Self {
        let (text, state) = (annotation.sentence.text(), CorrectionState::Accepted);
        Self { line, annotation, state, claim: None, pair: None, text, guess: None }
    }
}

/// Finds the pair of each entry, by its `sent_id` or else by its text.
fn place(db: &Db, guesses: &Guesses, file: &str, entries: &mut [Entry]) -> Result<()> {
    let by_text = index(db, entries)?;
    let given = |pair| sentences::given_target(db, guesses.layers(pair)?, pair);
    for entry in entries {
        let sentence = &entry.annotation.sentence;
        let of_text = by_text.get(&sentence.token_spelling()).copied().flatten();
        let mut claimed = Vec::from_iter(entry.claim);
        if let Some(sent_id) = sentence.comment("sent_id") {
            claimed.extend(sent_ids::pairs_with(db, sent_id)?);
            // A tree that was suggested has its pair's number instead.
            let has_translation =
                |pair: &PairId| guesses.layers(*pair).is_ok_and(|it| it.corpus.is_translated);
            let is_known =
                of_text.is_none() && !sent_ids::corrections_with(db, sent_id)?.is_empty();
            claimed.extend(sent_id.parse().ok().filter(|pair| has_translation(pair) && !is_known));
        }
        claimed.retain(|&pair| guesses.layers(pair).is_ok());
        let mut pair = of_text.filter(|_| claimed.is_empty());
        for &candidate in claimed.iter().rev() {
            if check::has_text_of(sentence, &given(candidate)?) {
                pair = Some(candidate);
            }
        }
        if let (None, Some(&first)) = (pair, claimed.first()) {
            let cause = match of_text {
                Some(other) => format!(
                    "its sent_id names pair {first}, but it has the text of pair {other}; mend or delete the sent_id"
                ),
                None => {
                    let claim = format!("pair {first}");
                    let fault = check::other_text(sentence, &claim, &given(first)?.text());
                    let key = if entry.claim == Some(first) { "pair" } else { "sent_id" };
                    format!("{fault}. If this is a new sentence, delete its `# {key}` line")
                }
            };
            return Err(Error::at_line(file, entry.line, cause));
        }
        if let Some(pair) = pair {
            entry.text = given(pair)?.text();
            entry.guess = guesses.get(db, pair, entry.annotation.kind())?;
        } else if spelling(&entry.text) != sentence.token_spelling() {
            let cause = check::other_text(sentence, "its `# text`", &entry.text);
            return Err(Error::at_line(file, entry.line, cause));
        }
        entry.pair = pair;
    }
    Ok(())
}

/// The first pair with each entry's spelling.
fn index(db: &Db, entries: &[Entry]) -> Result<HashMap<String, Option<PairId>>> {
    let mut by_text: HashMap<_, _> =
        entries.iter().map(|entry| (entry.annotation.sentence.token_spelling(), None)).collect();
    corrections::each_target(db, |pair, (words, raw, conllu)| {
        let given = conllu.map(UdSentence::from_conllu);
        let words = spelling(&split_words(words).concat());
        let tokens = raw.map(spelling).or(given.map(|given| given.token_spelling()));
        for spelling in tokens.into_iter().chain([words]) {
            if let Some(first) = by_text.get_mut(&spelling) {
                first.get_or_insert(pair);
            }
        }
    })?;
    Ok(by_text)
}
