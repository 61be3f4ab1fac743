//! Which sentence a tree corrects, when texts are alike, mended, split or renamed.

use super::{conllu, sentences};
use crate::server::Server;
use crate::support::{Scratch, assert_says, example};

/// A run on the example's pairs, of which the first have these targets.
fn project(targets: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    let sources: String = example("en.conllu").split_inclusive("\n\n").take(30).collect();
    let raw = example("raw.tsv");
    let rest =
        raw.lines().take(30).skip(targets.len()).map(|line| line.split('\t').nth(1).unwrap());
    scratch.write("en.conllu", sources);
    scratch.write("es.txt", Vec::from_iter(targets.iter().copied().chain(rest)).join("\n") + "\n");
    scratch.ok("run --source en.conllu --target es.txt --epochs 1");
    scratch
}

/// The id and the text of each checked tree.
fn checked(scratch: &Scratch, item: &str) -> Vec<String> {
    let mut trees = sentences(&scratch.ok(&format!("export {item}")));
    trees.retain(|tree| item == "corrections" || tree.comment("checked").is_some());
    trees.iter().map(|it| format!("{} {}", it.comment("sent_id").unwrap(), it.text())).collect()
}

#[test]
fn a_correction_changes_only_the_sentence_that_it_names() {
    let scratch = project(&["Sie sehen sie", "Sie sehen sie", "Das Staubecken", "Das Stau becken"]);
    let trees = [
        "# sent_id = 1; 1 Sie PRON 2 nsubj; 2 sehen VERB 0 root; 3 sie PRON 2 obj",
        "# sent_id = 2; 1 Sie PRON 2 obj; 2 sehen VERB 0 root; 3 sie PRON 2 nsubj",
        "1 Das DET 2 det; 2 Stau NOUN 3 nsubj; 3 becken VERB 0 root",
    ];
    scratch.pipe(trees.map(conllu).concat(), "correct - --as-is").ok();
    let sql =
        "SELECT pair, relations FROM run_dependencies WHERE checked AND run = 'arcs' ORDER BY pair";
    let expected = ["1|nsubj root obj", "2|obj root nsubj", "4|det nsubj root"];
    assert_eq!(scratch.rows(sql), expected);

    scratch.ok("remove --corpus es");
    scratch.ok("run --source en.conllu --target es.txt --epochs 1");
    assert_eq!(scratch.rows(sql), expected);
}

#[test]
fn a_tree_follows_a_typing_error_that_is_mended_in_the_corpus() {
    let scratch = project(&["El prero duerme mucho", "Duerme mucho elgato"]);
    let trees = [
        "# sent_id = 1; 1 El DET 2 det; 2 prero NOUN 3 nsubj; 3 duerme VERB 0 root; 4 mucho ADV 3 advmod:x",
        "# sent_id = 2; 1 Duerme VERB 0 root; 2 mucho ADV 1 advmod:x; 3 elgato NOUN 1 nsubj",
    ];
    scratch.pipe(trees.map(conllu).concat(), "correct -").ok();
    let text = String::from_utf8(scratch.read("es.txt")).unwrap();
    scratch.write("es.txt", text.replace("prero", "perro").replace("elgato", "el gata"));
    scratch.ok("remove --corpus es");
    let notes = scratch.call("run --source en.conllu --target es.txt --epochs 1").exits(0).stderr;
    assert_says(&notes, &["sentence 1 has its tree still", "sentence 2 has other words now"]);
    assert_eq!(checked(&scratch, "trees"), ["1 El perro duerme mucho"]);
    assert_eq!(checked(&scratch, "corrections"), ["1 El perro duerme mucho"]);
    assert_says(&scratch.ok("export trees"), &["advmod:x"]);
    assert_eq!(scratch.ok("check"), "ok\n");
}

#[test]
fn a_mended_typing_error_leaves_one_version() {
    let scratch = project(&["El prero duerme"]);
    let tree = |id: &str, noun: &str| {
        conllu(&format!(
            "# sent_id = {id}; 1 El DET 2 det; 2 {noun} NOUN 3 nsubj:x; 3 duerme VERB 0 root"
        ))
    };
    scratch.pipe(tree("1", "prero") + &tree("mine", "cabalo"), "correct -").ok();
    let mended = tree("1", "perro") + &tree("mine", "caballo");
    assert_says(
        &scratch.pipe(&mended, "correct -").ok(),
        &["2 changed", "2 with a typing error", "--annotator NAME"],
    );
    assert_eq!(checked(&scratch, "corrections"), ["1 El perro duerme", "mine El caballo duerme"]);
    assert!(!scratch.ok("export trees").contains("prero"));
    assert_says(&scratch.pipe(scratch.ok("export corrections"), "correct -").ok(), &["Stored 0"]);
}

#[test]
fn splits_ids_and_comments_of_other_editors_are_kept() {
    let scratch = project(&["Llueve mucho nos quedamos", "El perro duerme"]);
    let split = |first: &str, second: &str| {
        conllu(&format!("# sent_id = {first}; 1 Llueve VERB 0 root; 2 mucho ADV 1 advmod"))
            + &conllu(&format!("# sent_id = {second}; 1 nos PRON 2 expl; 2 quedamos VERB 0 root"))
    };
    let renamed = "# sent_id = tb-2; # text_en = It sleeps.; 1 El DET 2 det; 2 perro NOUN 3 nsubj:x; 3 duerme VERB 0 root";
    for [first, second] in [["1", "1-bis"], ["1_split1", "1_split2"]] {
        scratch.pipe(split(first, second) + &conllu(renamed), "correct -").ok();
        let expected = [
            format!("{first} Llueve mucho"),
            format!("{second} nos quedamos"),
            "tb-2 El perro duerme".into(),
        ];
        for item in ["corrections", "trees"] {
            assert_eq!(checked(&scratch, item), expected);
            assert_says(&scratch.ok(&format!("export {item}")), &["# text_en = It sleeps.\n"]);
        }
        assert_says(
            &scratch.pipe(scratch.ok("export corrections"), "correct -").ok(),
            &["Stored 0"],
        );
    }
    let server = Server::treegraft(scratch.command("serve --port 0"));
    assert_says(&server.page("/pair?id=1"), &[">Llueve<", "Split off", ">quedamos<"]);
    scratch.ok("correct --undo");
    assert_eq!(checked(&scratch, "trees")[..2], ["1 Llueve mucho", "1-bis nos quedamos"]);

    let whole = "# sent_id = 1; 1 Llueve VERB 0 root; 2 mucho ADV 1 advmod; 3 nos PRON 4 expl; 4 quedamos VERB 1 parataxis:x";
    scratch.pipe(conllu(whole), "correct -").ok();
    assert_eq!(
        checked(&scratch, "corrections"),
        ["1 Llueve mucho nos quedamos", "tb-2 El perro duerme"]
    );
}

#[test]
fn two_trees_in_one_file_are_a_disagreement() {
    let scratch = project(&["El perro"]);
    let tree = |comment: &str, relation: &str| {
        conllu(&format!("# sent_id = 1; {comment}; 1 El DET 2 {relation}; 2 perro NOUN 0 root"))
    };
    for [first, second] in [["# user_id = first", "# user_id = second"], ["# note", "# note"]] {
        let said = scratch.pipe(tree(first, "det:x") + &tree(second, "dep:x"), "correct -").ok();
        assert_says(&said, &["Stored 2", "1 in disagreement"]);
        assert_eq!(scratch.ok("export corrections"), "");
        scratch.ok("correct --undo");
    }
}
