//! The stage `belief`: how far to believe the parser that carries over.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Encoded;
use crate::store::blob::Versioned;
use crate::store::models::Product;
use treegraft_models::dependency::transfer::{Agreement, TransferParser};
use treegraft_projection::arcs::ArcEvidence;
use treegraft_syntax::Sentence;

/// What a run has decided about that parser.
#[derive(Serialize, Deserialize)]
pub struct Belief {
    /// How far it agreed with the projection.
    pub agreement: Agreement,
}

impl Versioned for Belief {
    const KIND: &'static str = "belief";
}

impl Product for Belief {}

impl Belief {
    /// Compares the two parses of some target sentences.
    pub fn measure(
        probe: &[(Sentence, ArcEvidence)],
        encoded: &Encoded<'_>,
        parser: &TransferParser,
    ) -> Self {
        let Encoded { table, standardiser, .. } = encoded;
        let agreements = probe.par_iter().filter_map(|(target, evidence)| {
            let opinion = parser.opinion(table.get(&target.words)?, standardiser);
            Some(opinion.agreement(target, evidence))
        });
        Self { agreement: agreements.sum() }
    }

    /// The decision and its reason, for the user.
    pub fn explanation(&self, encoder: &str) -> String {
        let Agreement { words, heads, tags } = self.agreement;
        let percent = |count: u32| 100.0 * count as f32 / words.max(1) as f32;
        let belief = self.agreement.belief();
        let decision = if belief == 0.0 {
            let [heads, tags] = Agreement::NEEDED.map(|share| 100.0 * share);
            format!("It needs {heads:.0}% and {tags:.0}%, so that parse is not believed")
        } else if belief < 1.0 {
            format!("That is little, so that parse gets {:.0}% of its full weight", 100.0 * belief)
        } else {
            "So that parse gets its full weight".into()
        };
        format!(
            "{encoder}, with no translations, agrees with the projection on {:.0}% of the heads \
             and {:.0}% of the tags of {words} words. {decision}",
            percent(heads),
            percent(tags)
        )
    }
}
