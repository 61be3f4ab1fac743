//! CoNLL-U with everything that it allows, and with faults.

use super::*;

const GOLD_READERS: [&str; 3] = [
    "eval file file",
    "train dependency file -o made",
    "add --source source --target target --links links --strict --source file",
];

#[test]
fn comments_ranges_empty_nodes_and_conll_x_give_the_same_words() {
    let blank = "\t_".repeat(8);
    for (command, clean) in readers() {
        if clean.starts_with("1\t") && !command.starts_with("parse") {
            let extras = format!("\n1.1\tgone{blank}\n2-3\tboth{blank}\n2\t");
            let full = format!("# newdoc\n\n# sent_id = 1\n{}", clean.replace("\n2\t", &extras));
            assert_same(command, &clean, full);
            assert_same(command, &clean, clean.replace("\t_\t_\n", "\n"));
            assert_same(
                command,
                &clean,
                clean.replace("NOUN\t_", "_\tNOUN").replace("\n\n", "\n\n\n"),
            );
        }
    }
}

#[test]
fn a_cycle_or_a_stray_head_is_skipped_in_a_corpus_and_refused_in_gold_data() {
    for (head, reason, cause) in [
        ("3", "cycle", "cycle"),
        ("2", "cycle", "cycle"),
        ("6", "head out of range", "out of range"),
        ("-1", "head out of range", "out of range"),
    ] {
        let faulty = conllu(ENGLISH)
            .replace("left\t_\tNOUN\t_\t_\t1", &format!("left\t_\tNOUN\t_\t_\t{head}"));
        assert_second_skipped(&corpus_with("source", &faulty), ADD, reason);
        for command in GOLD_READERS {
            assert_refused(&reading(command, &faulty), command, &["file:7:", cause]);
        }
    }
}

#[test]
fn what_would_shift_words_or_sentences_is_refused() {
    for (command, clean) in readers().into_iter().filter(|(_, clean)| clean.starts_with("1\t")) {
        for (faulty, parts) in [
            (clean.replacen("\n\n", "\n", 1), ["file:", "empty line"]),
            (clean.replacen("\n2\t", "\n7\t", 1), ["file:2:", "word 2 is due"]),
            (clean.replace('\t', " "), ["file:1:", "tabs"]),
            (clean[..clean.len() - 14].to_owned(), ["file:", "columns"]),
        ] {
            assert_refused(&reading(command, faulty), command, &parts);
        }
    }
}
