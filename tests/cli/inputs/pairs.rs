//! Keeping the two sides and their links in step.

use super::*;

fn with_line(text: &str, index: usize, line: &str) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    lines[index] = line;
    lines.join("\n") + "\n"
}

fn map_links(change: fn(usize, usize) -> (usize, usize)) -> String {
    let link = |link: &str| {
        let (source, target) = link.split_once('-').unwrap();
        let (first, second) = change(source.parse().unwrap(), target.parse().unwrap());
        format!("{first}-{second} ")
    };
    LINKS.lines().map(|line| line.split(' ').map(link).collect::<String>() + "\n").collect()
}

#[test]
fn an_empty_line_in_one_file_or_in_all_is_skipped() {
    for (name, text) in [("target", FRENCH), ("source", ENGLISH), ("source", TREES)] {
        assert_second_skipped(&corpus_with(name, with_line(text, 1, " ")), ADD, "empty side");
    }
    let scratch = corpus();
    for (name, text) in [("source", ENGLISH), ("target", FRENCH), ("links", LINKS)] {
        scratch.write(name, with_line(text, 1, ""));
    }
    assert_second_skipped(&scratch, ADD, "empty side");
}

#[test]
fn files_of_different_lengths_are_refused_with_both_counts() {
    let two = |text: &str| text.split_inclusive('\n').take(2).collect::<String>();
    for (name, content, count) in [
        ("target", two(FRENCH), "target has 2 lines"),
        ("target", conllu(&two(FRENCH)), "target has 2 sentences"),
        ("target", FRENCH.repeat(2), "target has 6 lines"),
        ("links", two(LINKS), "links has 2 lines"),
    ] {
        assert_refused(&corpus_with(name, content), ADD, &["source has 3 trees", count]);
    }
}

#[test]
fn a_last_pair_may_have_no_links() {
    let scratch = corpus_with("links", with_line(LINKS, 2, ""));
    scratch.ok(ADD);
    assert_eq!(scratch.ok("export links"), with_line(LINKS, 2, ""));
}

#[test]
fn links_in_another_convention_are_refused_with_the_flag_that_reads_them() {
    for (links, flags) in [
        (map_links(|source, target| (source + 1, target + 1)), &["--links-base 1"][..]),
        (map_links(|source, target| (target, source)), &["--links-reversed"]),
        (
            map_links(|source, target| (target + 1, source + 1)),
            &["--links-base 1", "--links-reversed"],
        ),
    ] {
        assert_refused(&corpus_with("links", &links), ADD, &[&["links:1:"], flags].concat());
        let with_flags = format!("{ADD} {}", flags.join(" "));
        assert_eq!(result(&corpus_with("links", &links), &with_flags), result(&corpus(), ADD));
        assert_refused(&corpus(), &with_flags, &["--links-"]);
    }
}

#[test]
fn links_from_one_are_noticed_even_if_none_is_out_of_range() {
    let scratch = corpus_with("links", "1-1 2-2\n".repeat(30));
    scratch.write("source", TREES.repeat(10));
    scratch.write("target", FRENCH.repeat(10));
    assert_refused(&scratch, ADD, &["--links-base 1"]);
}

#[test]
fn a_link_out_of_range_skips_its_pair() {
    for line in ["0-0 4-7", "5-0", "0-99999999999999999999999"] {
        let scratch = corpus_with("links", with_line(LINKS, 1, line));
        assert_second_skipped(&scratch, ADD, "link out of range");
        assert_eq!(scratch.ok("export links"), with_line(LINKS, 1, ""));
    }
}

#[test]
fn what_is_no_link_is_refused() {
    assert_refused(
        &corpus_with("links", with_line(LINKS, 1, "0-0 1_1")),
        ADD,
        &["links:2:", "1_1"],
    );
}

#[test]
fn a_long_pair_is_skipped_until_the_limit_is_raised() {
    let long = || corpus_with("target", with_line(FRENCH, 1, &"mot ".repeat(101)));
    assert_second_skipped(&long(), ADD, "over the length limit");
    long().ok(&format!("{ADD} --max-length 101 --strict"));
}

#[test]
fn two_source_files_must_have_the_same_words() {
    let scratch = corpus_with("second", conllu(&ENGLISH.replace("left", "quit")));
    assert_second_skipped(&scratch, &format!("{ADD} --source second"), "source files differ");
}
