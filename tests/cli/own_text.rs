//! Sentences with no translation, the ids of sentences, and files that repeat the project.

use treegraft::ud::UdSentence;

use crate::support::{ARCS, Scratch, assert_says, example};

const MINE: &str = "story-1\tMi abuela vive lejos.\nstory-2\tElla cuenta historias del río.\n\n\
                    story-3\tNosotros escuchamos toda la noche.\n";

fn comments(conllu: &str, key: &str) -> Vec<String> {
    let sentences = conllu.split_terminator("\n\n").map(UdSentence::from_conllu);
    sentences.filter_map(|sentence| sentence.comment(key).map(String::from)).collect()
}

fn lines(range: std::ops::Range<usize>) -> String {
    example("raw.tsv").split_inclusive('\n').collect::<Vec<_>>()[range].concat()
}

#[test]
fn own_text_is_parsed_suggested_corrected_and_exported_under_its_ids() {
    let scratch = Scratch::new();
    scratch.write("mine.txt", MINE);
    scratch.ok(&format!("run {ARCS} --epochs 1"));
    let run = scratch.call("run --text mine.txt --epochs 1").exits(0);
    assert_says(&run.stdout, &["306 pairs and 3 sentences used, 0 skipped"]);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);

    let suggested = scratch.ok("suggest 20 --corpus mine");
    let mut ids = comments(&suggested, "sent_id");
    ids.sort();
    assert_eq!(ids, ["story-1", "story-2", "story-3"]);
    assert!(suggested.contains("Confidence=") && !suggested.contains("# text_"));
    scratch.write("next.conllu", suggested.replace("# pair", "# lost"));
    assert!(!scratch.ok("correct next.conllu --as-is").contains("in no corpus"));
    for export in ["export corrections", "export trees --corpus mine"] {
        assert_eq!(comments(&scratch.ok(export), "sent_id"), ids);
    }
    scratch.ok("remove --correction story-2");
    let sql = "SELECT sent_id, line, checked FROM run_dependencies JOIN pairs ON id = pair
               WHERE run = 'arcs' AND source = ''";
    assert_eq!(scratch.rows(sql), ["story-1|1|1", "story-2|2|0", "story-3|4|1"]);

    assert_says(&scratch.ok("show 308"), &["Sentence 308: story-2", "historias", "confidence"]);
    assert_says(&scratch.ok("query least-confident top=400"), &["Ella cuenta"]);
    assert_eq!(scratch.ok("export links").lines().count(), 309);
    assert_eq!(comments(&scratch.ok("export source-trees"), "text").len(), 306);
    scratch.ok("report -o report.html");
    assert_eq!(scratch.ok("check"), "ok\n");
}

#[test]
fn conllu_keeps_all_but_its_tree_and_checked_trees_alone_train_a_parser() {
    let scratch = Scratch::new();
    scratch.write(
        "mine.conllu",
        "# sent_id = a\n# speaker = Ana\n# text = Vengo del mar\n\
         1\tVengo\tvenir\tINTJ\t_\tPerson=1\t0\troot\t_\t_\n2-3\tdel\t_\t_\t_\t_\t_\t_\t_\t_\n\
         2\tde\t_\t_\t_\t_\t1\tsecret\t_\t_\n3\tel\t_\t_\t_\t_\t1\tsecret\t_\t_\n\
         4\tmar\t_\t_\t_\t_\t1\tsecret\t_\tGloss=sea\n\n",
    );
    assert_says(&scratch.ok("add --text mine.conllu"), &["`mine`: 1 sentence used"]);
    scratch.ok("correct $E/es-train.conllu");
    scratch.ok("run --epochs 1");
    let trees = scratch.ok("export trees");
    let kept =
        ["# sent_id = a\n# speaker = Ana", "\tvenir\tINTJ\t_\tPerson=1", "2-3\tdel", "Gloss=sea"];
    assert_says(&trees, &kept);
    assert!(UdSentence::from_conllu(&trees).is_fully_annotated() && !trees.contains("secret"));

    scratch.write("tagged.conllu", "1\tel\t_\tINTJ\t_\t_\t_\t_\t_\t_\n\n");
    scratch.ok("run --text tagged.conllu --epochs 1");
    let sql = "SELECT tag FROM run_words WHERE pair = 2";
    assert_eq!(scratch.rows(sql), ["INTJ"]);
}

#[test]
fn running_text_is_split_when_asked() {
    let scratch = Scratch::new();
    scratch.write("tale.txt", "p1\tLlueve mucho. Nadie sale.\np2\tLuego sale el sol.\n");
    let whole = scratch.call("add --text tale.txt --db whole.db").exits(0);
    assert_says(&whole.stderr, &["tale.txt:1", "--paragraphs"]);
    scratch.ok("add --text tale.txt --paragraphs");
    let expected = ["p1|Llueve mucho .", "p1.2|Nadie sale .", "p2|Luego sale el sol ."];
    assert_eq!(scratch.rows("SELECT sent_id, target FROM pairs"), expected);
    scratch.call("add --text tale.txt --bitext $E/raw.tsv").exits(2);
}

#[test]
fn an_id_never_changes_and_is_never_shared() {
    let scratch = Scratch::new();
    scratch.write("first.txt", "Uno.\nDos.\n");
    scratch.write("tree.conllu", "1\tLlueve\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n");
    scratch.write("second.txt", "Nieva\nLlueve\n");
    scratch.write(
        "third.txt",
        "2\tHace sol hoy.\n6\tHace frío hoy.\n7\tHace calor hoy.\n8\tHace viento.\n",
    );
    scratch.write("fourth.txt", "Truena\n");
    scratch.write("fifth.txt", "10\tYa es tarde.\n11\tYa es de noche.\n");
    scratch.ok("add --text first.txt");
    scratch.ok("correct tree.conllu");
    let corrected = || comments(&scratch.ok("export corrections"), "sent_id");
    assert_eq!(corrected(), ["correction-1"]);
    scratch.ok("add --text second.txt");
    assert_eq!(corrected(), ["correction-1"]);
    assert_says(&scratch.call("add --text third.txt").exits(0).stderr, &["as in third-2"]);
    scratch.ok("add --text fifth.txt");
    scratch.ok("add --text fourth.txt");
    let ids = scratch.rows("SELECT sent_id FROM pairs").join(" ");
    assert_eq!(ids, "1 2 3 correction-1 third-2 6 7 8 10 11 fourth-11");
}

#[test]
fn only_the_new_pairs_of_a_file_are_added() {
    let (scratch, apart) = (Scratch::new(), Scratch::new());
    for project in [&scratch, &apart] {
        project.write("old.tsv", lines(20..80));
        project.ok("add --bitext old.tsv");
    }
    scratch.write("new.tsv", lines(15..85));
    apart.write("new.tsv", lines(15..20) + &lines(80..85));
    let added = scratch.call("add --bitext new.tsv").exits(0);
    assert_says(&added.stderr, &["60 of these pairs already, in `old`", "the 10 new"]);
    apart.ok("add --bitext new.tsv");
    let sql = "SELECT id, corpus, source, target FROM pairs";
    assert_eq!(scratch.rows(sql), apart.rows(sql));
    assert_says(&scratch.ok("add --bitext new.tsv"), &["already has"]);
    assert_eq!(scratch.rows(sql).len(), 70);

    scratch.ok("remove --corpus old");
    assert_says(&scratch.ok("add --bitext new.tsv"), &["60 pairs used"]);
    // One line in common is chance.
    scratch.write("other.tsv", lines(84..130));
    assert_says(&scratch.ok("add --bitext other.tsv"), &["46 pairs used"]);
}

#[test]
fn a_file_that_has_grown_adds_its_new_lines_with_their_annotations() {
    let (scratch, at_once) = (Scratch::new(), Scratch::new());
    for count in [40, 50, 306] {
        for (name, end) in [("en.conllu", "\n\n"), ("es.conllu", "\n\n"), ("links.txt", "\n")] {
            scratch.write(name, example(name).split_inclusive(end).take(count).collect::<String>());
        }
        scratch.ok(&format!("add {} --corpus es", ARCS.replace("$E/", "")));
    }
    at_once.ok(&format!("add {ARCS}"));
    assert_eq!(scratch.rows("SELECT name, pairs FROM corpora"), ["es|40", "es-2|10", "es-3|256"]);
    for export in ["export links", "export tags", "export source-trees"] {
        assert_eq!(scratch.ok(export), at_once.ok(export));
    }

    scratch.write("mine.txt", MINE);
    scratch.ok("add --text mine.txt");
    scratch.write("mine.txt", format!("{MINE}story-4\tMi abuela vive lejos.\n"));
    assert_says(&scratch.ok("add --text mine.txt"), &["`mine-2`: 1 sentence used"]);
    scratch.write("mine.txt", MINE.replace("lejos", "cerca"));
    assert_says(&scratch.refused("add --text mine.txt"), &["has changed"]);
    assert_eq!(scratch.ok("check"), "ok\n");
}

#[test]
fn a_later_source_language_is_that_of_its_corpus_alone() {
    let scratch = Scratch::new();
    scratch.write("de.txt", "Katzen schlafen\n");
    scratch.write("es.conllu", "1\tDuermen\t_\tVERB\t_\t_\t_\t_\t_\t_\n\n");
    scratch.ok(&format!("add {ARCS}"));
    scratch.ok("add --source de.txt --target es.conllu --source-language de");
    let tags = scratch.ok("export tags");
    assert_eq!(comments(&tags, "text_en").len(), 306);
    assert_eq!(comments(&tags, "text_de"), ["Katzen schlafen"]);
}

#[test]
fn a_small_first_corpus_does_not_fix_the_rules_of_splitting() {
    let (scratch, at_once) = (Scratch::new(), Scratch::new());
    let (trial, rest) = ("Hello!\t¡Hola!\n", lines(0..200) + "It isn't so.\tNo es así.\n");
    scratch.write("trial.tsv", trial);
    scratch.write("rest.tsv", &rest);
    at_once.write("all.tsv", trial.to_owned() + &rest);
    scratch.ok("add --bitext trial.tsv");
    scratch.ok("add --bitext rest.tsv");
    at_once.ok("add --bitext all.tsv");
    let rules = "SELECT tokenizers FROM corpora";
    assert_eq!(scratch.rows(rules)[1..], at_once.rows(rules));
    assert!(scratch.ok("export source").ends_with("It is n't so .\n"));
}
