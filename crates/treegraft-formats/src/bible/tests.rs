use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::arbitrary::{seeded, zip};

fn of_usfm(text: &str) -> Result<Bible> {
    usfm::read_input(Input::from_bytes("book", text)?)
}

fn of_lines(text: &str) -> Bible {
    verse_lines::read(Input::from_bytes("lines", text).unwrap(), None).unwrap()
}

fn listing(bible: &Bible) -> Vec<String> {
    bible.verses.iter().map(|verse| format!("{} {}", verse.reference, verse.text)).collect()
}

#[test]
fn usfm_keeps_the_text_of_verses_alone() {
    let text = r#"\id MRK a draft
\h Mark
\ip An introduction.
\c 1
\s1 A heading\f + with a note\f* goes on
\p \v 1 The \nd Lord\nd*’s word,\f + \fr 1:1 \ft or \+w saying\+w*
\fq word\f* came. \v 2 \va 3\va* \w Go|strong="G1"\w*, \wj \+w now\+w*!\wj*
\s A second heading
\r (Luke 3:1)
\q1 And~sing\x - \xo 1:2 \xt Ps 1\x*
\q2 loud.\fig A map|src="a.png"\fig*
\v 3a One half,
\v 3b-4 \zaln-s |x-lemma="a"\*\w and|x="1"\w*\zaln-e\* the rest.
\v 5
\c 2
\d A title
\v 1 The end."#;
    assert_eq!(
        listing(&of_usfm(text).unwrap()),
        [
            "MRK 1:1 The Lord’s word, came.",
            "MRK 1:2 Go, now! And sing loud.",
            "MRK 1:3-4 One half, and the rest.",
            "MRK 2:1 The end."
        ]
    );
}

#[test]
fn faulty_usfm_is_refused_at_its_line() {
    for (text, cause) in [
        ("\\c 1\n\\v 1 Go.", "book:2: this verse is in no book"),
        ("\\id MAT\n\\c 1\n\\v Go.", "book:3: \\v must be followed by a number"),
        ("\\id MAT\n\\c one", "book:2: \\c must be followed"),
        ("\\id MAT\n\\id MAT", "book:2: the book MAT is in book already"),
    ] {
        let error = of_usfm(text).unwrap_err().to_string();
        assert!(error.starts_with(cause), "{error}");
    }
}

#[test]
fn the_ebible_list_has_its_known_landmarks() {
    let list = verse_list::ebible();
    assert_eq!(list.len(), 41_899);
    let landmarks = [1, 23_214, 31_170].map(|line| list[line - 1].to_string());
    assert_eq!(landmarks, ["GEN 1:1", "MAT 1:1", "REV 22:21"]);
}

#[test]
fn members_of_an_archive_are_paired_by_verse() {
    let folder = tempfile::tempdir().unwrap();
    let archive = folder.path().join("bibles.zip");
    let members = [("en.txt", "JUD 1:1 a\nJUD 1:2 b\n"), ("es.usfm", "\\id JUD\n\\v 2 c\n")];
    std::fs::write(&archive, zip(&members)).unwrap();
    let [source, target] = members.map(|(name, _)| archive.join(name));
    let bibles = read_both([&source, &target], None).unwrap().unwrap();
    let passages = Passages::of(&bibles).unwrap().all;
    assert!(passages.iter().map(|passage| &passage.texts).eq(&[["a", ""], ["b", "c"]]));
}

#[test]
fn a_no_break_space_may_stand_in_and_after_a_reference() {
    assert_eq!(listing(&of_lines("JUD\u{a0}1:1\u{a0}a\nJUD 1:2 b")), ["JUD 1:1 a", "JUD 1:2 b"]);
}

const JUDE: &str = "\\id JUD\n\\v 1 a\n";
const MARK: &str = "\\id MRK\n\\v 1 b\n";

/// The verses at `path`, in a folder where `a.zip` has these members.
fn of_zip(members: &[(&str, &str)], path: &str) -> Result<Vec<String>> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.zip"), zip(members)).unwrap();
    Ok(listing(&usfm::read(&folder.path().join(path), None)?))
}

#[test]
fn an_archive_stands_for_its_outermost_folder_of_books() {
    let wrapped = [
        ("web/2.usfm", JUDE),
        ("web/1.txt", MARK),
        ("web/1.bak", MARK),
        ("web/drafts/1.usfm", MARK),
        ("about/copr.htm", "<html></html>"),
        ("__MACOSX/web/._2.usfm", "\0\0"),
    ];
    assert_eq!(of_zip(&wrapped, "a.zip").unwrap(), ["MRK 1:1 b", "JUD 1:1 a"]);
    let two = [("en/1.usfm", JUDE), ("en-gb/1.usfm", MARK)];
    assert_eq!(of_zip(&two, "a.zip/en").unwrap(), ["JUD 1:1 a"]);
    for (members, cause) in [
        (two, "books in several folders; name one"),
        ([("1.usfm", JUDE), ("2.usfm", JUDE)], "2.usfm:1: the book JUD is in"),
        ([("1.usfm", JUDE), ("2.usfm", "Mark")], "2.usfm:1: expected USFM"),
        ([("1.txt", "a"), ("2.txt", "b")], "holds several files"),
    ] {
        let error = of_zip(&members, "a.zip").unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_repeated_verse_and_an_unclosed_note_are_faults_of_their_verses() {
    let target = of_usfm("\\id JUD\n\\v 1 a\n\\v 1 b\n\\v 2 c\\f + d\n\\v 3 e").unwrap();
    let passages = Passages::of(&[of_lines("JUD 1:1 a\nJUD 1:2 c\nJUD 1:3 e"), target]).unwrap();
    let reasons = passages.all.iter().map(|passage| passage.fault.as_ref().map(|fault| fault.0));
    assert!(reasons.eq([Some("verse given twice"), Some("unclosed note"), None]));
}

/// What a translation does with each of twelve verses: has it (v), joins it to the one before (+),
/// or lacks it. The text of a verse is its number.
fn translation() -> impl Strategy<Value = Vec<char>> {
    vec(select(&['v', 'v', 'v', '+', ' '][..]), 12).prop_map(|mut plan| {
        plan[0] = 'v';
        plan[1] = 'v';
        plan
    })
}

/// The verses that are translated as one, group by group.
fn joined(plan: &[char]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (verse, &what) in (1..).zip(plan) {
        match groups.last_mut() {
            Some(group) if what == '+' && group.last() == Some(&(verse - 1)) => group.push(verse),
            _ if what == 'v' => groups.push(vec![verse]),
            _ => {}
        }
    }
    groups
}

fn numbers(verses: &[usize]) -> String {
    verses.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn usfm_and_lines_pair_each_verse_with_itself(source in translation(), target in translation()) {
        let mut lines = vec![String::new(); 12];
        for group in joined(&source) {
            group.iter().for_each(|verse| lines[verse - 1] = "<range>".into());
            lines[group[0] - 1] = numbers(&group);
        }
        let input = Input::from_bytes("lines", lines.join("\n")).unwrap();
        let lines = verse_lines::read(input, Some(&verse_list::ebible()[..12])).unwrap();
        let verse = |group: &Vec<usize>| {
            format!("\\v {}-{} {}\\f + no\\f*\n", group[0], group[group.len() - 1], numbers(group))
        };
        let verses: String = joined(&target).iter().map(verse).collect();
        let book = of_usfm(&format!("\\id GEN\n\\c 1\n{verses}")).unwrap();

        let mut passages = Passages::of(&[lines, book]).unwrap().all;
        passages.retain(|passage| !passage.texts.iter().any(String::is_empty));
        for Passage { texts: [source, target], .. } in &passages {
            prop_assert_eq!(source, target);
        }
        for shared in joined(&source).iter().filter(|group| joined(&target).contains(group)) {
            prop_assert!(passages.iter().any(|passage| passage.texts[0] == numbers(shared)));
        }
    }

    #[test]
    fn no_marker_reaches_the_text(pieces in vec(select(
        &["\\v 1 ", "\\c 2 ", "\\f ", "\\f*", "\\w ", "\\+w*", "\\*", "\\s ", "\\p", "\\", "|", "é", "\n"][..]
    ), 0..30)) {
        if let Ok(bible) = of_usfm(&format!("\\id MAT\n{}", pieces.concat())) {
            prop_assert!(bible.verses.iter().all(|verse| !verse.text.contains('\\')));
        }
    }
}
