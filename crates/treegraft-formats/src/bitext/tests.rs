use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::arbitrary;

fn read(bytes: impl Into<Vec<u8>>) -> Vec<[String; 2]> {
    let mut reader =
        Reader::new(Input::from_bytes("bitext", bytes).unwrap(), &Wanted::default()).unwrap();
    let rows = std::iter::from_fn(|| reader.read().unwrap());
    let sides = |entry: Entry| match entry.row {
        Row::Sides(source, target) => [source, target],
        other => panic!("{other:?}"),
    };
    rows.map(sides).collect()
}

#[test]
fn quoted_speech_in_tab_separated_text_stays_as_it_is() {
    for text in [
        "\"Go.\"\t\"Va.\"\nHe left.\tIl est parti.\n",
        "\"Go away.\t\"Va-t'en.\nNow.\"\tTout de suite.\"\n",
        "\"Go\tVa\nnow\"\tvite\n",
        "\"Go,\" he said.\t\"Va\", dit-il.\n",
    ] {
        let lines: Vec<_> = read(text).iter().map(|sides| sides.join("\t") + "\n").collect();
        assert_eq!(lines.concat(), text);
    }
}

#[test]
fn columns_of_numbers_and_ids_are_passed_over() {
    let text = "id,en,fr,score\ndoc-1,a cat,un chat,0.9\ndoc-2,a dog,un chien,0.8\n";
    assert_eq!(read(text), [["a cat", "un chat"], ["a dog", "un chien"]]);
}

#[test]
fn yaml_is_refused() {
    let nested = [
        "- en: Yes, a cat.\n  es: Sí, un gato.\n- en: No, a dog.\n  es: No, un perro.\n",
        "---\n# Pairs\n- English: Yes, a\n    long cat.\n  Spanish: Sí, un gato.\n",
        "Pairs:\n  - source: \"Yes, a cat.\"\n    target: \"Sí, un gato.\"\n",
        "en:\n- Yes, a cat.\n- No, a dog.\nes:\n- Sí, un gato.\n- No, un perro.\n",
        "```yaml\n- en: Yes, a cat.\n  es: Sí, un gato.\n```\n",
        "- - Yes, a cat.\n  - Sí, un gato.\n",
        "- {en: A cat., es: Un gato.}\n- {en: A dog., es: Un perro.}\n",
        "- [\"A cat.\", \"Un gato.\"]\n- [\"A dog.\", \"Un perro.\"]\n",
    ];
    let flat = [
        "en: Yes, a cat.\nes: Sí, un gato.\n---\nen: No, a dog.\nes: No, un perro.\n",
        "\"Yes, a cat.\": Sí, un gato.\n\"No, a dog.\": No, un perro.\n",
        "- [A cat., Un gato.]\n- [A dog., Un perro.]\n",
    ];
    for text in nested.into_iter().chain(flat) {
        let input = Input::from_bytes("file", text);
        assert_eq!(input.is_ok(), flat.contains(&text), "{text}");
        let fault = input.and_then(|input| Reader::new(input, &Wanted::default())).err().unwrap();
        assert!(fault.to_string().contains("does not read"), "{text}: {fault}");
    }
}

#[test]
fn a_markdown_table_and_lists_of_words_are_refused() {
    for (text, cause) in [
        ("| en | es |\n|---|:--|\n| Yes, a cat. | Un gato. |\n", "does not read"),
        ("# Pairs\n\n| en | es |\n|---|---|\n| Yes, a cat. | Un gato. |\n", "does not read"),
        (r#"[{"en": ["a", "red", "cat"], "es": ["un", "gato", "rojo"]}]"#, "a list of words"),
    ] {
        let input = Input::from_bytes("file", text);
        let fault = input.and_then(|input| Reader::new(input, &Wanted::default())).err().unwrap();
        assert!(fault.to_string().contains(cause), "{fault}");
    }
    assert_eq!(read("a cat ||| un gato\n--- ||| ---\n").len(), 2);
}

#[test]
fn dialogue_is_not_yaml() {
    for pairs in [
        [["Ann: A cat.", "Ana: Un gato."], ["John: A dog.", "Juan: Un perro."]],
        [["- A cat.", "- Un gato."], ["- Look: a dog.", "- Mira: un perro."]],
        [["John:", "Juan:"], ["- A dog barks.", "- Un perro ladra."]],
    ] {
        for separator in [",", "\t"] {
            assert_eq!(read(pairs.map(|pair| pair.join(separator)).join("\n")), pairs);
        }
        let side = pairs.map(|[source, _]| source).join("\n");
        assert_eq!(Format::of(&side), Ok(Format::Text), "{side}");
    }
}

#[test]
fn json_columns_may_have_a_digit_in_their_names() {
    let pairs = [["A cat.", "Un gato."], ["A dog.", "Un perro."], ["A hen.", "Una gallina."]];
    for text in [
        r#"{"text1": ["A cat.", "A dog.", "A hen."], "text2": ["Un gato.", "Un perro.", "Una gallina."]}"#,
        r#"{"text1": {"0": "A cat.", "1": "A dog.", "2": "A hen."},
            "text2": {"0": "Un gato.", "1": "Un perro.", "2": "Una gallina."}}"#,
        r#"{"s1": ["A cat.", "Un gato."], "s2": ["A dog.", "Un perro."], "s3": ["A hen.", "Una gallina."]}"#,
    ] {
        assert_eq!(read(text), pairs, "{text}");
    }
}

#[test]
fn nan_is_a_missing_value_outside_strings_only() {
    let text = r#"{"en": "It is \"NaN\", NaN\\", "score": NaN, "es": "Es NaN."}"#;
    assert_eq!(read(format!("{text}\n{text}")), [["It is \"NaN\", NaN\\", "Es NaN."]; 2]);
}

#[test]
fn unsound_json_is_refused_where_its_record_starts() {
    for (second, end) in [(r#"{"en": "a dog"#, "a string"), (r#"{"en": "a dog","#, "at line 3")] {
        let pair = r#"{"en": "a cat", "fr": "un chat"}"#;
        let input = Input::from_bytes("file", [pair, second, pair].join("\n")).unwrap();
        let fault = Reader::new(input, &Wanted::default()).err().unwrap().to_string();
        assert!(fault.starts_with("file:2:") && fault.ends_with(end), "{fault}");
    }
}

#[test]
fn json_under_a_comment_is_refused_and_not_read_as_csv() {
    for top in ["// Pairs", "```json"] {
        let input = Input::from_bytes("file", format!("{top}\n[[\"A cat.\", \"Un gato.\"]]\n"));
        let fault = Reader::new(input.unwrap(), &Wanted::default()).err().unwrap();
        assert!(fault.to_string().starts_with("file:1: expected a JSON"), "{fault}");
    }
}

#[test]
fn json_rows_are_read_by_their_header() {
    let pairs = [["A cat.", "Un gato."], ["A dog.", "Un perro."]];
    let rows = r#"["Un gato.", "A cat."], ["Un perro.", "A dog."]"#;
    for shape in [
        r#"{"columns": ["es", "en"], "index": [0, 1], "data": [ROWS]}"#,
        r#"{"data": [ROWS], "index": [["a", 1], ["a", 2]], "columns": [["text", "es"], ["text", "en"]]}"#,
        r#"{"headers": ["target", "source"], "rows": [ROWS]}"#,
        r#"[["Spanish", "English"], ROWS]"#,
    ] {
        assert_eq!(read(shape.replace("ROWS", rows)), pairs, "{shape}");
    }
    for names in ["[0, 1]", r#"["text", "text"]"#] {
        let text = format!(r#"{{"columns": {names}, "data": [{rows}]}}"#);
        assert_eq!(read(text), pairs.map(|[en, es]| [es, en]), "{names}");
    }
    let input = Input::from_bytes(
        "file",
        format!(r#"{{"columns": ["id", "es", "en"], "data": [{rows}]}}"#),
    );
    let fault = Reader::new(input.unwrap(), &Wanted::default()).err().unwrap();
    assert!(fault.to_string().contains("row 1 does not have one cell for each"), "{fault}");
}

#[test]
fn a_hidden_sheet_of_an_opendocument_workbook_is_passed_over() {
    let style = |name, is_shown| {
        format!(
            "<style:style style:name='{name}'><style:table-properties table:display='{is_shown}'/></style:style>"
        )
    };
    let sheet = |style, text, count| {
        let row = format!(
            "<table-cell><p>A {text}.</p></table-cell><table-cell><p>Un {text}.</p></table-cell>"
        );
        let rows = format!("<table-row>{row}</table-row>").repeat(count);
        format!("<table:table table:name='{text}' table:style-name='{style}'>{rows}</table:table>")
    };
    let content = [
        style("ta1", true),
        style("ta2", false),
        sheet("ta2", "taxi", 3),
        sheet("ta1", "piano", 1),
    ];
    let book = [("mimetype", "opendocument.spreadsheet"), ("content.xml", &content.concat())];
    assert_eq!(read(arbitrary::zip(&book)), [["A piano.", "Un piano."]]);
}

#[test]
fn tmx_keeps_text_and_drops_native_code() {
    let text = r#"<?xml version="1.0"?><!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx version="1.4">
        <header srclang="EN-us"><note>no</note></header><body>
        <tu><prop type="x">no</prop>
          <tuv xml:lang="fr"><seg>un <hi>caf&#233;</hi><ph>&lt;img <sub>no</sub>&gt;</ph></seg></tuv>
          <tuv xml:lang="en-US"><note>no</note><seg><bpt i="1">&lt;b></bpt>A &amp;
            B<ept i="1">&lt;/b></ept> > <![CDATA[<C>]]></seg></tuv></tu>
        <tu><tuv lang="en"><seg>tea</seg></tuv></tu>
        </body></tmx>"#;
    assert_eq!(read(text), [["A & B > <C>", "un café"], ["tea", ""]]);
}

fn pairs() -> impl Strategy<Value = Vec<[String; 2]>> {
    let side = || arbitrary::word().prop_map(|word| format!("x{}x.", word.replace('\t', " ")));
    vec([side(), side()], 8..12)
}

/// Pairs without a run of spaces, which most formats make one.
fn tidy_pairs() -> impl Strategy<Value = Vec<[String; 2]>> {
    let tidy = |side: String| side.replace("  ", " a").replace('\u{85}', "b");
    pairs().prop_map(move |pairs| pairs.into_iter().map(|pair| pair.map(tidy)).collect())
}

proptest! {
    #![proptest_config(arbitrary::seeded())]

    #[test]
    fn tables_written_by_the_csv_crate_are_read_back(
        pairs in pairs(), separator in select(&b",;\t"[..]), always: bool
    ) {
        let style = if always { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
        let mut writer = csv::WriterBuilder::new().delimiter(separator).quote_style(style).from_writer(vec![]);
        pairs.iter().for_each(|pair| writer.write_record(pair).unwrap());
        prop_assert_eq!(read(writer.into_inner().unwrap()), pairs);
    }

    #[test]
    fn unquoted_lines_are_read_back(pairs in pairs(), separator in select(&["\t", "|||"][..])) {
        let lines: Vec<_> = pairs.iter().map(|pair| pair.join(separator)).collect();
        prop_assert_eq!(read(lines.join("\n")), pairs);
    }

    #[test]
    fn json_written_by_serde_is_read_back(pairs in tidy_pairs(), shape in 0..3) {
        let record = |[en, fr]: &[String; 2]| serde_json::json!({"n": 1, "text": {"fr": fr, "en": en}});
        let records: Vec<_> = pairs.iter().map(record).collect();
        let json = match shape {
            0 => records.iter().map(|record| format!("{record}\n")).collect(),
            1 => serde_json::to_string(&records).unwrap(),
            _ => serde_json::to_string_pretty(&serde_json::json!({"data": records})).unwrap(),
        };
        prop_assert_eq!(read(json), pairs);
    }

    #[test]
    fn xliff_is_read_back(pairs in tidy_pairs(), element in select(&["trans-unit", "segment"][..])) {
        let unit = |pair: &[String; 2]| {
            let [en, fr] = pair.each_ref().map(quick_xml::escape::escape);
            format!("<{element}><source>{en}</source>\n<target>{fr}</target></{element}>")
        };
        let units: String = pairs.iter().map(unit).collect();
        prop_assert_eq!(read(format!("<xliff><file>{units}</file></xliff>")), pairs);
    }

    #[test]
    fn gettext_is_read_back(pairs in tidy_pairs(), between in select(&["", "\n", "#: a.c\n"][..])) {
        let entry = |pair: &[String; 2]| {
            let [en, fr] = pair.each_ref().map(|text| text.replace('\\', "\\\\").replace('"', "\\\""));
            format!("msgid \"{en}\"\nmsgstr \"\"\n\"{fr}\"\n{between}")
        };
        prop_assert_eq!(read(pairs.iter().map(entry).collect::<String>()), pairs);
    }

    #[test]
    fn workbooks_are_read_back(pairs in tidy_pairs(), is_excel: bool) {
        let row = |pair: &[String; 2]| {
            let [en, fr] = pair.each_ref().map(quick_xml::escape::escape);
            if is_excel {
                format!("<row><c><v>{en}</v></c><c><is><t>{fr}</t></is></c></row>")
            } else {
                format!("<table-row><table-cell><p>{en}</p></table-cell><table-cell><p>{fr}</p></table-cell></table-row>")
            }
        };
        let sheet = format!("<table>{}</table>", pairs.iter().map(row).collect::<String>());
        let excel = [
            ("xl/workbook.xml", "<sheet id='a'/>"),
            ("xl/_rels/workbook.xml.rels", "<Relationship Id='a' Target='a'/>"),
            ("xl/a", &sheet),
        ];
        let open = [("mimetype", "opendocument.spreadsheet"), ("content.xml", &sheet)];
        prop_assert_eq!(read(arbitrary::zip(if is_excel { &excel } else { &open })), pairs);
    }

    #[test]
    fn tmx_is_read_back(pairs in tidy_pairs()) {
        let variant = |code, text: &str| {
            format!("<tuv xml:lang='{code}'><seg>{}</seg></tuv>", quick_xml::escape::escape(text))
        };
        let unit = |[en, fr]: &[String; 2]| format!("<tu>{}{}</tu>", variant("en", en), variant("fr", fr));
        let units: String = pairs.iter().map(unit).collect();
        prop_assert_eq!(read(format!("<tmx><body>{units}</body></tmx>")), pairs);
    }
}
