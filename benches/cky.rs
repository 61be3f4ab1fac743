//! Guided CKY against its plain version, on one thread.
//!
//! `cargo bench --features internals --bench cky`. With `TREEGRAFT_DATA` set it counts a grammar on
//! the Indonesian bitext there; otherwise on the example corpus, whose grammar is far smaller.
//! Both versions are rated by the additions and maxima that the vector loops do, so their
//! throughputs compare as their speeds do.

use std::hint::black_box;
use std::path::PathBuf;

use criterion::{Criterion, SamplingMode, Throughput};
use treegraft::internals::formats::corpus::{CorpusFiles, CorpusReader, RawPair, Text};
use treegraft::internals::project::rca::{
    Candidates, Projector, RuleCounts, Settings, TreeletMasses,
};
use treegraft::internals::syntax::{Pair, Sentence};

/// How many pairs are timed.
const SAMPLE: usize = 300;

/// The default of `--max-length`.
const LONGEST: usize = 100;

fn files() -> CorpusFiles {
    let [source, target, links] = match std::env::var_os("TREEGRAFT_DATA") {
        Some(data) => ["en.ptb.zst", "id.conllu.zst", "links.txt.zst"]
            .map(|name| PathBuf::from(&data).join("bitext/en-id").join(name)),
        None => {
            ["en.ptb", "es.conllu", "links.txt"].map(|name| PathBuf::from("examples").join(name))
        }
    };
    let (target, links) = (Some(target), Some(links));
    CorpusFiles { sources: vec![source], target, links, ..CorpusFiles::default() }
}

fn candidates(raw: RawPair) -> Option<Candidates> {
    let (Text::Words(source), Text::Words(target)) = (raw.source, raw.target) else { return None };
    let (tags, tree) = raw.tree.filter(|_| source.len().max(target.len()) <= LONGEST)?;
    let source = Sentence { tags, ..source };
    let pair = Pair { source, target, tree: Some(tree), arcs: None, links: raw.links? };
    Some(Candidates::extract(&pair))
}

fn main() -> treegraft::Result<()> {
    let mut corpus = Vec::new();
    for raw in CorpusReader::open(&files())? {
        corpus.extend(candidates(raw?));
    }
    let settings = Settings::default();
    let mut masses = TreeletMasses::default();
    masses.add(&corpus);
    let mut counts = RuleCounts::new(&masses, settings.nonterminals);
    counts.add(&corpus);
    let grammar = counts.grammar(settings.rule_threshold);
    let projector = Projector::new(&grammar, settings.lambda);

    corpus.truncate(SAMPLE);
    for pair in &corpus {
        assert_eq!(projector.project(pair), projector.project_plainly(pair));
    }
    let operations: usize = corpus.iter().map(|pair| projector.operations(pair)).sum();
    println!("{} pairs, {} rules, {operations} operations", corpus.len(), grammar.rules.len());

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("cky");
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(operations as u64));
    group.bench_function("vector", |bench| {
        bench.iter(|| corpus.iter().for_each(|pair| drop(black_box(projector.project(pair)))));
    });
    group.bench_function("plain", |bench| {
        bench.iter(|| {
            corpus.iter().for_each(|pair| drop(black_box(projector.project_plainly(pair))))
        });
    });
    group.finish();
    criterion.final_summary();
    Ok(())
}
