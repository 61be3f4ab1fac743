//! Adding, aligning, tagging and removing corpora.

use crate::support::{ARCS, Scratch, TREES, assert_says, example};

#[test]
fn the_same_pairs_are_added_once_however_they_come() {
    let scratch = Scratch::new();
    assert_says(&scratch.ok(&format!("add {TREES}")), &["Added", "`es`", "306 pairs"]);
    let before = scratch.read("treegraft.db");
    assert_says(&scratch.ok(&format!("add {TREES}")), &["already has"]);
    assert!(scratch.read("treegraft.db") == before);

    let piped = scratch
        .pipe(example("en.ptb"), "add --source - --target $E/es.conllu --links $E/links.txt");
    assert_says(&piped.ok(), &["already has"]);
    assert_eq!(
        scratch.rows("SELECT count(*), (SELECT count(*) FROM trees) FROM pairs"),
        ["306|306"]
    );
}

#[test]
fn other_trees_for_the_same_words_join_the_corpus() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES}"));
    scratch.ok(&format!("add {ARCS}"));
    assert_eq!(scratch.rows("SELECT min(pair), max(pair) FROM dependencies"), ["1|306"]);
    assert_says(&scratch.ok("status"), &["source trees, source arcs"]);
    assert_eq!(scratch.ok("check"), "ok\n");
}

#[test]
fn a_refused_corpus_leaves_no_trace() {
    let scratch = Scratch::new();
    scratch.write("short.txt", "una frase\n");
    let refused = "add --source $E/en.ptb --target short.txt";
    scratch.refused(refused);
    assert_eq!(scratch.files(), ["short.txt"]);
    assert_says(&scratch.refused("status"), &["no project"]);

    scratch.ok(&format!("add {TREES}"));
    let before = scratch.read("treegraft.db");
    scratch.refused(refused);
    assert!(scratch.read("treegraft.db") == before);
}

#[test]
fn raising_the_length_limit_brings_skipped_pairs_back() {
    let scratch = Scratch::new();
    let linked = || scratch.ok("export links").lines().filter(|line| !line.is_empty()).count();
    assert_says(
        &scratch.ok("align --bitext $E/raw.tsv --max-length 8"),
        &["over the length limit"],
    );
    assert_eq!(
        linked() as f64,
        scratch.number("SELECT count(*) FROM pairs WHERE max(source_length, target_length) <= 8")
    );
    scratch.ok("align --max-length 100");
    assert_eq!(linked(), 306);
}

#[test]
fn old_links_stay_until_the_user_asks_to_realign() {
    let (scratch, at_once) = (Scratch::new(), Scratch::new());
    let text = example("raw.tsv");
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    for project in [&scratch, &at_once] {
        project.write("a.tsv", lines[..200].concat());
        project.write("b.tsv", lines[200..].concat());
    }
    scratch.ok("align --bitext a.tsv");
    let early = scratch.ok("export links");
    scratch.ok("align --bitext b.tsv");
    assert_eq!(scratch.ok("export links --corpus a"), early);
    assert!(scratch.number("SELECT count(*) FROM word_links WHERE posterior < 1") > 0.0);

    scratch.ok("align --realign");
    assert_ne!(scratch.ok("export links --corpus a"), early);
    at_once.ok("add --bitext a.tsv");
    at_once.ok("align --bitext b.tsv");
    assert_eq!(scratch.ok("export links"), at_once.ok("export links"));

    let links = |how| {
        scratch.ok(&format!("align --symmetrize {how}"));
        scratch.ok("export links").split_whitespace().count()
    };
    assert!(links("intersect") < links("union"));
}

#[test]
fn leaving_out_the_links_asks_for_the_aligner_and_naming_them_brings_them_back() {
    let scratch = Scratch::new();
    scratch.ok(&format!("align {TREES}"));
    let given = scratch.ok("export links");
    assert_says(
        &scratch.call("align --source $E/en.ptb --target $E/es.conllu").exits(0).stderr,
        &["set aside"],
    );
    assert_ne!(scratch.ok("export links"), given);
    scratch.ok(&format!("add {TREES}"));
    assert_eq!(scratch.ok("export links"), given);
}

#[test]
fn an_untagged_target_gets_the_taggers_tags_or_else_the_sources() {
    let scratch = Scratch::new();
    scratch.ok(&format!("add {TREES} --db words.db"));
    scratch.ok("export target -o es.txt --db words.db");
    let run = "run --method rca --epochs 1 --source $E/en.ptb --target es.txt --links $E/links.txt";
    let first_tag = || {
        scratch
            .ok("export trees")
            .split(" El)")
            .next()
            .unwrap()
            .rsplit('(')
            .next()
            .unwrap()
            .to_owned()
    };
    scratch.ok(run);
    assert_eq!(first_tag(), "DT");

    scratch.ok("train tagger $E/es.conllu -o tagger.model");
    scratch.ok(&format!("{run} --tagger tagger.model"));
    assert_eq!(first_tag(), "DET");
    assert_says(
        &scratch.refused("add --bitext $E/raw.tsv --source-parser tagger.model"),
        &["has no parser"],
    );
}

#[test]
fn given_tags_beside_projected_ones_get_a_note_until_a_tagger_replaces_those() {
    let scratch = Scratch::new();
    scratch.write("en.ptb", "(S (NP (NNS Cats)) (VP (VBP sleep)))\n");
    scratch.write("links.txt", "0-0 1-1\n");
    scratch.write("cats.txt", "Gatos duermen\n");
    let word = |id, form, tag| format!("{id}\t{form}\t_\t{tag}\t_\t_\t_\t_\t_\t_\n");
    scratch.write("es.conllu", word(1, "Mininos", "NOUN") + &word(2, "duermen", "VERB") + "\n");
    let notes = |flags: &str| scratch.call(&format!("run --until project {flags}")).exits(0).stderr;
    let add = |target| notes(&format!("--source en.ptb --target {target} --links links.txt"));
    let mixed = "those of `cats` were projected";
    assert!(!add("cats.txt").contains(mixed));
    assert_says(&add("es.conllu"), &["`es` came with tags", mixed]);
    scratch.ok("train tagger $E/es.conllu -o tagger.model");
    assert!(!notes("--tagger tagger.model").contains(mixed));
}

#[test]
fn removing_takes_out_what_depends_and_no_more() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --method rca --epochs 1 {TREES}"));
    scratch.ok("run --method rca --epochs 1 --lambda 3 --name three");
    scratch.ok("remove --run three");
    assert_eq!(
        scratch
            .number("SELECT count(*) FROM stages WHERE kind IN ('candidates', 'project', 'train')"),
        3.0
    );
    assert_says(&scratch.refused("remove --run three"), &["no run is named `three`", "rca"]);

    scratch.write("other.tsv", "the cat\tel gato\n");
    scratch.ok("add --bitext other.tsv");
    let size = scratch.read("treegraft.db").len();
    assert_says(&scratch.ok("remove --corpus es"), &["corpus `es`", "run `rca`"]);
    assert_eq!(scratch.ok("export target"), "el gato\n");
    assert_eq!(scratch.number("SELECT count(*) FROM trees"), 0.0);
    // A spelling names no corpus, so it stays until the next run.
    assert_eq!(scratch.rows("SELECT kind FROM models JOIN stages ON id = stage"), ["spelling"]);
    assert!(scratch.read("treegraft.db").len() < size / 2);
    assert_eq!(scratch.ok("check"), "ok\n");
}
