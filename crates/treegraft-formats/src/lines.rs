//! Plain text of one sentence a line, perhaps with a column of ids or verse references.

use treegraft_syntax::Result;

use super::Input;
use super::bible::usfm;
use super::guess::LineIds;

/// One line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// Its number in the file, from 1.
    pub number: usize,
    /// Its id or verse reference.
    pub reference: Option<String>,
    /// The rest.
    pub text: String,
}

/// Reads the lines of a file.
pub struct Lines {
    input: Input,
    ids: Option<LineIds>,
}

impl Lines {
    /// Refuses a file with two columns of text, with this `advice`.
    pub fn new(input: Input, advice: &str) -> Result<Self> {
        if usfm::begins(input.head()) {
            return Err(input.fault_at(1, paired_by_verse("USFM")));
        }
        let ids = LineIds::guess_columns(input.head())
            .map_err(|cause| input.fault_at(1, format!("{cause}; {advice}")))?;
        Ok(Self { input, ids })
    }

    /// Also finds ids that only a space parts from the text. Not for tokenised text, whose links
    /// count them as words.
    pub fn with_leading_ids(self) -> Self {
        let ids = self.ids.or_else(|| LineIds::guess_leading(self.input.head()));
        Self { ids, ..self }
    }

    /// The file being read.
    pub fn input(&self) -> &Input {
        &self.input
    }

    /// What was chosen in reading.
    pub fn note(&self) -> Option<String> {
        Some(format!("{}: {}", self.input.name(), self.ids.as_ref()?.note()))
    }

    /// The next line.
    pub fn read(&mut self) -> Result<Option<Line>> {
        while let Some(LineIds::Columns(columns)) = &mut self.ids
            && columns.has_header
            && let Some(line) = self.input.next_line()?
        {
            columns.has_header = !line.contains(columns.separator);
        }
        let Some(line) = self.input.next_line()? else { return Ok(None) };
        let (reference, text) = match &self.ids {
            Some(ids) => ids.split(line),
            None => (None, line.to_owned()),
        };
        Ok(Some(Line { number: self.input.line_number(), reference, text }))
    }
}

/// Why a Bible of this `kind` cannot be read row by row.
pub(crate) fn paired_by_verse(kind: &str) -> String {
    format!(
        "this is {kind}, which is paired by verse: both sides must be Bibles, in files or folders \
         and without --links. --documents pairs it with running text"
    )
}

/// Whether two files call a row the same. `en-17` is `es-17`, and `Mark 1:2` is `Marcos 1:2`.
pub fn ids_agree(one: &str, other: &str) -> bool {
    fn numbers(id: &str) -> Vec<&str> {
        let runs = id.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        runs.map(|run| run.trim_start_matches('0')).collect()
    }
    one == other || (!numbers(one).is_empty() && numbers(one) == numbers(other))
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::arbitrary;

    fn read(text: &str) -> Result<Vec<(Option<String>, String)>> {
        let mut lines = Lines::new(Input::from_bytes("file", text)?, "advice")?.with_leading_ids();
        let lines = std::iter::from_fn(|| lines.read().unwrap());
        Ok(lines.map(|line| (line.reference, line.text)).collect())
    }

    #[test]
    fn ids_are_found_in_their_usual_places() {
        for (text, id) in [
            ("id\ttext\n7\tA cat.\n8\tA dog.\n", "7"),
            ("id,text\n7,A cat.\n8,\"A dog, too.\"\n", "7"),
            ("MAT 1:7;A cat.\nMAT 1:8;A dog.\n", "MAT 1:7"),
            ("\"7\"\t\"A cat.\"\n\"8\"\t\"A dog.\"\n", "7"),
            ("A cat.\ts7\nA dog.\ts8\n", "s7"),
            ("7\teng\tA cat.\n8\teng\tA dog.\n", "7"),
            ("MAT\t1\t7\tA cat.\nMAT\t1\t8\tA dog.\n", "MAT 1 7"),
            ("1 Kings 2:7\tA cat.\t0.9\n1 Kings 2:8\tA dog.\t0.8\n", "1 Kings 2:7"),
        ] {
            assert_eq!(read(text).unwrap()[0], (Some(id.into()), "A cat.".into()), "{text}");
        }
    }

    #[test]
    fn an_id_may_end_at_a_space() {
        for id in
            ["Song of Songs 1:#", "Mark\u{a0}1:#", "Gen.1.#", "[3:#]", "4000100#", "#.", "(#)"]
        {
            let ids = ["7", "8", "9"].map(|number| id.replace('#', number));
            let text: String = ids.iter().map(|id| format!("{id} At 12:30, 2 cats.\n")).collect();
            let expected = ids.map(|id| (Some(id), "At 12:30, 2 cats.".into()));
            assert_eq!(read(&text).unwrap(), expected);
        }
    }

    #[test]
    fn stray_tabs_are_text_and_two_columns_of_text_are_refused() {
        for text in [
            "A\tcat.\nA dog.\nA hen.",
            "\tA cat.\n\tA dog.",
            "1,000 cats\n2,000 dogs",
            "1 cat\n2 cats\n3 cats",
            "3. Mai\n17. Juni\n9. November",
            "At 12:30 we ate.\nAt 13:00 we slept.\nAt 14:00 we left.\nThat was all.",
            "a\tred\tcat\nthe\told\tdog",
        ] {
            assert!(
                read(text).unwrap().into_iter().eq(text.lines().map(|line| (None, line.into())))
            );
        }
        for text in
            ["A cat.\tUn gato.\n", "1\tA cat.\t猫。\n2\tA dog.\t狗。\n", "cat\tgato\ndog\tperro"]
        {
            assert!(read(text).unwrap_err().to_string().ends_with("advice"), "{text}");
        }
    }

    proptest! {
        #![proptest_config(arbitrary::seeded())]

        #[test]
        fn a_column_of_ids_changes_no_text(
            words in vec(arbitrary::word(), 1..9), prefix in select(&["", "doc-", "MAT 5:"][..])
        ) {
            let row = |(at, word): (usize, &String)| {
                (Some(format!("{prefix}{at}")), format!("The x{}x.", word.replace('\t', " ")))
            };
            let rows: Vec<_> = words.iter().enumerate().map(row).collect();
            let lines = rows.iter().map(|(id, text)| format!("{}\t{text}\n", id.as_ref().unwrap()));
            let text: String = lines.collect();
            prop_assert_eq!(&read(&text).unwrap(), &rows);
            if prefix.ends_with(':') && rows.len() > 2 {
                prop_assert_eq!(read(&text.replace('\t', " ")).unwrap(), rows);
            }
        }
    }
}
