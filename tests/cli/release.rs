//! `export release`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::ops::Range;

use treegraft::ud::UdSentence;

use crate::support::{Scratch, assert_says, example};

const RELEASE: &str = "export release -o UD_Spanish-Tales";

fn read(scratch: &Scratch, name: &str) -> String {
    fs::read_to_string(scratch.path("UD_Spanish-Tales").join(name)).unwrap_or_default()
}

/// Documents of ten sentences of a hundred words.
fn tales(numbers: Range<usize>, are_marked: bool) -> String {
    let mut text = String::new();
    for (tale, line) in numbers.flat_map(|tale| (0..10).map(move |line| (tale, line))) {
        if line == 0 && are_marked {
            text += &format!("# newdoc id = t{tale}\n");
        }
        text += &format!(
            "# sent_id = t{tale}-{line}\n1\tv{tale}x{line}\t_\tVERB\t_\t_\t0\troot\t_\t_\n"
        );
        text.extend((2..=100).map(|id| format!("{id}\tya\t_\tADV\t_\t_\t1\tadvmod\t_\t_\n")));
        text += "\n";
    }
    text
}

fn correct(scratch: &Scratch, trees: &str) {
    scratch.write("trees.conllu", trees);
    scratch.ok("correct trees.conllu");
}

/// Releases, and gives the ids in train, dev and test.
fn split(scratch: &Scratch) -> [BTreeSet<String>; 3] {
    scratch.ok(RELEASE);
    ["train", "dev", "test"].map(|part| {
        let text = read(scratch, &format!("es_tales-ud-{part}.conllu"));
        let sentences = text.split_terminator("\n\n").map(UdSentence::from_conllu);
        sentences.map(|it| it.comment("sent_id").unwrap().to_owned()).collect()
    })
}

#[test]
fn a_growing_treebank_keeps_its_documents_whole_and_its_sentences_in_their_parts() {
    let scratch = Scratch::with_empty_project();
    correct(&scratch, &tales(20..24, true));
    let first = split(&scratch);
    assert_eq!(first.each_ref().map(BTreeSet::len), [0, 0, 40]);
    correct(&scratch, &tales(0..26, true));
    let second = split(&scratch);
    assert_eq!(second.each_ref().map(BTreeSet::len), [150, 10, 100]);
    correct(&scratch, &tales(26..40, true));
    fs::remove_dir_all(scratch.path("UD_Spanish-Tales")).unwrap();
    let third = split(&scratch);
    assert_eq!(third.each_ref().map(BTreeSet::len), [270, 30, 100]);
    let mut parts = BTreeMap::new();
    for part in 0..3 {
        assert!(first[part].is_subset(&second[part]) && second[part].is_subset(&third[part]));
        for id in &third[part] {
            assert_eq!(*parts.entry(id.split('-').next()).or_insert(part), part, "{id}");
        }
    }

    fs::remove_file(scratch.path("treegraft.db")).unwrap();
    scratch.start_project();
    correct(&scratch, &tales(0..40, true));
    assert_eq!(split(&scratch), third);
}

#[test]
fn a_long_text_with_no_documents_is_cut_between_sentences() {
    let scratch = Scratch::with_empty_project();
    correct(&scratch, &tales(0..20, false));
    assert_eq!(split(&scratch).each_ref().map(BTreeSet::len), [90, 10, 100]);
}

#[test]
fn a_document_is_known_though_its_first_sentence_is_unchecked() {
    let scratch = Scratch::with_empty_project();
    let text = tales(0..2, true);
    scratch.write("tales.conllu", &text);
    scratch.ok("add --text tales.conllu");
    let sentences = Vec::from_iter(text.split_inclusive("\n\n"));
    correct(&scratch, &[sentences[12], sentences[3], sentences[4]].concat());
    scratch.ok(RELEASE);
    let released = read(&scratch, "es_tales-ud-test.conllu");
    let comments =
        released.lines().filter(|line| line.starts_with('#') && !line.starts_with("# text"));
    assert_eq!(
        Vec::from_iter(comments.map(|line| line.rsplit(' ').next().unwrap())),
        ["t0", "t0-3", "t0-4", "t1", "t1-2"]
    );
}

#[test]
fn it_asks_remembers_and_invents_nothing() {
    let scratch = Scratch::with_empty_project();
    let unsound = "# sent_id = partial\n1\tya\t_\tADV\t_\t_\t0\troot\t_\t_\n2\tno\t_\t_\t_\t_\t_\t_\t_\t_\n\n\
        # sent_id = a/b/c\n1\tes\tser\tAUX\t_\tMood=Ind\t2\tcop:own\t_\t_\n2\tya\t_\tADV\t_\t_\t0\troot\t_\t_\n\n";
    correct(&scratch, unsound);
    let said = scratch.ok(RELEASE);
    assert_says(
        &said,
        &["(partial): 1", "--license", "--lemmas", "no fewer than 20", "a/b/c: an id"],
    );
    assert_says(&said, &["relations: cop:own", "features: Mood", "copulas: ser", "--lang es"]);
    assert_says(
        &read(&scratch, "README.md"),
        &["\nLicense:\n", "\nContributors:\n", "XPOS: not available"],
    );
    assert_says(&read(&scratch, "LICENSE.txt"), &["No licence"]);

    scratch.ok(&format!(
        "{RELEASE} --license 'CC BY-SA 4.0' --genre Fiction,spoken --summary Tales. --since 2.18"
    ));
    fs::remove_dir_all(scratch.path("UD_Spanish-Tales")).unwrap();
    let said = scratch.ok(RELEASE);
    assert!(said.contains("--contact") && !said.contains("--license"));
    assert_says(
        &read(&scratch, "README.md"),
        &["# Summary\n\nTales.\n\n#", "since: UD v2.18\n", "Genre: fiction spoken\n"],
    );
    assert_says(&read(&scratch, "LICENSE.txt"), &["/licenses/by-sa/4.0/"]);

    for (line, cause) in [
        ("export release", "-o UD_"),
        ("export release -o tales", "UD_Language-Name"),
        ("export release -o UD_Nolanguage-Tales", "--language"),
        ("export release -o UD_Spanish-Tales --genre tales", "fiction"),
        ("export release -o UD_Spanish-Tales --best 5", "--best"),
        ("export trees --genre fiction", "`export release`"),
    ] {
        assert_says(&scratch.call(line).exits(2).stderr, &[cause]);
    }
}

#[test]
fn what_a_person_wrote_in_the_folder_is_never_lost() {
    let scratch = Scratch::with_empty_project();
    correct(&scratch, &example("es-test.conllu"));
    scratch.ok(&format!("{RELEASE} --genre fiction --license 'CC BY 4.0'"));
    let trees = read(&scratch, "es_tales-ud-test.conllu");
    let readme = read(&scratch, "README.md").replace("# Changelog", "Thanks.\n\n# Changelog");
    let readme = readme.replace("Genre: fiction", "Genre: poetry");
    for (name, text) in [
        ("README.md", readme.as_str()),
        ("LICENSE.txt", "The whole terms.\n"),
        ("es_tales-ud-test.conllu", &trees.replace("\tobl\t", "\tiobj\t")),
        ("es_tales-ud-dev.conllu", "Mine.\n"),
        ("notes.txt", "Notes.\n"),
    ] {
        scratch.write(&format!("UD_Spanish-Tales/{name}"), text);
    }
    let outcome =
        scratch.call(&format!("{RELEASE} --contact a@example.org --license 'CC BY 4.0'")).exits(0);
    assert_says(&outcome.stderr, &["es_tales-ud-test.1.conllu"]);
    assert_says(&outcome.stdout, &["notes.txt belongs in the folder not-to-release"]);
    scratch.ok(RELEASE);
    assert_eq!(read(&scratch, "README.md"), readme.replace("Contact:", "Contact: a@example.org"));
    assert_eq!(read(&scratch, "LICENSE.txt"), "The whole terms.\n");
    assert_eq!(read(&scratch, "es_tales-ud-test.conllu"), trees);
    assert_says(&read(&scratch, "not-to-release/es_tales-ud-test.1.conllu"), &["\tiobj\t"]);
    assert_eq!(read(&scratch, "not-to-release/es_tales-ud-dev.1.conllu"), "Mine.\n");
    assert!(!scratch.path("UD_Spanish-Tales/es_tales-ud-dev.conllu").exists());

    let readme = read(&scratch, "README.md").replace("# Summary\n", "# Summary\n\nBy hand.\n");
    scratch.write("UD_Spanish-Tales/README.md", &readme);
    scratch.ok(RELEASE);
    scratch.ok(&format!("{RELEASE} --summary Tales."));
    assert_eq!(read(&scratch, "not-to-release/README.2.md"), readme);
}
