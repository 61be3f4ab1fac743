//! The pairs and the grammar that benchmarks share.

use std::path::PathBuf;

use treegraft::LengthLimit;
use treegraft_formats::corpus::{CorpusFiles, CorpusReader, RawPair, Text};
use treegraft_papers::rca::{Candidates, Grammar, RuleCounts, Settings, TreeletMasses};
use treegraft_syntax::{Pair, Sentence};

/// The pairs within the default length limit: of en-id if `TREEGRAFT_DATA` is set, and else of the
/// example corpus.
pub fn pairs() -> impl Iterator<Item = Pair> {
    let [source, target, links] = match std::env::var_os("TREEGRAFT_DATA") {
        Some(data) => ["en.ptb.zst", "id.conllu.zst", "links.txt.zst"]
            .map(|name| PathBuf::from(&data).join("bitext/en-id").join(name)),
        None => {
            ["en.ptb", "es.conllu", "links.txt"].map(|name| PathBuf::from("examples").join(name))
        }
    };
    let (target, links) = (Some(target), Some(links));
    let files = CorpusFiles { sources: vec![source], target, links, ..CorpusFiles::default() };
    CorpusReader::open(&files).unwrap().filter_map(|raw| pair(raw.unwrap()))
}

fn pair(raw: RawPair) -> Option<Pair> {
    let (Text::Words(source), Text::Words(target)) = (raw.source, raw.target) else { return None };
    let (tags, tree) =
        raw.tree.filter(|_| source.len().max(target.len()) <= LengthLimit::DEFAULT)?;
    Some(Pair {
        source: Sentence { tags, ..source },
        target,
        tree: Some(tree),
        arcs: None,
        links: raw.links?,
    })
}

/// The grammar of a corpus, with the default settings.
pub fn grammar(corpus: &[Candidates]) -> Grammar {
    let (settings, mut masses) = (Settings::default(), TreeletMasses::default());
    masses.add(corpus);
    let mut counts = RuleCounts::new(&masses, settings.nonterminals);
    counts.add(corpus);
    counts.grammar(settings.rule_threshold)
}
