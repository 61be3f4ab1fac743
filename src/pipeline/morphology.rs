//! The stages that give the words of a run's dependency trees their lemmas and features.

use super::context::Context;
use super::dependency::MAX_PAIRS;
use crate::Result;
use crate::engine::selection::{Batch, Selection};
use crate::store::annotations::ArcsRow;
use crate::store::json::to_json;
use crate::store::kind::Kind;
use crate::store::layers::{Layer, narrowed};
use crate::store::morphology::MorphologyRow;
use crate::store::plan::Plan;
use crate::store::records::Record;
use crate::store::{pairs, sentences};
use treegraft_models::glosses::Labels;
use treegraft_models::morphology::{Morphology, WordList};
use treegraft_syntax::{Column, Pair, Sentence, Side};

/// Counts the word forms of all the text. It reads no gold tree, so corrections do not redo it.
pub fn count_words(context: &mut Context<'_>) -> Result<()> {
    let read = [Layer::SourceArcs, Layer::SourceTrees, Layer::Links];
    let mut corpora = narrowed(context.all_corpora(), &read);
    corpora.sort_by_key(|layers| layers.corpus.pairs.start);
    let words = context.engine.produce(Plan::new(Kind::WordList).reading(&corpora), |_| {
        let sample = Selection::all(context.engine.store, &corpora)?.spread(MAX_PAIRS);
        Ok(WordList::count(&sample.read(with_source_morphology)?))
    });
    words.map(drop)
}

fn with_source_morphology(batch: &Batch<'_>) -> Result<Vec<Pair>> {
    batch.each(|id| {
        let mut pair = pairs::load(batch.db, batch.layers, id)?;
        sentences::add_given_morphology(
            batch.db,
            batch.layers,
            &mut pair.source,
            id,
            Side::Source,
        )?;
        Ok(pair)
    })
}

/// Learns from those words, the lexicon and any gold trees.
pub fn train(context: &mut Context<'_>) -> Result<()> {
    let words = context.engine.product::<WordList>(Kind::WordList)?;
    let gold = context.gold.treebank().arcs;
    let columns =
        gold.iter().flat_map(|(it, _)| Column::ALL.map(|column| it.column(column).to_vec()));
    let plan = Plan::new(Kind::Morphology).content("treebank", &(&gold, Vec::from_iter(columns)));
    let plan = plan.after([&words.stage]).after(&context.lexicon_stage);
    let labels = Labels::new(&context.hints);
    let plan = plan.content("writing", &to_json(&context.writing).to_string());
    let model = context.engine.produce(plan.setting("labels", &labels), |_| {
        let (lexicon, writing) = (context.lexicon.clone(), context.writing.clone());
        Ok(Morphology::train(words.get()?, lexicon, labels.clone(), writing, &gold))
    });
    model.map(drop)
}

/// Annotates the run's last tree of each sentence.
pub fn annotate(context: &mut Context<'_>) -> Result<()> {
    let model = context.engine.product::<Morphology>(Kind::Morphology)?;
    let corpora = context.engine.with_latest(Layer::Arcs, context.all_corpora())?;
    let plan = Plan::new(Kind::Lemmatize).after([&model.stage]);
    let annotated = context.engine.per_pair(plan, &corpora, |batch| {
        let (model, trees) = (model.get()?, batch.layers.id(Layer::Arcs).unwrap_or_default());
        batch.each(|id| {
            let ArcsRow { tags, arcs, .. } = ArcsRow::select(batch.db, trees, id)?;
            let mut sentence = Sentence { tags, ..pairs::target(batch.db, batch.layers, id)? };
            sentences::add_given_morphology(
                batch.db,
                batch.layers,
                &mut sentence,
                id,
                Side::Target,
            )?;
            let confidences = model.annotate(&mut sentence, Some(&arcs));
            Ok(MorphologyRow { lemmas: sentence.lemmas, features: sentence.features, confidences })
        })
    });
    annotated.map(drop)
}
