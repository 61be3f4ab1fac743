//! `find`, `rewrite` and the likely slips.

use treegraft::ud::UdSentence;

use crate::support::{Scratch, assert_says, example};

/// A sentence in no corpus, with text that SQL and JSON would take for their own.
const ODD: &str = "# sent_id = odd
# text = l'a\\t \"x\" duerme
1\tl'a\\t\tl');--\tPRON\tP\tCase=Nom|Number[psor]=Sing\t3\tnsubj:outer\t_\tGloss=a%_b
2\t\"x\"\tx\tNOUN\t_\tCase=Acc\t3\tobj\t_\t_
3\tduerme\tdormir\tVERB\t_\t_\t0\troot\t_\t_

";

fn gold(count: usize) -> String {
    example("es-test.conllu").split_inclusive("\n\n").take(count).collect()
}

/// Thirty pairs, of which the second is checked, and eleven checked sentences in no corpus.
fn project() -> Scratch {
    let scratch = Scratch::new();
    for name in ["en.conllu", "es.conllu"] {
        scratch.write(name, String::from_iter(example(name).split_inclusive("\n\n").take(30)));
    }
    scratch.ok("run --source en.conllu --target es.conllu --epochs 1 --as-is");
    let second = sentences(&scratch.ok("export trees")).remove(1);
    scratch.write("checked.conllu", format!("{second}{ODD}{}", gold(10)));
    scratch.ok("correct checked.conllu --as-is");
    scratch
}

fn sentences(text: &str) -> Vec<UdSentence> {
    text.split_terminator("\n\n").map(UdSentence::from_conllu).collect()
}

#[test]
fn find_gives_the_sentences_and_counts_that_the_exports_hold() {
    let scratch = project();
    let objects = |text: &str| text.matches("\tobj\t").count();
    let checked = scratch.ok("export corrections");
    let pattern = "find 'pattern { V -[obj]-> O }'";
    assert_eq!(
        scratch.ok(&format!("{pattern} --checked --count")),
        format!("{}\n", objects(&checked))
    );
    let all = objects(&scratch.ok("export trees")) + objects(ODD) + objects(&gold(10));
    assert_eq!(scratch.ok(&format!("{pattern} --count")), format!("{all}\n"));
    let found = scratch.ok(pattern);
    assert_eq!(objects(&found), all);
    assert!(found.split_terminator("\n\n").all(|sentence| objects(sentence) > 0));
    assert_says(&found, &["# sent_id = odd\n", "# checked = yes\n# matches = V:3 O:2\n1\tl'a"]);

    let grouped = scratch
        .ok("find 'e: V -> W; W [Case]; V [lemma=dormir]' --checked --key e.label --key W#V");
    assert_eq!(grouped, "1\tnsubj:outer\tW << V\n1\tobj\tW << V\n");
    assert_eq!(scratch.pipe("X [form=\"l'a\\\\t\"]\n", "find - --count").ok(), "1\n");
    assert_eq!(scratch.ok("find 'X [form=nothing]'"), "");
    assert_says(&scratch.call("find 'pattern { X -> }'").exits(2).stderr, &["line 1, column 16"]);

    // What is found comes back unchanged, and no guess is taken for checked.
    scratch.write("found.conllu", found);
    scratch.call("correct found.conllu");
    assert_eq!(scratch.ok("export corrections"), checked);
}

#[test]
fn the_query_finds_the_same_matches() {
    let scratch = project();
    for pattern in [
        "V -[obj]-> O; V << O",
        "pattern { V [upos=VERB]|[upos=AUX] } without { V -[1=nsubj]-> S; S [Case<>Acc] }",
        "pattern { N -> A; N -> B$; length(A, B$) <= 1 } with { N -[^punct|det]-> * }",
        "A ->> B; A.upos = B.upos; !A.Case",
        "X [lemma=\"l');--\", Gloss=\"a%_b\", Number__psor, xpos=P]; * -[2=outer]-> X",
        "X [form=\"l'a\\\\t\"|\"\\\"x\\\"\"|\"a\n.quit\"]",
        "pattern { X [lemma, head=0]; meta.sent_id <> odd }",
        "pattern { e: A -> B } without { f: C$ -> D$; e >< f }",
    ] {
        for flags in ["", "--checked"] {
            let find = |more: &str| scratch.pipe(pattern, &format!("find - {flags} {more}")).ok();
            let mut ours = Vec::new();
            for sentence in sentences(&find("")) {
                for found in sentence.comment("matches").unwrap().split("; ") {
                    let ids = found.split(' ').map(|node| node.split_once(':').unwrap().1);
                    ours.push(format!(
                        "{}|{}",
                        sentence.comment("sent_id").unwrap(),
                        Vec::from_iter(ids).join("|")
                    ));
                }
            }
            let without_pair = |row: &String| {
                let mut cells = Vec::from_iter(row.split('|'));
                cells.remove(1);
                cells.join("|")
            };
            let mut theirs = Vec::from_iter(scratch.rows(&find("--sql")).iter().map(without_pair));
            ours.sort();
            theirs.sort();
            assert!(!ours.is_empty(), "{pattern}");
            assert_eq!(ours, theirs, "{pattern} {flags}");
            assert_eq!(scratch.number(&find("--sql --count")), ours.len() as f64);
        }
    }
    assert_says(&scratch.call("find 'X [SpaceAfter]' --sql").exits(2).stderr, &["`SpaceAfter`"]);
}

#[test]
fn a_rewrite_is_shown_checked_and_taken_back() {
    let scratch = Scratch::with_empty_project();
    scratch.write("checked.conllu", ODD.to_owned() + &gold(10));
    scratch.ok("correct checked.conllu");
    let before = scratch.ok("export corrections");
    let rewrite = |commands: &str| {
        format!("rewrite 'pattern {{ e: V -[obj]-> O }} commands {{ {commands} }}'")
    };

    let shown = scratch.ok(&(rewrite("e.label = iobj; O.Case = Dat") + " --dry-run"));
    assert_says(
        &shown,
        &["  2 \"x\": feats Case=Acc → Case=Dat, deprel obj → iobj\n", "Would change"],
    );
    assert_says(
        &scratch.refused(&rewrite("e.label = ojb")),
        &["sentence odd", "did you mean `obj`"],
    );
    assert_says(&scratch.refused(&rewrite("del_edge e; add_edge O -[obj]-> O")), &["sentence odd"]);
    assert_says(
        &scratch.call(&rewrite("del_node O")).exits(2).stderr,
        &["`del_node` is not supported"],
    );
    assert_eq!(scratch.ok("export corrections"), before);

    assert_says(&scratch.ok(&rewrite("e.label = iobj")), &["Changed", "correct --undo"]);
    assert_eq!(scratch.ok("export corrections"), before.replace("\tobj\t", "\tiobj\t"));
    assert_eq!(scratch.ok(&rewrite("e.label = iobj")), "Changed 0 sentences\n");
    scratch.ok("correct --undo");
    assert_eq!(scratch.ok("export corrections"), before);

    assert_says(&scratch.ok(&rewrite("e.label = punct")), &["breaks rel-upos-punct", "drafts"]);
    assert!(!scratch.ok("export corrections").contains("sent_id = odd"));
    scratch.ok("correct --undo");
    assert_eq!(scratch.ok("export corrections"), before);
}

#[test]
fn slips_are_the_rarer_of_two_ways_and_rare_combinations() {
    let sentence = |number: usize, noun: &str, relation: &str, tag: &str| {
        format!(
            "# sent_id = s{number}\n1\t{noun}\t_\tNOUN\t_\t_\t3\tnsubj\t_\t_\n\
             2\tazul\t_\tADJ\t_\t_\t1\t{relation}\t_\t_\n3\tv{number}\t_\t{tag}\t_\t_\t0\troot\t_\t_\n\n"
        )
    };
    let scratch = Scratch::with_empty_project();
    let sound = (1..=20).map(|n| sentence(n, if n < 4 { "casa" } else { "mar" }, "amod", "VERB"));
    scratch.write("sound.conllu", String::from_iter(sound));
    scratch.ok("correct sound.conllu");
    assert_eq!(scratch.ok("find --slips"), "Likely slips: 0\n");
    scratch.write(
        "slips.conllu",
        sentence(21, "casa", "nmod", "VERB") + &sentence(22, "sol", "amod", "SYM"),
    );
    scratch.ok("correct slips.conllu");
    let listed = scratch.ok("find --slips");
    assert_says(
        &listed,
        &[
            "In `casa azul`, `casa` has `azul` as `nmod` once, and has `azul` as `amod` 3 times.\n  s21, words 1 and 2: casa azul v21\n",
            "The dependent of `root` is SYM once, and is VERB 21 times.\n  s22, word 3",
        ],
    );
}
