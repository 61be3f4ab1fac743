//! What decides an arc's relation, beside the run's parser.

use crate::classifier::{Question, Schedule};
use crate::hashes::feature;
use crate::view::{View, distance, side};
use treegraft_kernels::activation::ln;
use treegraft_syntax::Head;

/// The word itself takes most of the blame for an error.
const FORM_VALUE: f32 = 2.5;
/// The value of the parser's own guess, by which a relation is renamed everywhere.
const GUESS_VALUE: f32 = 2.0;
/// The weight of the parser's log-probabilities.
pub const TRUST: f32 = 0.45;
/// No relation counts as less likely than this.
const FLOOR: f32 = 0.002;

pub const SCHEDULE: Schedule = Schedule { passes: 8, rate: 0.12, dropout: 0.25 };

/// The question for one arc in a tree with these `heads`. Its classes are the sorted `names`.
pub fn question(
    view: &View<'_>,
    heads: &[Option<Head>],
    (head, word): (usize, usize),
    names: &[String],
) -> Question {
    let (above, below) = (view.words[head], view.words[word]);
    let (side, distance) = (side(head, word), distance(head, word));
    let under = |top: usize| (0..heads.len()).filter(move |&at| heads[at] == Some(Head::Word(top)));
    let tags = feature(0, &[side, above.tag, below.tag]);
    let templates: [&[u64]; _] = [
        &[below.tag],
        &[below.tag, side],
        &[below.tag, distance],
        &[above.tag, side],
        &[above.tag, below.tag],
        &[tags],
        &[tags, distance],
        &[below.form, side],
        &[below.form, above.tag],
        &[above.form, below.tag, side],
        &[below.tag, below.suffix],
        &[below.tag, below.short_suffix],
        &[below.tag, below.prefix],
        &[tags, below.suffix],
        &[tags, above.suffix],
        &[tags, above.prefix],
        &[tags, below.tag_before],
        &[tags, below.tag_after],
        &[below.relation, view.kinship(head, word)],
        &[tags, below.relation],
        &[below.tag, above.relation],
        &[below.tag, under(word).next().is_some().into()],
    ];
    let mut features = vec![(feature(90, &[below.form]), FORM_VALUE)];
    features.extend(templates.iter().enumerate().map(|(at, parts)| (feature(at, parts), 1.0)));
    for dependent in under(word).map(|at| view.words[at]) {
        features.push((feature(91, &[below.tag, dependent.form]), 1.0));
        features.push((feature(92, &[above.tag, below.tag, dependent.tag]), 1.0));
    }
    let shares = view.opinion.relations(head, word, names);
    let likely = shares.iter().zip(0..).filter(|&(&share, _)| share > 0.05);
    features.extend(likely.map(|(&share, name)| (feature(93, &[name]), GUESS_VALUE * share)));
    let prior = shares.iter().map(|share| TRUST * ln(share + FLOOR));
    Question { features, prior: prior.collect() }
}
