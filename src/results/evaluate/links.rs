//! Scores links, and refuses those that would give a plausible but wrong score.
//!
//! A links file has no words to check, so a file that counts from 1 or names the target first
//! shows only in scoring much better when it is read that way.

use crate::project::Project;
use crate::store::corpora;
use crate::{Error, Result};
use treegraft_formats::Input;
use treegraft_formats::lines::ids_agree;
use treegraft_formats::links::{self, Layout, MarkedLinks};
use treegraft_syntax::eval::links::LinkCounts;

/// Fewer links than this may fit another reading by chance.
const ENOUGH_LINKS: usize = 10;
/// Another reading must lower the error rate by this many points.
const CLEARLY_BETTER: f64 = 10.0;

/// How the gold links are written, and which stored links they are for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LinkScoring {
    /// Score the stored links of this corpus [default: the one with as many pairs as GOLD]
    pub corpus: Option<String>,
    /// With 1, a file that has no link to word 0 is taken to count from 1
    pub links_base: usize,
    /// The gold links are target-source
    pub links_reversed: bool,
}

/// The links of every pair of a corpus.
#[derive(Clone)]
pub struct Alignments {
    name: String,
    pairs: Vec<MarkedLinks>,
    layout: Layout,
}

impl Alignments {
    /// Reads a file, and counts its words from 0.
    pub fn read(input: Input, scoring: &LinkScoring) -> Result<Self> {
        let name = input.name().to_owned();
        let mut reader = links::Reader::new(input)?;
        let read = Self { name, pairs: reader.read_all()?, layout: reader.layout() };
        let counts_from_one =
            scoring.links_base == 1 && !read.layout.fixes_base() && !read.has_zero();
        Ok(if counts_from_one { read.lowered() } else { read })
    }

    /// How the file was read, if that is not the usual way.
    pub fn note(&self) -> Option<String> {
        self.layout.note().map(|note| format!("{}: {note}", self.name))
    }

    /// The number of pairs, up to the last with a link.
    fn linked_len(&self) -> usize {
        self.pairs.iter().rposition(|pair| !pair.all.is_empty()).map_or(0, |last| last + 1)
    }

    fn has_zero(&self) -> bool {
        self.pairs
            .iter()
            .flat_map(|pair| &pair.all)
            .any(|&(source, target)| source.min(target) == 0)
    }

    fn map(&self, change: fn((usize, usize)) -> (usize, usize)) -> Self {
        let mut changed = self.clone();
        for list in changed.pairs.iter_mut().flat_map(|pair| [&mut pair.sure, &mut pair.all]) {
            list.iter_mut().for_each(|link| *link = change(*link));
            list.sort_unstable();
        }
        changed
    }

    /// Only for links without a zero.
    fn lowered(&self) -> Self {
        self.map(|(source, target)| (source - 1, target - 1))
    }

    fn reversed(&self) -> Self {
        self.map(|(source, target)| (target, source))
    }

    /// Scores `guess` against these gold links. Returns the number of pairs too.
    pub fn score(&self, guess: &Self, scoring: &LinkScoring) -> Result<(LinkCounts, usize)> {
        let mut guess = guess.clone();
        // A file of one link a line has no way to name a last pair that has none.
        if guess.layout == Layout::Naacl && guess.pairs.len() < self.pairs.len() {
            guess.pairs.resize(self.pairs.len(), MarkedLinks::default());
        }
        let guess = &guess;
        self.check_ids(guess)?;
        let pairs = self.pairs.len().min(guess.pairs.len());
        if pairs < self.linked_len().max(guess.linked_len()) {
            let (ours, theirs) = (self.pairs.len(), guess.pairs.len());
            let cause = format!("has {ours} lines, but {} has {theirs}", guess.name);
            return Err(Error::in_file(&self.name, cause));
        }
        let gold = if scoring.links_reversed { self.reversed() } else { self.clone() };
        gold.check_base(guess)?;
        let counts = gold.counts(guess);
        if counts.guessed >= ENOUGH_LINKS
            && gold.reversed().counts(guess).aer() + CLEARLY_BETTER < counts.aer()
        {
            let advice = if scoring.links_reversed { "leave out" } else { "give" };
            let cause = format!(
                "these links and those of {} name source and target in opposite orders; {advice} --links-reversed",
                guess.name
            );
            return Err(Error::in_file(&self.name, cause));
        }
        if counts.sure + counts.guessed == 0 {
            let cause =
                format!("has no sure link, and {} has no link, so there is no AER", guess.name);
            return Err(Error::in_file(&self.name, cause));
        }
        Ok((counts, self.linked_len().max(guess.linked_len())))
    }

    fn check_ids(&self, guess: &Self) -> Result<()> {
        for (index, (ours, theirs)) in self.pairs.iter().zip(&guess.pairs).enumerate() {
            if let (Some(ours), Some(theirs)) = (&ours.id, &theirs.id)
                && !ids_agree(ours, theirs)
            {
                let cause = format!("the id here is \"{theirs}\", but \"{ours}\" in {}", self.name);
                return Err(Error::at_line(&guess.name, index + 1, cause));
            }
        }
        Ok(())
    }

    fn counts(&self, guess: &Self) -> LinkCounts {
        let pairs = self.pairs.iter().zip(&guess.pairs);
        pairs.map(|(gold, guess)| LinkCounts::of(&gold.sure, &gold.all, &guess.all)).sum()
    }

    /// Refuses if just one of the two never links word 0, and fits the other better for a shift.
    fn check_base(&self, guess: &Self) -> Result<()> {
        let (suspect, gold, shifted_guess) = match (self.has_zero(), guess.has_zero()) {
            (false, true) => (self, self.lowered(), guess.clone()),
            (true, false) => (guess, self.clone(), guess.lowered()),
            _ => return Ok(()),
        };
        if suspect.layout.fixes_base() {
            return Ok(());
        }
        let best =
            gold.counts(&shifted_guess).aer().min(gold.reversed().counts(&shifted_guess).aer());
        if best < self.counts(guess).aer() || suspect.linked_len() >= ENOUGH_LINKS {
            let cause =
                "these links count words from 1, and the others from 0; give --links-base 1";
            return Err(Error::in_file(&suspect.name, cause));
        }
        Ok(())
    }
}

impl Project {
    /// The stored links that `gold` is for: as a run saw them, or as they are now.
    pub fn links_for(
        &self,
        gold: &Alignments,
        corpus: Option<&str>,
        run: Option<&str>,
    ) -> Result<Alignments> {
        let corpus = match corpus {
            Some(name) => name.into(),
            None => only_fit(corpora::all(&*self.store.read()?)?, gold)?.name,
        };
        let mut pairs = Vec::new();
        self.each_alignment(&self.layers_for(run, Some(&corpus))?, |links| {
            let all: Vec<_> = links.iter().map(|link| (link.source, link.target)).collect();
            pairs.push(MarkedLinks { sure: all.clone(), all, ..MarkedLinks::default() });
            Ok(())
        })?;
        Ok(Alignments { name: format!("the corpus `{corpus}`"), pairs, layout: Layout::Pharaoh })
    }
}

/// The one corpus that is as long as `gold`.
fn only_fit(mut corpora: Vec<corpora::Corpus>, gold: &Alignments) -> Result<corpora::Corpus> {
    corpora.retain(|corpus| (gold.linked_len()..=gold.pairs.len()).contains(&corpus.pairs.len()));
    let (lines, fits) = (gold.pairs.len(), corpora.len());
    corpora.pop().filter(|_| fits == 1).ok_or_else(|| {
        let cause = match fits {
            0 => "no corpus has as many pairs; add the gold pairs as a corpus of their own",
            _ => "several corpora have as many pairs; name one with --corpus",
        };
        Error::in_file(&gold.name, format!("has {lines} lines, and {cause}"))
    })
}
