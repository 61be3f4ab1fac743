//! Trees keep the rules of UD wherever the relations are UD's.

use treegraft::ud::UdSentence;

use crate::support::{ARCS, Scratch, example};

fn broken_rules(conllu: &str) -> Vec<String> {
    assert!(conllu.contains("\troot\t"));
    let sentences = conllu.split_terminator("\n\n").map(UdSentence::from_conllu);
    sentences.flat_map(|sentence| sentence.violations()).map(|found| found.rule).collect()
}

#[test]
fn a_barely_trained_parser_breaks_no_rule() {
    let scratch = Scratch::new();
    let long = "El perro , que duerme , come y bebe . ".repeat(70);
    for method in ["arcs", "dpa"] {
        scratch.ok(&format!("run --method {method} --epochs 1 {ARCS}"));
        let parsed = scratch.pipe(format!("{long}\n. , .\nde la\n"), "parse").ok();
        assert_eq!(broken_rules(&parsed), [""; 0]);
        assert_eq!(broken_rules(&scratch.ok("export trees")), [""; 0]);
    }
}

#[test]
fn given_features_are_kept_and_the_relation_gives_way() {
    let scratch = Scratch::new();
    scratch.ok("train dependency $E/es-train.conllu -o model");
    let parse = |features: &str| {
        let words = [("El", "DET", features), ("perro", "NOUN", "_"), ("duerme", "VERB", "_")];
        let line = |((form, tag, features), id)| {
            format!("{id}\t{form}\t_\t{tag}\t_\t{features}\t_\t_\t_\t_\n")
        };
        let lines: String = words.into_iter().zip(1..).map(line).collect();
        scratch.pipe(lines + "\n", "parse --model model").ok()
    };
    assert!(parse("_").contains("\t2\tdet\t"));
    assert!(parse("ExtPos=ADV").contains("\tExtPos=ADV\t2\tdep\t"));
}

#[test]
fn relations_of_another_scheme_are_left_alone() {
    let scratch = Scratch::new();
    let mut trees = example("es-train.conllu").replace("\tpunct\t", "\tP\t");
    for relation in ["nsubj", "obj", "det", "case", "obl", "amod", "nmod", "advmod"] {
        trees =
            trees.replace(&format!("\t{relation}\t"), &format!("\t{}\t", relation.to_uppercase()));
    }
    scratch.write("own.conllu", trees);
    scratch.ok("train dependency own.conllu -o model");
    let parsed = scratch.pipe("El perro duerme.\n", "parse --model model").ok();
    assert!(parsed.contains("\tP\t") && !parsed.contains("\tpunct\t"), "{parsed}");
}
