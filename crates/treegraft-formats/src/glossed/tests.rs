use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::arbitrary::{seeded, word};

fn read_with(text: &str, tiers: &str) -> Result<Glossed> {
    let files = CorpusFiles { tiers: tiers.parse().unwrap_or_default(), ..CorpusFiles::default() };
    Glossed::read(Input::from_bytes("g", text)?, &files)
}

fn read(text: &str) -> Glossed {
    read_with(text, "").unwrap()
}

fn whole(pair: &RawPair) -> UdSentence {
    UdSentence::from_conllu(&pair.conllu[0].1)
}

/// Each word, with its gloss after a slash if it has one.
fn shown(pair: &RawPair) -> String {
    let cells = whole(pair).forms().into_iter().zip(&pair.glosses.as_ref().unwrap().glosses);
    let cells = cells.map(|(form, it)| if it.is_empty() { form } else { format!("{form}/{it}") });
    Vec::from_iter(cells).join(" ")
}

#[test]
fn tiers_line_up_by_columns_hyphens_or_counts() {
    for (record, expected) in [
        ("\\tx \"Perros ladran.\"\n\\ge dog-PL bark", "\" Perros/dog-PL ladran/bark . \""),
        ("\\tx perros ya .\n\\mb perro -s ya\n\\ge dog PL now", "perros/dog-PL ya/now ."),
        ("\\tx ba   ki   sale\n\\ge go        go out", "ba/go ki sale/go out"),
        (
            "\\tx ucuyildir  ki\n\\mb ucu   yil  ki\n\\ge three year you",
            "ucuyildir/three-year ki/you",
        ),
        ("\\tx ŋa   ki ta\n\\ge go up I  so", "ŋa/go up ki/I ta/so"),
        ("\\tx a b\n\\ge x y\n\n\\tx c\n\\ge z\n\\ft w", "a/x b/y c/z"),
        ("\\tx tas=ma ka=tule\n\\ge 1SG=TOP LOC=house", "tas/1SG =ma/TOP ka=/LOC tule/house"),
        ("\\tx Tasma\n\\mb tas =ma\n\\ge I =TOP", "Tas/I ma/TOP"),
        ("\\tx ka(n) du' !nâ e-\n\\ge a b c d", "ka(n)/a du'/b !nâ/c e-/d"),
    ] {
        assert_eq!(shown(&read(&format!("\\ref 1\n{record}")).pairs[0]), expected, "{record}");
    }
}

#[test]
fn a_record_that_does_not_line_up_loses_only_its_glosses() {
    for tiers in [
        "\\tx a b c .\n\\ge x z .",
        "\\tx a b c .\n\\ge x go up z",
        "\\tx a b c .\n\\mb a -s b .\n\\ge x -PL y .",
        "\\tx a   b   c .\n\\ge x   z",
        "\\tx a b\n\\ge x\n\n\\tx c .\n\\ge y z .",
    ] {
        let Glossed { pairs, notes } =
            read(&format!("\\ref 1\n\\tx d\n\\ge w\n\\ref 2\n{tiers}\n\\ft So."));
        assert_eq!([shown(&pairs[0]), shown(&pairs[1])], ["d/w", "a b c ."], "{tiers}");
        assert_eq!(pairs[1].source, Text::Raw("So.".into()));
        assert!(notes[1].ends_with("1, at g:4"), "{notes:?}");
    }
}

#[test]
fn rival_tiers_are_listed_and_the_flag_decides() {
    let text = "\\ref 1\n\\tx a\n\\ge x\n\\gl y\n\\zz q\n\\ft So.\n\\ftn Así.";
    let refusal = read_with(text, "").err().unwrap().to_string();
    assert!(refusal.contains("`ge`, `gl`; choose with --tiers gloss=TIER"), "{refusal}");
    let Glossed { pairs, notes } = read_with(text, "gloss=\\zz").unwrap();
    assert_eq!(shown(&pairs[0]), "a/q");
    assert_eq!(whole(&pairs[0]).comment("translation_ftn"), Some("Así."));
    assert!(notes[0].contains("`zz` as the gloss") && notes[0].contains("not read: `ge`, `gl`"));
    assert!(read_with(text, "gloss=ge,pos=no").err().unwrap().to_string().contains("names `no`"));
}

/// A word: its morphemes, each with its gloss.
type Analysis = Vec<(String, String)>;
type Sample = Vec<(Vec<Analysis>, String)>;

fn sample() -> impl Strategy<Value = Sample> {
    let analysis = vec(("[a-dŋéʔ]{1,5}", "[x-z]{1,7}|[123]SG|PST"), 1..4);
    let translation = vec(word(), 1..4).prop_map(|words| {
        Vec::from_iter(format!("So {}", words.join(" ")).split_whitespace()).join(" ")
    });
    vec((vec(analysis, 1..7), translation.prop_map(|it| it.replace('\\', "/"))), 1..4)
}

fn form(word: &Analysis) -> String {
    word.iter().map(|(form, _)| form.as_str()).collect()
}

/// The morphemes, or their glosses.
fn tier(word: &Analysis, glosses: bool, joint: &str) -> String {
    Vec::from_iter(word.iter().map(|it| if glosses { &*it.1 } else { &*it.0 })).join(joint)
}

fn lines(words: &[Analysis], between: &str) -> [String; 3] {
    let line =
        |cell: &dyn Fn(&Analysis) -> String| Vec::from_iter(words.iter().map(cell)).join(between);
    [line(&form), line(&|it| tier(it, false, "-")), line(&|it| tier(it, true, "-"))]
}

fn toolbox(sample: &Sample, width: fn(&str) -> usize) -> String {
    let mut file = String::from("\\_sh v3.0  400  Text\r\n");
    for (number, (words, translation)) in sample.iter().enumerate() {
        file += &format!("\\ref {number}\r\n");
        for block in words.chunks(3) {
            let mut tiers = ["\\tx ", "\\mb ", "\\ge "].map(String::from);
            for word in block {
                let cells = [form(word), tier(word, false, " -"), tier(word, true, " -")];
                let widest = cells.iter().map(|cell| width(cell)).max().unwrap();
                for (line, cell) in tiers.iter_mut().zip(cells) {
                    line.extend([cell.clone(), " ".repeat(widest + 1 - width(&cell))]);
                }
            }
            file += &(tiers.join("\r\n") + "\r\n\r\n");
        }
        file += &format!("\\ft {translation}\r\n");
    }
    file
}

fn sigmorphon(sample: &Sample) -> String {
    let record = |(words, translation): &(Vec<Analysis>, String)| {
        let [text, morphemes, glosses] = lines(words, " ");
        format!("\\t {text}\n\\m {morphemes}\n\\g {glosses}\n\\l {translation}\n\n")
    };
    sample.iter().map(record).collect()
}

fn cldf(sample: &Sample) -> String {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record(["Primary_Text", "Analyzed_Word", "Gloss", "Translated_Text"]).unwrap();
    for (words, translation) in sample {
        let ([text, ..], [_, morphemes, glosses]) = (lines(words, " "), lines(words, "\t"));
        table.write_record([&text, &morphemes, &glosses, translation]).unwrap();
    }
    String::from_utf8(table.into_inner().unwrap()).unwrap()
}

fn flex(sample: &Sample) -> String {
    let item = |kind: &str, text: &str| {
        format!("<item type='{kind}' lang='en'>{}</item>", html_escape::encode_text(text))
    };
    let mut file = String::from("<document><interlinear-text><paragraphs><paragraph><phrases>");
    for (words, translation) in sample {
        file += "<phrase><words>";
        for word in words {
            file += &format!("<word>{}<morphemes>", item("txt", &form(word)));
            for (form, gloss) in word {
                file += &format!("<morph>{}{}</morph>", item("txt", form), item("gls", gloss));
            }
            file += "</morphemes></word>";
        }
        file += &format!("</words>{}</phrase>\n", item("gls", translation));
    }
    file + "</phrases></paragraph></paragraphs></interlinear-text></document>"
}

/// Its annotations stand in reverse, so that only their references give their order.
fn elan(sample: &Sample) -> String {
    let (mut slots, mut tiers) = (String::new(), [const { String::new() }; 5]);
    let mut add = |tier: usize, id: &str, parent: &str, place: usize, value: &str| {
        let previous = place.checked_sub(1).map_or(String::new(), |it| format!("{parent}.{it}"));
        let (kind, value) =
            (if tier == 0 { "ALIGNABLE" } else { "REF" }, html_escape::encode_text(value));
        let annotation = format!(
            "<ANNOTATION><{kind}_ANNOTATION ANNOTATION_ID='{id}' ANNOTATION_REF='{parent}' \
             PREVIOUS_ANNOTATION='{previous}' TIME_SLOT_REF1='s{id}' TIME_SLOT_REF2='e{id}'>\
             <ANNOTATION_VALUE>{value}</ANNOTATION_VALUE></{kind}_ANNOTATION></ANNOTATION>\n"
        );
        tiers[tier].insert_str(0, &annotation);
    };
    for (number, (words, translation)) in sample.iter().enumerate() {
        let id = format!("a{number}");
        for (slot, time) in [("s", 10 * number), ("e", 10 * number + 9)] {
            slots += &format!("<TIME_SLOT TIME_SLOT_ID='{slot}{id}' TIME_VALUE='{time}'/>");
        }
        add(0, &id, "", 0, &lines(words, " ")[0]);
        add(4, &format!("{id}t"), &id, 0, translation);
        for (place, word) in words.iter().enumerate() {
            let word_id = format!("{id}.{place}");
            add(1, &word_id, &id, place, &form(word));
            for (place, (form, gloss)) in word.iter().enumerate() {
                add(2, &format!("{word_id}.{place}"), &word_id, place, form);
                add(3, &format!("{word_id}.{place}g"), &format!("{word_id}.{place}"), 0, gloss);
            }
        }
    }
    let names = [("tx", ""), ("word", "tx"), ("mb", "word"), ("ge", "mb"), ("ft", "tx")];
    let tier = |((name, parent), annotations)| {
        format!("<TIER TIER_ID='{name}@A' PARENT_REF='{parent}@A'>{annotations}</TIER>")
    };
    let tiers: String = names.into_iter().zip(tiers).map(tier).collect();
    format!("<ANNOTATION_DOCUMENT><TIME_ORDER>{slots}</TIME_ORDER>{tiers}</ANNOTATION_DOCUMENT>")
}

fn conllu(sample: &Sample) -> String {
    let mut file = String::new();
    for (words, translation) in sample {
        file += &format!("# text_en = {translation}\n");
        for (word, id) in words.iter().zip(1..) {
            let (morphemes, gloss) = (tier(word, false, "-"), tier(word, true, "-"));
            file += &format!(
                "{id}\t{}{}\tGloss={gloss}|MSeg={morphemes}\n",
                form(word),
                "\t_".repeat(7)
            );
        }
        file += "\n";
    }
    file
}

const WRITERS: [fn(&Sample) -> String; 7] = [
    |sample| toolbox(sample, str::len),
    |sample| toolbox(sample, |text| text.chars().count()),
    sigmorphon,
    cldf,
    flex,
    elan,
    conllu,
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, ..seeded() })]

    #[test]
    fn every_format_gives_back_what_was_written(sample in sample()) {
        for file in WRITERS.map(|write| write(&sample)) {
            let pairs = read(&file).pairs;
            prop_assert_eq!(pairs.len(), sample.len(), "{}", file);
            for (pair, (words, translation)) in pairs.iter().zip(&sample) {
                let Glosses { morphemes, glosses, .. } = pair.glosses.as_ref().unwrap();
                let found = [whole(pair).forms().join(" "), morphemes.join(" "), glosses.join(" ")];
                prop_assert_eq!(found, lines(words, " "), "{}", file);
                prop_assert_eq!(&pair.source, &Text::Raw(translation.clone()), "{}", file);
            }
        }
    }

    #[test]
    fn a_damaged_file_is_refused_or_has_a_cell_for_every_word(
        sample in sample(), at: prop::sample::Index, lost in 0..12_usize, noise in word(),
    ) {
        for file in WRITERS.map(|write| Vec::from_iter(write(&sample).chars())) {
            let (before, after) = file.split_at(at.index(file.len()));
            let damaged = before.iter().copied().chain(noise.chars()).chain(after.iter().copied().skip(lost));
            for pair in read_with(&String::from_iter(damaged), "").map_or(Vec::new(), |it| it.pairs) {
                prop_assert_eq!(whole(&pair).words.len(), pair.glosses.unwrap().glosses.len());
            }
        }
    }

    #[test]
    fn a_lost_gloss_never_lets_another_slide(sample in sample(), lost: prop::sample::Index) {
        let words = &sample[0].0;
        let mut glossed = words.clone();
        glossed.remove(lost.index(words.len()));
        let ([text, ..], [.., glosses]) = (lines(words, " "), lines(&glossed, " "));
        let pairs = read(&format!("\\t {text} .\n\\g {glosses} .\n\\l So.")).pairs;
        prop_assert_eq!(shown(&pairs[0]), format!("{text} ."));
    }
}
