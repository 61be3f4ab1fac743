//! Stores the analyses of a chain as three tensors, since there are tens of thousands.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::bracketing::Bracketing;
use super::sampler::Analysis;
use treegraft_kernels::tensor::Reference;
use treegraft_syntax::Span;

#[derive(Serialize, Deserialize)]
struct Flat {
    /// `[pairs, 3]`: how many source spans, target spans and aligned nodes each pair has.
    lengths: Reference,
    spans: Reference,
    aligned: Reference,
}

pub fn serialize<S: Serializer>(analyses: &[Analysis], out: S) -> Result<S::Ok, S::Error> {
    if !out.is_human_readable() {
        return analyses.serialize(out);
    }
    let mut lengths = Vec::new();
    let mut spans = Vec::new();
    let mut nodes = Vec::new();
    for Analysis { trees: [source, target], aligned } in analyses {
        lengths.push([source.0.len(), target.0.len(), aligned.len()]);
        spans.extend_from_slice(&source.0);
        spans.extend_from_slice(&target.0);
        nodes.extend_from_slice(aligned);
    }
    let flat = Flat {
        lengths: Reference::to(&lengths),
        spans: Reference::to(&spans),
        aligned: Reference::to(&nodes),
    };
    flat.serialize(out)
}

pub fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Analysis>, D::Error> {
    if !input.is_human_readable() {
        return Vec::deserialize(input);
    }
    let flat = Flat::deserialize(input)?;
    let analyses = split(&flat.lengths.rows()?, &flat.spans.rows()?, &flat.aligned.rows()?);
    analyses.ok_or_else(|| D::Error::custom("the sampled trees do not fit their lengths"))
}

fn split(
    lengths: &[[usize; 3]],
    mut spans: &[Span],
    mut nodes: &[[usize; 2]],
) -> Option<Vec<Analysis>> {
    let mut analyses = Vec::new();
    for &[source, target, aligned] in lengths {
        let source = Bracketing(spans.split_off(..source)?.to_vec());
        let target = Bracketing(spans.split_off(..target)?.to_vec());
        let aligned = nodes.split_off(..aligned)?.to_vec();
        analyses.push(Analysis { trees: [source, target], aligned });
    }
    Some(analyses)
}
