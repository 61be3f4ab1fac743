//! Checks the alignment program against enumeration, and the sampler against an exact posterior.

use std::collections::BTreeMap;

use super::alignment::Alignments;
use super::bracketing::Bracketing;
use super::sampler::Analysis;
use super::*;
use treegraft_kernels::learn::{Learner, random};
use treegraft_syntax::{Link, Pair, Sentence, Side, Span};

fn all_trees(span: Span) -> Vec<Bracketing> {
    let mut trees = if span.width() == 1 { vec![Bracketing(vec![span])] } else { Vec::new() };
    for (left, right) in span.splits() {
        for first in all_trees(left) {
            let joined =
                |second: Bracketing| Bracketing([&[span], &first.0[..], &second.0].concat());
            trees.extend(all_trees(right).into_iter().map(joined));
        }
    }
    trees
}

/// Every way to take one item from each list.
fn product<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    lists.iter().fold(vec![Vec::new()], |heads, list| {
        let extend = |head: Vec<T>| {
            list.iter().map(move |item| [&head[..], std::slice::from_ref(item)].concat())
        };
        heads.into_iter().flat_map(extend).collect()
    })
}

/// For each set of aligned pairs, the number of alignment trees, found from their definition: try
/// every parent for every node, and see whether both trees are embedded in the result.
fn alignment_trees(trees: &[Bracketing; 2]) -> BTreeMap<Vec<[usize; 2]>, usize> {
    let parent = |side: usize, node| {
        (0..node).find(|&above| trees[side].children(above).is_some_and(|c| c.contains(&node)))
    };
    let [sources, targets] = trees.each_ref().map(|tree| tree.0.len());
    let mut found = BTreeMap::new();
    for partners in product(&vec![(0..sources).map(Some).chain([None]).collect(); targets]) {
        let pairs = partners.iter().enumerate().filter_map(|(t, &s)| Some([s?, t]));
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_unstable();
        if pairs.windows(2).any(|two| two[0][0] == two[1][0]) {
            continue;
        }
        let mut nodes: Vec<_> = partners.iter().enumerate().map(|(t, &s)| [s, Some(t)]).collect();
        nodes.extend(
            (0..sources).filter(|&s| !partners.contains(&Some(s))).map(|s| [Some(s), None]),
        );
        let fits = |node: [Option<usize>; 2], above: [Option<usize>; 2]| {
            node != above
                && (0..2).all(|side| {
                    node[side].zip(above[side]).is_none_or(|(n, a)| parent(side, n) == Some(a))
                })
        };
        let choices = |&node: &[Option<usize>; 2]| {
            let top = node.iter().flatten().all(|&n| n == 0).then_some(None);
            (0..nodes.len())
                .filter(|&above| fits(node, nodes[above]))
                .map(Some)
                .chain(top)
                .collect()
        };
        for above in product(&nodes.iter().map(choices).collect::<Vec<_>>()) {
            let path =
                |node: usize| std::iter::successors(above[node], |&n| above[n]).take(nodes.len());
            let embedded = |node: usize, side: usize| {
                nodes[node][side]
                    .is_none_or(|n| path(node).find_map(|a| nodes[a][side]) == parent(side, n))
            };
            let is_sound =
                |node| path(node).count() < nodes.len() && embedded(node, 0) && embedded(node, 1);
            if above.iter().filter(|a| a.is_none()).count() == 1 && (0..nodes.len()).all(is_sound) {
                *found.entry(pairs.clone()).or_default() += 1;
            }
        }
    }
    found
}

fn alignments(trees: &[Bracketing; 2], weight: impl Fn(usize, usize) -> f64) -> Alignments {
    let [height, width] = trees.each_ref().map(|tree| tree.0.len());
    Alignments::new(
        trees,
        (0..height * width).map(|cell| weight(cell / width, cell % width)).collect(),
    )
}

/// Half the summed difference between drawn frequencies and normalised weights.
fn distance<K: Ord>(weights: &BTreeMap<K, f64>, draws: impl Iterator<Item = K>) -> f64 {
    let mut seen: BTreeMap<K, f64> = BTreeMap::new();
    draws.for_each(|draw| *seen.entry(draw).or_default() += 1.0);
    assert!(seen.keys().all(|draw| weights.contains_key(draw)));
    let (total, draws) = (weights.values().sum::<f64>(), seen.values().sum::<f64>());
    let gap =
        |(key, weight): (_, &f64)| (weight / total - seen.get(key).unwrap_or(&0.0) / draws).abs();
    weights.iter().map(gap).sum::<f64>() / 2.0
}

#[test]
fn alignments_are_summed_and_drawn_as_enumeration_says() {
    let weight = |s: usize, t: usize| 0.5 + ((s * 7 + t * 3) % 5) as f64;
    for lengths in [[1, 1], [1, 3], [3, 1], [2, 2], [3, 2], [2, 3]] {
        let trees = lengths.map(|length| all_trees(Span::new(0, length)).pop().unwrap());
        let weigh = |(pairs, times): (Vec<[usize; 2]>, usize)| {
            let product: f64 = pairs.iter().map(|&[s, t]| weight(s, t)).product();
            (pairs, product * times as f64)
        };
        let expected: BTreeMap<_, _> = alignment_trees(&trees).into_iter().map(weigh).collect();
        let alignments = alignments(&trees, weight);
        assert!((alignments.log_partition - expected.values().sum::<f64>().ln()).abs() < 1e-9);
        let random = &mut random(1, &lengths);
        assert!(distance(&expected, (0..50_000).map(|_| alignments.sample(random))) < 0.02);
    }
}

#[test]
fn the_sum_over_alignments_outgrows_floating_point_safely() {
    let tree = Bracketing::initial(60, settings::InitialTrees::Random, &mut random(1, &[]));
    let alignments = alignments(&[tree.clone(), tree], |s, t| if s == t { 1e12 } else { 1e-3 });
    assert!((alignments.log_partition - 119.0 * 1e12f64.ln()).abs() < 1e-3);
    assert_eq!(alignments.sample(&mut random(2, &[])).len(), 119);
}

/// Each letter is a word and its own tag.
fn pair(source: &str, target: &str, links: &[[usize; 2]]) -> Pair {
    let sentence = |text: &str| {
        let words: Vec<String> = text.chars().map(String::from).collect();
        Sentence::tagged(words.clone(), words)
    };
    let links = links.iter().map(|&[source, target]| Link::sure(source, target)).collect();
    Pair { source: sentence(source), target: sentence(target), links, ..Pair::default() }
}

/// The joint probability of a corpus and its analyses, up to a constant, by the paper's
/// generative story: each draw is weighed by its pseudo-count and the draws before it.
fn joint(pairs: &[Pair], analyses: &[Analysis], settings: &Settings, coupled: bool) -> f64 {
    let mut seen: BTreeMap<String, f64> = BTreeMap::new();
    let mut draw = |outcome: String, prior: f64| {
        let count = seen.entry(outcome).or_default();
        *count += 1.0;
        prior + *count - 1.0
    };
    let (agree, disagree) =
        (settings.coupling.agreement_prior, settings.coupling.disagreement_prior);
    let mut joint = 1.0;
    for (pair, Analysis { trees, aligned }) in pairs.iter().zip(analyses) {
        let text = [&pair.source, &pair.target].map(|s| format!("#{}#", s.tags.concat()));
        let tags = |side: usize, span: Span| &text[side][span.start + 1..span.end + 1];
        for (side, tree) in trees.iter().enumerate() {
            let spans =
                (0..=tree.0[0].end).flat_map(|end| (0..=end).map(move |s| Span::new(s, end)));
            for span in spans {
                let is_node = tree.0.contains(&span);
                let prior = if is_node {
                    settings.model.constituent_prior
                } else {
                    settings.model.distituent_prior
                };
                let context = [span.start, span.end + 1].map(|at| &text[side][at..=at]);
                joint *= draw(format!("{side} {is_node} {}", tags(side, span)), prior);
                joint *= draw(format!("{side} {is_node} {context:?}"), prior);
            }
        }
        let score = |[source, target]: [Span; 2]| -> i32 {
            let vote = |l: &Link| {
                [0, -1, 1]
                    [usize::from(source.covers(l.source)) + usize::from(target.covers(l.target))]
            };
            pair.links.iter().map(vote).sum::<i32>().clamp(-3, 3)
        };
        for &[s, t] in aligned {
            let spans = [trees[0].0[s], trees[1].0[t]];
            let yields = format!("{} with {}", tags(0, spans[0]), tags(1, spans[1]));
            joint *=
                draw(yields, settings.coupling.coupling_prior) / settings.coupling.coupling_prior;
            joint *=
                if score(spans) > 0 { agree } else { disagree } / (3.0 * agree + 4.0 * disagree);
        }
        for side in (0..2).filter(|_| coupled) {
            for node in (0..trees[side].0.len()).filter(|&n| aligned.iter().all(|a| a[side] != n)) {
                let mut spans = [Span::new(0, 0); 2];
                spans[side] = trees[side].0[node];
                joint *=
                    if score(spans) == 0 { agree } else { disagree } / (agree + 3.0 * disagree);
            }
        }
    }
    joint
}

#[test]
fn the_sampler_draws_from_the_exact_posterior() {
    // No tag recurs within a sentence, and the link priors dwarf the counts. So it loses nothing
    // here to hold the counts still while a pair is sampled.
    let pairs = [pair("abc", "xy", &[[0, 1], [2, 0]]), pair("ab", "xyz", &[[1, 2]])];
    let mut settings = with_sweeps(60_000);
    (settings.model.constituent_prior, settings.model.distituent_prior) = (0.3, 0.6);
    settings.coupling.coupling_prior = 0.2;
    settings.coupling.agreement_prior = 4e6;
    settings.coupling.disagreement_prior = 1e6;
    for (languages, proposals) in [
        (Languages::Apart, Proposals::Whole),
        (Languages::Coupled, Proposals::Whole),
        (Languages::Coupled, Proposals::Regions),
    ] {
        settings.coupling.proposals = proposals;
        let coupled = languages == Languages::Coupled;
        let analyses = |pair: &Pair| {
            let trees = [&pair.source, &pair.target].map(|s| all_trees(Span::new(0, s.len())));
            let mut analyses = Vec::new();
            for trees in product(&trees).into_iter().map(|two| two.try_into().unwrap()) {
                let ways = if coupled { alignment_trees(&trees) } else { [(Vec::new(), 1)].into() };
                let with = |(aligned, times)| (Analysis { trees: trees.clone(), aligned }, times);
                analyses.extend(ways.into_iter().map(with));
            }
            analyses
        };
        // Compare the trees of both pairs and the number of aligned nodes.
        let summary = |all: &[Analysis]| {
            let trees: Vec<_> = all.iter().map(|analysis| analysis.trees.clone()).collect();
            (trees, all.iter().map(|analysis| analysis.aligned.len()).sum::<usize>())
        };
        let mut posterior = BTreeMap::new();
        for choice in product(&pairs.each_ref().map(analyses)) {
            let (all, times): (Vec<_>, Vec<_>) = choice.into_iter().unzip();
            let weight = joint(&pairs, &all, &settings, coupled) * (times[0] * times[1]) as f64;
            *posterior.entry(summary(&all)).or_default() += weight;
        }
        let sampler = Sampler::new(&pairs, languages, &settings, 1);
        let mut chain = sampler.start();
        let draws = (0..sampler.steps()).map(|step| {
            sampler.step(&mut chain, step);
            summary(&chain.analyses)
        });
        let distance = on_threads(1, || distance(&posterior, draws));
        assert!(distance < 0.015, "{languages:?}, {proposals:?}: {distance}");
    }
}

/// In four words a pinned phrase leaves a choice of trees both above it and, on one side, below.
#[test]
fn regions_keep_the_posterior_of_trees_that_they_cut() {
    let pairs = [pair("abcd", "wxyz", &[[0, 1], [1, 0], [3, 3]])];
    let mut settings = with_sweeps(100_000);
    settings.coupling.agreement_prior = 4e6;
    settings.coupling.disagreement_prior = 1e6;
    let sampler = Sampler::new(&pairs, Languages::Coupled, &settings, 1);

    // With one pair there are no counts, so two trees weigh what their alignments do.
    let sentences = [&pairs[0].source, &pairs[0].target];
    let corpora = sentences.map(|side| corpus::Corpus::new(&[side], &[side], &settings.model));
    let links =
        coupling::LinkSums::new(&pairs[0].links, corpora.each_ref().map(|c| &c.sentences[0]));
    let prior = coupling::Coupling::new(&settings.coupling);
    let mut posterior = BTreeMap::new();
    for trees in product(&[4, 4].map(|length| all_trees(Span::new(0, length)))) {
        let trees: [Bracketing; 2] = trees.try_into().unwrap();
        let pair = coupling::TreePair::new(&corpora, 0, &trees, &links, |_, span| span);
        let weight = prior.weights().alignments(&pair, |_, _| 1.0).log_partition.exp();
        posterior.insert(trees, weight);
    }
    let mut chain = sampler.start();
    let draws = (0..sampler.steps()).map(|step| {
        sampler.step(&mut chain, step);
        chain.analyses[0].trees.clone()
    });
    let distance = on_threads(1, || distance(&posterior, draws));
    assert!(distance < 0.02, "{distance}");
}

fn with_sweeps(sweeps: usize) -> Settings {
    let model = ModelSettings { sweeps, ..ModelSettings::default() };
    Settings { side: Side::Target, model, coupling: CouplingSettings::default() }
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

#[test]
fn neither_threads_nor_checkpoints_change_the_answer() {
    let shapes =
        [("dnvdn.", "ndvnd."), ("dan,v", "nav"), ("n", "n"), ("!", "n"), ("nvpdn", "nvpnd")];
    let pairs: Vec<Pair> =
        (0..400).map(|n| pair(shapes[n % 5].0, shapes[n % 5].1, &[[0, 0]])).collect();
    let settings = with_sweeps(4);
    let sampler = Sampler::new(&pairs, Languages::Coupled, &settings, 7);
    let unbroken = on_threads(1, || sampler.learn());
    let resumed = on_threads(3, || {
        let mut chain = sampler.start();
        for step in 0..sampler.steps() {
            sampler.step(&mut chain, step);
            chain = postcard::from_bytes(&postcard::to_stdvec(&chain).unwrap()).unwrap();
        }
        sampler.finish(chain)
    });
    assert!(unbroken == resumed);
    assert_eq!((unbroken.samples.len(), unbroken.sweeps.len()), (320, 4));
    assert!(unbroken.sweeps[3].log_likelihood > unbroken.sweeps[0].log_likelihood);
}

#[test]
fn a_parser_puts_every_token_in_one_tree_even_with_nothing_learnt() {
    let [parser, _] = Sampler::new(&[], Languages::Coupled, &with_sweeps(1), 1).learn().parsers;
    let spans = |text: &str| -> Vec<_> {
        let tree = parser.parse(&pair(text, "", &[]).source).0;
        tree.brackets().iter().map(|bracket| (bracket.span.start, bracket.span.end)).collect()
    };
    assert_eq!(spans("(a,b;c)."), [(0, 8), (3, 6)]);
    assert_eq!(spans("?!"), [(0, 2)]);
    assert_eq!(spans("a"), [(0, 1)]);
    assert_eq!(spans(""), []);
    assert_eq!(spans(&"ab".repeat(500)).len(), 997);
}
