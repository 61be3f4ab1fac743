//! A run's models with what the later corrections add to them: words, trees, lemmas and features.

use std::collections::HashSet;
use std::sync::Arc;

use super::cells::{Cell, CellConfidences, Cells};
use super::models::RunModels;
use super::training_set::{Example, TrainingSet, at_most};
use crate::Result;
use crate::store::layers::{Layer, Layers};
use crate::store::{Db, PairId, Store, pairs, sentences};
use crate::workbench::analysis;
use treegraft_models::dependency::{MAX_WORDS, Subtypes};
use treegraft_models::morphology::{self, Guess, Morphology};
use treegraft_quick::{Partial, Projected, QuickParser};
use treegraft_syntax::Side;
use treegraft_syntax::tokenize::Tokenizer;
use treegraft_syntax::ud::{UdSentence, Word, is_upos};

/// The most words that are learnt at once. More are left to the next run.
const MAX_LATE_WORDS: usize = 20_000;
/// Lemmas and features are learnt afresh, from the late corrections and so many words of the others.
const MAX_OLD_WORDS: usize = 2_000;

/// Guesses every column.
pub struct Guesser {
    models: Arc<RunModels>,
    parser: QuickParser,
    subtypes: Subtypes,
    has_late_corrections: bool,
    tokenizer: Option<Tokenizer>,
    morphology: Option<Morphology>,
    /// If that model has seen fewer trees than the run's, it speaks only for these words.
    late_words: Option<HashSet<String>>,
}

impl Guesser {
    pub fn learn(store: &Store, models: Arc<RunModels>, set: &TrainingSet) -> Result<Self> {
        let late = at_most(MAX_LATE_WORDS, &set.late());
        let examples = store.snapshot(|db| set.examples(db, &late, None))?;
        let base = models.base.clone();

        let old = Vec::from_iter(set.all.iter().filter(|example| !example.is_late));
        let kept = at_most(MAX_OLD_WORDS, &old);
        let spelling = &models.spelling;
        let tree =
            |it: &&Example| (spelling.respelt(&it.sentence.sentence()), it.sentence.partial_arcs());
        let trees = Vec::from_iter(kept.iter().chain(&late).map(tree));
        let late = Vec::from_iter(late.iter().map(|example| example.sentence.clone()));
        let words =
            || late.iter().flat_map(|it| &it.words).map(|it| spelling.key(&it.form).to_lowercase());
        let has_treebank = set.run_has_treebank()?;
        let lacks_trees = kept.len() < old.len() || has_treebank;
        // Beside a treebank, the corrections do not show how far a subtype reaches.
        let counted = set.all.iter().filter(|_| !has_treebank).map(|example| tree(&example));
        let subtypes = Subtypes::count(&Vec::from_iter(counted));

        let has_late_corrections = !late.is_empty();
        let retrain = || {
            if !has_late_corrections {
                return (None, None);
            }
            let morphology = models.morphology.as_ref().map(|old| old.retrained(&trees));
            (morphology, models.tokenizer.as_ref().map(|old| old.teach(&late)))
        };
        let (parser, (morphology, tokenizer)) =
            rayon::join(|| QuickParser::learn(base, &Vec::from_iter(&examples)), retrain);
        let late_words = lacks_trees.then(|| words().collect());
        Ok(Self {
            models,
            parser,
            subtypes,
            has_late_corrections,
            tokenizer,
            morphology,
            late_words,
        })
    }

    /// Whether it has learnt from a correction that came after the run.
    pub fn has_late_corrections(&self) -> bool {
        self.has_late_corrections
    }

    /// The run's `stored` sentence, split as the corrections teach, and the cells that its file gave.
    pub fn words(
        &self,
        db: &Db,
        layers: &Layers,
        pair: PairId,
        stored: &UdSentence,
    ) -> Result<(UdSentence, Vec<Cells>)> {
        let given = sentences::given_target(db, layers, pair)?;
        let has_tags = layers.is_given(Layer::TargetTags);
        let has_features = analysis::has_features(&given);
        let is_given = |word: &Word, cell| match cell {
            Cell::Upos => {
                has_tags
                    || !layers.corpus.is_translated && word.upos.as_deref().is_some_and(is_upos)
            }
            Cell::Lemma => word.lemma.is_some(),
            Cell::Feats => has_features,
            Cell::Head | Cell::Deprel => false,
        };
        let cells = given.words.iter().map(|word| Cells::such_that(|cell| is_given(word, cell)));
        let cells = Vec::from_iter(cells);

        // Links, cells and glosses from a file belong to the words that came with them.
        let keeps_words = layers.is_given(Layer::Links)
            || cells.iter().any(|&cells| cells != Cells::NONE)
            || given.words.iter().any(|word| word.gloss().is_some());
        if !keeps_words
            && let Some(tokenizer) = &self.tokenizer
            && let Some(text) = pairs::words(db, pair, Side::Target)?.text
            && let split = UdSentence::of_text(&text, tokenizer)
            && split.words.len() <= MAX_WORDS
            && split.forms() != stored.forms()
            && split.token_spelling() == stored.token_spelling()
        {
            let cells = vec![Cells::NONE; split.words.len()];
            return Ok((sentences::in_place_of(stored, split), cells));
        }
        Ok((stored.clone(), cells))
    }

    /// Guesses the `open` cells of each word anew. `projected` is the run's tree, if it had links.
    pub fn fill(&self, sentence: &mut UdSentence, open: &[Cells], projected: Option<&UdSentence>) {
        let mut given = self.partial(sentence, projected);
        for (word, open) in open.iter().enumerate() {
            given.forget(word, [Cell::Upos, Cell::Head, Cell::Deprel].map(|cell| open.has(cell)));
        }
        if given.fits() {
            let mut draft = self.parser.fill(&given);
            self.subtypes.apply(&draft.sentence, &mut draft.arcs);
            sentence.set_tags(&draft.sentence.tags);
            let arcs = draft.arcs.heads.into_iter().zip(draft.arcs.relations);
            for ((word, open), (head, relation)) in sentence.words.iter_mut().zip(open).zip(arcs) {
                if open.has(Cell::Head) {
                    word.head = Some(head);
                }
                if open.has(Cell::Deprel) {
                    word.deprel = Some(relation);
                }
            }
        }
        let guesses = self.morphology(sentence);
        for ((word, open), guess) in sentence.words.iter_mut().zip(open).zip(guesses) {
            let filled = |value: String| (!value.is_empty()).then_some(value);
            if open.has(Cell::Lemma) {
                word.lemma = filled(guess.lemma.value);
            }
            if open.has(Cell::Feats) {
                word.feats = filled(guess.features.value);
            }
        }
    }

    /// How likely each cell of a sentence is to be right.
    pub fn weigh(
        &self,
        sentence: &UdSentence,
        projected: Option<&UdSentence>,
    ) -> Vec<CellConfidences> {
        let mut all = vec![CellConfidences::default(); sentence.words.len()];
        let given = self.partial(sentence, projected);
        let syntax = given.fits().then(|| self.parser.fill(&given).confidences);
        for ((cells, word), sure) in
            all.iter_mut().zip(&sentence.words).zip(syntax.unwrap_or_default())
        {
            cells.upos = word.upos.as_ref().map(|_| sure.tag);
            cells.head = word.head.map(|_| sure.head);
            cells.deprel = word.deprel.as_ref().map(|_| sure.relation);
        }
        for ((cells, word), guess) in
            all.iter_mut().zip(&sentence.words).zip(self.morphology(sentence))
        {
            let of = |cell: &Option<String>, guess: morphology::Cell| {
                // Another value is no likelier than the guess, or than all the others together.
                let rest = (1.0 - guess.confidence).min(guess.confidence);
                cell.as_ref().map(|cell| if *cell == guess.value { guess.confidence } else { rest })
            };
            cells.lemma = of(&word.lemma, guess.lemma);
            cells.feats = of(&word.feats, guess.features);
        }
        all
    }

    /// A lemma and features for each word; none if the run has no model of them.
    fn morphology(&self, whole: &UdSentence) -> Vec<Guess> {
        let sentence = self.models.spelling.respelt(&whole.sentence());
        let arcs = whole.arcs().filter(|_| whole.check_heads().is_ok());
        let by = |model: &Option<Morphology>| {
            model.as_ref().map(|model| model.guess(&sentence, arcs.as_ref()))
        };
        let old = || by(&self.models.morphology).unwrap_or_default();
        match (by(&self.morphology), &self.late_words) {
            (None, _) => old(),
            (Some(new), None) => new,
            (Some(new), Some(late_words)) => {
                let is_late =
                    sentence.words.iter().map(|it| late_words.contains(&it.to_lowercase()));
                let both = new.into_iter().zip(old());
                both.zip(is_late)
                    .map(|((new, old), is_late)| if is_late { new } else { old })
                    .collect()
            }
        }
    }

    fn partial(&self, sentence: &UdSentence, projected: Option<&UdSentence>) -> Partial {
        let projected = projected.filter(|tree| tree.forms() == sentence.forms());
        let projected = projected
            .and_then(|tree| Some(Projected { tags: tree.sentence().tags, arcs: tree.arcs()? }));
        Partial { projected, ..Partial::of(sentence, &self.models.spelling) }
    }
}
