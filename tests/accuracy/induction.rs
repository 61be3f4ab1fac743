//! Grammar induction on the first 3,000 pairs, scored on sentences of up to 20 words.

use crate::real::{first, score};
use crate::support::Scratch;

const PAIRS: usize = 3000;

/// A project with the first pairs of a bitext. The English tags are those of the gold trees.
fn project(language: &str) -> Scratch {
    let project = Scratch::new();
    let target = format!("{language}.conllu");
    for name in ["en.ptb", &target, "links.txt"] {
        project.write(name, first(PAIRS, &format!("bitext/en-{language}/{name}.zst")));
    }
    project.ok(&format!("add --source en.ptb --target {target} --links links.txt"));
    project
}

fn f1(project: &Scratch, flags: &str, gold: &str) -> f64 {
    project.ok(&format!("run {flags}"));
    score(project, &format!("$D/gold/{gold} --max-length 20"), "f1")
}

/// A single run of `ccm` is a matter of luck, so this takes the mean of many.
#[test]
fn biccm_gains_over_ccm_on_average() {
    let mut gains = Vec::new();
    for language in ["id", "fr"] {
        let project = project(language);
        let target = format!("{language}/dev.ptb");
        for seed in 1..=3 {
            for (side, gold) in [("target", &*target), ("source", "en/dev.ptb.zst")] {
                let flags = format!("--train-length 20 --sweeps 100 --seed {seed} --side {side}");
                let score = |method| f1(&project, &format!("--method {method} {flags}"), gold);
                gains.push(score("biccm") - score("ccm"));
            }
        }
    }
    assert!(gains.iter().sum::<f64>() / gains.len() as f64 >= 5.0, "{gains:?}");
}

#[test]
fn punctuation_lifts_ccm_well_above_right_branching() {
    for (language, right_branching) in [("id", 49.7), ("fr", 46.2)] {
        let flags = "--method ccm --cues punctuation --sweeps 30";
        let f1 = f1(&project(language), flags, &format!("{language}/dev.ptb"));
        assert!(f1 > right_branching + 5.0, "{language}: {f1}");
    }
}
