//! Interlinear glossed text: FLEx, ELAN, Toolbox, tables and CoNLL-U.
//!
//! Each format gives records with named tiers, and `tiers` says which is which. Lines are matched
//! to words in `lining`, and `sentence` makes UD's words of them. A file is held in memory, since
//! only the whole shows which tiers it has and how it writes its words.

mod clitics;
mod eaf;
mod elan;
mod flex;
mod lining;
mod punctuation;
mod record;
mod sentence;
mod sheet;
#[cfg(test)]
mod tests;
mod tiers;
mod toolbox;
mod treebank;

use rustc_hash::FxHashMap;
use treegraft_syntax::ud::{UdSentence, Word};
use treegraft_syntax::{Error, Result, Sentence, Side};

use self::punctuation::Habits;
use self::record::Example;
use self::sentence::Wording;
use self::tiers::Chooser;
pub use self::tiers::Tiers;
use crate::backslash::is_backslash;
use crate::corpus::{CorpusFiles, RawPair, Text};
use crate::limits::{GLOSSED_BYTES, MIB, TIERS};
use crate::{Format, Input};

/// So many faulty records are named in a note.
const LISTED: usize = 20;

/// The tiers under the words of one sentence. Each has a cell for every word, which may be empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Glosses {
    /// As in `perro-s`.
    pub morphemes: Vec<String>,
    /// As in `dog-PL`.
    pub glosses: Vec<String>,
    /// The parts of speech, as the file names them.
    pub categories: Vec<String>,
    /// Why the record has lost its glosses, with file and line.
    pub fault: Option<String>,
}

/// The pairs of a glossed file, and what the user should hear of its reading.
pub struct Glossed {
    /// Each has its [`Glosses`].
    pub pairs: Vec<RawPair>,
    /// What was taken for what, and what was amiss.
    pub notes: Vec<String>,
}

/// A sentence on its way to being a pair.
struct Entry {
    line: usize,
    sentence: UdSentence,
    translation: String,
    fault: Option<crate::backslash::Field>,
}

impl Glossed {
    /// Reads a file of any of the formats.
    pub fn read(input: Input, files: &CorpusFiles) -> Result<Self> {
        let (name, format, mut notes) = (input.name().to_owned(), input.format(), input.notes());
        if input.is_empty() {
            return Ok(Self { pairs: Vec::new(), notes });
        }
        let mut chooser = Chooser::new(&files.tiers, &files.wanted);
        let worded = |examples| entries(examples, format, files.tokenized);
        let entries = match format {
            Format::Flex => worded(flex::read(input, &mut chooser)?),
            Format::Elan => worded(elan::read(input, &mut chooser)?),
            Format::Conllu => treebank::read(input, &mut chooser)?,
            _ if format == Format::Toolbox || is_backslash(input.head()) => {
                worded(toolbox::read(input, &mut chooser)?)
            }
            Format::Text | Format::Sheet => worded(sheet::read(input, &mut chooser)?),
            other => {
                return Err(
                    input.fault_at(1, format!("expected glossed text, but this is {other}"))
                );
            }
        };
        chooser.check().map_err(|cause| Error::in_file(&name, cause))?;
        notes.push(format!("{name}: {}", chooser.note()));

        let faults = Vec::from_iter(entries.iter().filter(|it| it.fault.is_some()));
        if !faults.is_empty() {
            let lines = faults.iter().take(LISTED).map(|entry| format!("{name}:{}", entry.line));
            let more =
                if faults.len() > LISTED { " and more, as the table `glosses` lists" } else { "" };
            notes.push(format!(
                "records whose tiers do not line up, kept without their glosses: {}, at {}{more}",
                faults.len(),
                Vec::from_iter(lines).join(", ")
            ));
        }
        if let count @ 1.. = entries.iter().filter(|it| it.translation.is_empty()).count() {
            notes.push(format!(
                "sentences with no translation, for which their glosses stand in: {count}"
            ));
        }
        Ok(Self { pairs: entries.into_iter().map(|entry| entry.pair(&name)).collect(), notes })
    }
}

fn entries(mut examples: Vec<Example>, format: Format, keeps_items: bool) -> Vec<Entry> {
    examples.retain(|example| !example.items.is_empty());
    let mut habits = Habits::of(&examples);
    habits.is_split &= !matches!(format, Format::Flex | Format::Elan);
    let wording = Wording { habits, keeps_items, is_flex: format == Format::Flex };
    let (mut uses, mut document) = (FxHashMap::<String, usize>::default(), String::new());
    let entry = |example: Example| {
        let mut sentence = wording.sentence(&example);
        if !example.id.is_empty() {
            // UD allows no space or slash in an id. The sentences of one record are `r1`, `r1.2`...
            let id = example.id.replace([' ', '/'], "_");
            let place = uses.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1);
            sentence.set_sent_id(&if *place == 1 { id } else { format!("{id}.{place}") });
        }
        if !example.document.is_empty() && example.document != document {
            document = example.document;
            sentence.comments.insert(0, format!("# newdoc id = {}", document.replace(' ', "_")));
        }
        let Example { line, translation, fault, .. } = example;
        Entry { line, sentence, translation, fault }
    };
    examples.into_iter().map(entry).collect()
}

impl Entry {
    fn pair(self, file: &str) -> RawPair {
        let Self { line, sentence, translation, fault } = self;
        let column = |cell: fn(&Word) -> Option<&str>| -> Vec<String> {
            sentence.words.iter().map(|word| cell(word).unwrap_or_default().into()).collect()
        };
        let glosses = Glosses {
            morphemes: column(Word::morphemes),
            glosses: column(Word::morpheme_glosses),
            categories: column(|word| word.upos.as_deref().or(word.xpos.as_deref())),
            fault: fault.map(|tier| {
                format!("{file}:{}: `{}` does not line up with the text", tier.line, tier.marker)
            }),
        };
        RawPair {
            line,
            sent_id: sentence.comment("sent_id").filter(|id| !id.is_empty()).map(String::from),
            source: if translation.is_empty() {
                stand_in(&glosses)
            } else {
                Text::Raw(translation)
            },
            target: Text::Words(Sentence::untagged(sentence.forms())),
            conllu: vec![(Side::Target, sentence.to_string().trim_end().to_owned() + "\n")],
            glosses: Some(glosses),
            ..RawPair::default()
        }
    }
}

/// A word-for-word translation: the first lexical gloss of each word.
fn stand_in(glosses: &Glosses) -> Text {
    let is_lexical = |piece: &&str| piece.starts_with(char::is_lowercase);
    let words = glosses.glosses.iter();
    let words =
        words.filter_map(|gloss| gloss.split(|c: char| !c.is_alphanumeric()).find(is_lexical));
    Text::Words(Sentence::untagged(words.chain(["."]).map(String::from).collect()))
}

/// How much of a file is in memory.
#[derive(Default)]
struct Held(usize);

impl Held {
    /// What it takes to hold a cell, beside its text.
    const CELL: usize = 32;

    fn add(&mut self, text: &str, input: &Input) -> Result<()> {
        self.0 += text.len() + Self::CELL;
        if self.0 > GLOSSED_BYTES {
            let limit = GLOSSED_BYTES / MIB;
            return Err(
                input.fault(format!("the tiers are over the limit of {limit} MiB; split the file"))
            );
        }
        Ok(())
    }
}

/// The names of a file's tiers, in the order in which they first come.
#[derive(Default)]
struct Names(Vec<String>);

impl Names {
    fn add(&mut self, name: &str, input: &Input) -> Result<()> {
        if self.0.iter().any(|known| known == name) {
            return Ok(());
        }
        if self.0.len() == TIERS {
            return Err(input.fault(format!("there are more tiers than the limit of {TIERS}")));
        }
        self.0.push(name.into());
        Ok(())
    }
}
