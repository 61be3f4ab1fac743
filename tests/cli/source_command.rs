//! Parsing the source with an outside command.

#![cfg(unix)]

use crate::support::{Scratch, assert_says};

/// A parser that puts every sentence in one flat phrase, and logs what it was given.
const FLAT: &str =
    r#"tee -a seen | sed -e 's/(/-LRB-/g; s/)/-RRB-/g; s/[^ ][^ ]*/(X &)/g; s/.*/(S &)/'"#;
const ADD: &str = "add --bitext pairs.tsv --tokenized --batch 2 --source-command 'sh parser.sh'";

fn scratch(parser: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("pairs.tsv", "a b\tx\nc d\ty\n$(touch hacked) ;\tz\n`touch hacked`\tw\n");
    scratch.write("parser.sh", parser);
    scratch
}

#[test]
fn sentences_travel_on_standard_input_only() {
    let scratch = scratch(FLAT);
    scratch.ok(ADD);
    assert_eq!(scratch.ok("export source-trees").lines().next(), Some("(ROOT (S (X a) (X b)))"));
    assert_eq!(scratch.read("seen"), scratch.ok("export source").as_bytes());
    assert!(!scratch.path("hacked").exists());
}

#[test]
fn a_command_may_return_conllu() {
    let parser = r#"awk '{for (i = 1; i <= NF; i++) print i "\t" $i "\t_\tX\t_\t_\t" i-1 "\tdep\t_\t_"; print ""}'"#;
    let scratch = scratch(parser);
    scratch.ok(ADD);
    assert_eq!(scratch.rows("SELECT heads FROM dependencies"), ["0 1", "0 1", "0 1 2", "0 1"]);
    assert_says(&scratch.ok("status"), &["source arcs"]);
}

#[test]
fn a_failing_command_is_reported_and_finished_batches_stay() {
    let failures = [
        ("exit 3", "exit status: 3"),
        ("sleep 600 | cat", "--source-timeout"),
        ("echo '(S (X one))'", "1 trees for 2 sentences"),
        ("echo oops", "expected brackets or CoNLL-U"),
        ("yes '(S (X a))'", "--source-command"),
    ];
    for (failure, report) in failures {
        let scratch = scratch(&format!("if [ -e seen ]; then {failure}; else {FLAT}; fi"));
        assert_says(&scratch.refused(&format!("{ADD} --source-timeout 3")), &[report]);
        assert_eq!(scratch.number("SELECT count(*) FROM trees"), 2.0);

        scratch.write("parser.sh", FLAT);
        scratch.ok(ADD);
        assert_eq!(
            scratch.read("seen"),
            scratch.ok("export source").as_bytes(),
            "each is parsed once"
        );
    }
}

#[test]
fn a_failed_parse_or_other_words_skip_just_that_pair() {
    let scratch = scratch(&format!("{FLAT} | sed -e 's/.*(X a).*/(())/; s/(X d)//'"));
    scratch.ok(ADD);
    let skips = scratch.rows("SELECT pair, reason FROM skips ORDER BY pair");
    assert_eq!(skips, ["1|failed parse", "2|the source parser changed the words"]);
}
