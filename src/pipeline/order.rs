//! The order of the stages. A run walks this list, `--until` cuts it, and `status` reads it.

use super::adaptation::{self, Adaptation};
use super::context::Context;
use super::gold_trees::learnt_kind;
use super::papers::{dpa, induction, rca, soft};
use super::{
    alignment, arcs, encoder, glosses, gold, intake, morphology, own_text, retagging, sketch, spans,
};
use super::{lexicon, spelling, splitting, tagging};
use crate::job::{Choice, Job, Method};
use crate::store::Db;
use crate::store::corrections::{self, CorrectionState};
use crate::store::json::from_json;
use crate::store::kind::Kind;
use crate::store::layers::{self, Layer, Layers};
use crate::store::runs::{self, Run};
use crate::{Error, Result};
use Need::{
    Encoder, EncoderAndGold, Glosses, GlossesAndGold, Gold, Lexicon, Links, Nothing, OwnText,
};
use treegraft_formats::Format;

/// One step of a run, which declares the stages of one kind.
#[derive(Clone, Copy)]
pub struct Step {
    pub kind: Kind,
    need: Need,
    pub declare: fn(&mut Context<'_>) -> Result<()>,
}

/// What a run must have for a step to be taken.
#[derive(Clone, Copy)]
enum Need {
    Nothing,
    Links,
    Lexicon,
    Encoder,
    EncoderAndGold,
    Gold,
    Glosses,
    GlossesAndGold,
    OwnText,
}

/// What a run has.
#[derive(Clone, Copy, Default)]
pub struct Materials {
    pub pairs: bool,
    pub links: bool,
    pub lexicon: bool,
    pub encoder: bool,
    pub gold: bool,
    pub glosses: bool,
    pub own_text: bool,
}

const fn step(kind: Kind, need: Need, declare: fn(&mut Context<'_>) -> Result<()>) -> Step {
    Step { kind, need, declare }
}

/// These belong to no run, since the default method depends on the source trees that they give.
pub const INTAKE: &[Step] = &[
    step(Kind::Import, Nothing, intake::import),
    step(Kind::SourceParser, Nothing, intake::train_source_parser),
    step(Kind::Parse, Nothing, intake::parse_source),
];

pub const SPLITTING: &[Step] = &[
    step(Kind::Tokenizer, Nothing, splitting::train_tokenizer),
    step(Kind::Split, Nothing, splitting::split),
];

pub const SPELLING: &[Step] = &[
    step(Kind::Spelling, Nothing, spelling::learn),
    step(Kind::Alphabet, Nothing, spelling::add_alphabet),
    step(Kind::Lexicon, Lexicon, lexicon::learn),
];

pub const ALIGNMENT: &[Step] = &[
    step(Kind::Aligner, Links, alignment::train_aligner),
    step(Kind::Align, Links, alignment::align),
];

const TAGGING: &[Step] = &[
    step(Kind::Glossary, Glosses, glosses::learn),
    step(Kind::Sketch, Nothing, sketch::learn),
    step(Kind::Tagger, Nothing, tagging::train_tagger),
    step(Kind::Tag, Nothing, tagging::tag),
    step(Kind::GlossTag, Glosses, glosses::tag),
];

pub const ENCODING: &[Step] = &[
    step(Kind::Choose, Encoder, encoder::choose),
    step(Kind::Vet, EncoderAndGold, encoder::vet::vet),
    step(Kind::Relink, Encoder, encoder::relink),
];

const RETAGGING: &[Step] = &[
    step(Kind::Match, Gold, gold::match_pairs),
    step(Kind::Retagger, Gold, retagging::train_tagger),
    step(Kind::Jackknife, Gold, retagging::jackknife),
    step(Kind::Retag, Gold, retagging::retag),
    step(Kind::GlossRetag, GlossesAndGold, glosses::retag),
];

const fn adapting<A: Adaptation>() -> [Step; 3] {
    [
        step(Kind::Adapt, Gold, adaptation::adapt::<A>),
        step(Kind::Trust, Gold, adaptation::trust::<A>),
        step(Kind::Retrain, Gold, adaptation::retrain::<A>),
    ]
}

/// Nothing before the retagging learns from a gold tree, so corrections redo only what follows it.
const ARCS: &[&[Step]] = &[
    ENCODING,
    &[
        step(Kind::Priors, Nothing, arcs::count_priors),
        step(Kind::Project, Nothing, arcs::project),
        step(Kind::Transfer, Encoder, encoder::transfer::train),
        step(Kind::Belief, Encoder, encoder::belief::measure),
        step(Kind::Train, Nothing, arcs::train),
        step(Kind::Complete, Nothing, arcs::complete),
    ],
    RETAGGING,
    &adapting::<arcs::Adapting>(),
    &[step(Kind::Revise, Gold, arcs::revise)],
];

const SPANS: &[&[Step]] = &[
    ENCODING,
    RETAGGING,
    &[step(Kind::Project, Nothing, spans::project), step(Kind::Train, Nothing, spans::train)],
    &adapting::<spans::Adapting>(),
    &[step(Kind::Complete, Nothing, spans::complete)],
];

const RCA: &[&[Step]] = &[
    RETAGGING,
    &[
        step(Kind::Candidates, Nothing, rca::find_candidates),
        step(Kind::Treelets, Nothing, rca::weigh_treelets),
        step(Kind::Rules, Nothing, rca::count_rules),
        step(Kind::Grammar, Nothing, rca::make_grammar),
        step(Kind::Project, Nothing, rca::project),
        step(Kind::Train, Nothing, rca::train),
    ],
];

const DPA: &[&[Step]] = &[
    RETAGGING,
    &[step(Kind::Project, Nothing, dpa::project), step(Kind::Train, Nothing, dpa::train)],
];

const SOFT: &[&[Step]] = &[
    RETAGGING,
    &[
        step(Kind::Baseline, Nothing, gold::train_parser),
        step(Kind::Project, Nothing, soft::project),
        step(Kind::Train, Nothing, soft::train),
        step(Kind::Complete, Nothing, soft::complete),
    ],
];

const INDUCTION: &[&[Step]] = &[&[
    step(Kind::Sample, Nothing, induction::sample),
    step(Kind::Project, Nothing, induction::project),
    step(Kind::Train, Nothing, induction::train),
]];

/// With nothing to project, the gold trees and a dictionary are all that there is to learn from.
const WITHOUT_PAIRS: &[&[Step]] = &[
    &[step(Kind::Tagger, Lexicon, tagging::train_tagger_on_lexicon)],
    RETAGGING,
    &[
        step(Kind::Baseline, Gold, gold::train_parser),
        step(Kind::Retrain, Gold, arcs::retrain_on_own_text),
    ],
];

const OWN_TEXT: &[Step] = &[step(Kind::ParseText, OwnText, own_text::parse)];

/// These follow every dependency tree of a run.
const MORPHOLOGY: &[Step] = &[
    step(Kind::WordList, Nothing, morphology::count_words),
    step(Kind::Morphology, Nothing, morphology::train),
    step(Kind::Lemmatize, Nothing, morphology::annotate),
];

/// The steps of a run, after those of [`INTAKE`].
pub fn steps(method: Method, has_pairs: bool) -> Vec<Step> {
    let morphology = if method.gold_format() == Some(Format::Conllu) { MORPHOLOGY } else { &[] };
    if !has_pairs {
        return [SPLITTING, SPELLING, &WITHOUT_PAIRS.concat(), OWN_TEXT, morphology].concat();
    }
    let own = match method {
        Method::Arcs => ARCS,
        Method::Spans => SPANS,
        Method::Rca => RCA,
        Method::Dpa => DPA,
        Method::Soft => SOFT,
        Method::Ccm | Method::Biccm => INDUCTION,
    };
    [SPLITTING, SPELLING, ALIGNMENT, TAGGING, &own.concat(), OWN_TEXT, morphology].concat()
}

/// The steps up to the one that `--until` names, and those after it.
pub fn cut<'a>(steps: &'a [Step], job: &Job) -> (&'a [Step], &'a [Step]) {
    let last = steps.iter().position(|step| job.stops_after(step.kind));
    steps.split_at(last.map_or(steps.len(), |last| last + 1))
}

/// Refuses an `--until` that names none of these steps.
pub fn check_until(job: &Job, steps: impl IntoIterator<Item = Step>) -> Result<()> {
    let Some(until) = &job.until else { return Ok(()) };
    let mut names = Vec::new();
    for step in INTAKE.iter().copied().chain(steps) {
        if !names.contains(&step.kind.name()) {
            names.push(step.kind.name());
        }
    }
    if names.contains(until) {
        return Ok(());
    }
    Err(Error::Usage(format!("--until {until}: the stages are {}", names.join(", "))))
}

impl Materials {
    /// What the method and the corpora decide. The caller adds what the run is given beside them.
    pub fn of<'a>(method: Method, corpora: impl IntoIterator<Item = &'a Layers>) -> Self {
        let (translated, own): (Vec<&Layers>, Vec<_>) =
            corpora.into_iter().partition(|layers| layers.corpus.is_translated);
        Self {
            pairs: !translated.is_empty(),
            links: method.reads_links(),
            glosses: translated.iter().any(|layers| layers.has(Layer::Glosses)),
            own_text: !own.is_empty(),
            ..Self::default()
        }
    }

    /// Those of the `steps` that a run with these materials takes.
    pub fn select(self, steps: &[Step]) -> Vec<Step> {
        let is_met = |step: &&Step| match step.need {
            Nothing => true,
            Links => self.links,
            Lexicon => self.lexicon,
            Encoder => self.encoder,
            EncoderAndGold => self.encoder && self.gold,
            Gold => self.gold,
            Glosses => self.glosses,
            GlossesAndGold => self.glosses && self.gold,
            OwnText => self.own_text,
        };
        steps.iter().filter(is_met).copied().collect()
    }
}

/// The steps that an unfinished run has yet to begin.
pub fn to_come(db: &Db, run: &Run) -> Result<Vec<Kind>> {
    let Some(method) = Method::named(&run.request.method) else { return Ok(Vec::new()) };
    let settings: serde_json::Value = from_json(&run.request.settings)?;
    let corrected = corrections::in_state(db, learnt_kind(method), CorrectionState::Accepted)?;
    let materials = Materials {
        lexicon: settings.get("lexicon").is_some(),
        encoder: settings.get("encoder").is_some(),
        gold: settings.get("treebank").is_some() || !corrected.is_empty(),
        ..Materials::of(method, &layers::of_project(db)?)
    };
    let steps = materials.select(&steps(method, materials.pairs));
    let begun = runs::stages(db, run.id)?;
    let last = steps.iter().rposition(|step| begun.iter().any(|stage| stage.kind == step.kind));
    Ok(steps[last.map_or(0, |last| last + 1)..].iter().map(|step| step.kind).collect())
}
