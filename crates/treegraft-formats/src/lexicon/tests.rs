use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::arbitrary::{seeded, word};
use crate::limits::MIB;

fn dictionary(text: &str) -> Result<Dictionary> {
    read(Input::from_bytes("words", text)?)
}

/// The cells of each entry, parted by `/`.
fn entries(text: &str) -> Vec<String> {
    dictionary(text).unwrap().entries.iter().map(|entry| entry.cells().join("/")).collect()
}

fn fault(text: &str) -> String {
    dictionary(text).unwrap_err().to_string()
}

#[test]
fn a_table_has_its_columns_in_any_order_under_any_title() {
    let table = "My words\n\nGloss;Form;Lemma;UPOS;feats\ndog;perros;perro;n;Number=Plur | Gender=Masc\n\
                 \"low; short\";;bajo;adj/prep;_\n;;;;\nhound;;perro;Noun\n";
    let wanted = [
        "bajo//ADJ//low; short",
        "bajo//ADP//low; short",
        "perro//NOUN//dog; hound",
        "perro/perros/NOUN/Gender=Masc|Number=Plur/dog",
    ];
    assert_eq!(entries(table), wanted);
    assert_eq!(entries("lemma\tupos\n\"\tPUNCT\na\tDET\n"), ["\"//PUNCT//", "a//DET//"]);
}

#[test]
fn a_faulty_table_is_refused_at_its_line() {
    assert!(
        fault("perro\tNOUN\n").starts_with("words:1: a dictionary is LIFT, Toolbox, or a table")
    );
    assert!(fault("lemma,upos\na,n\nb,n,c\n").starts_with("words:3: the row has more cells"));
    assert!(fault("lemma,upos,feats\na,n,plural\n").starts_with("words:2: `plural` is no feature"));
    assert!(fault("lemma,upos,form\n,n,as\n").starts_with("words:2: the form `as` has no lemma"));
    assert_eq!(fault("lemma,upos\n"), "words: the dictionary has no words");
    assert!(fault("\\ref 1\n\\tx a\n").contains("--glossed"));
}

#[test]
fn unknown_parts_of_speech_are_counted_and_their_words_kept() {
    let read = dictionary("lemma,upos\nka,assoc\nki,assoc\nku,\n").unwrap();
    assert_eq!(Vec::from_iter(read.unknown), [("assoc".into(), 2)]);
    assert_eq!(read.entries, ["ka", "ki", "ku"].map(|lemma| Entry::new(lemma, "")));
}

#[test]
fn toolbox_has_senses_subentries_variants_and_affixes() {
    let file = "\\_sh v3.0  400  MDF 4.0\n\n\\lx -soma\n\\lc kusoma\n\\ps vt\n\\ge read_out\n\\xv Ninasoma.\n\
                \\se somo\n\\va isomo\n\\ps n\n\\sn 1\n\\ge lesson\n\\sn 2\n\\ge reading\n\\ps adj\n\n\
                \\lx -ni\n\\ps suffix\n\n\\lx -pika\n\\ps v\n\n\\lx =je₂\n\\ps prt\n";
    let wanted = [
        "-pika/pika/VERB//",
        "je//PART//",
        "je/=je/PART//",
        "kusoma//VERB//read out",
        "kusoma/soma/VERB//read out",
        "somo//ADJ//",
        "somo//NOUN//lesson; reading",
        "somo/isomo/ADJ//",
        "somo/isomo/NOUN//lesson; reading",
    ];
    assert_eq!(entries(file), wanted);
}

fn form(writing_system: &str, text: &str) -> String {
    format!("<form lang='{writing_system}'><text>{text}</text></form>")
}

#[test]
fn lift_has_writing_systems_subsenses_and_kinds_of_morpheme() {
    let entry = |attributes: &str, word: &str, rest: &str| {
        format!(
            "<entry {attributes}><lexical-unit>{}</lexical-unit>{rest}</entry>",
            form("x", word)
        )
    };
    let kind = |kind: &str| {
        format!(
            "<trait name='morph-type' value='{kind}'/><sense><grammatical-info value='Pronoun'/></sense>"
        )
    };
    let rest = format!(
        "<citation>{}{}{}</citation><etymology>{}<gloss><text>old</text></gloss></etymology>\
         <sense><grammatical-info value='Noun'><trait name='morph-type' value='suffix'/></grammatical-info>\
         <subsense><gloss lang='en'><text>ho<span>me</span></text></gloss></subsense>\
         <gloss lang='en'><text>house</text></gloss><example>{}</example></sense>",
        form("x", "doma"),
        form("x-Cyrl", "дома"),
        form("x-Zxxx-x-audio", "doma.wav"),
        form("y", "domus"),
        form("x", "doma mia")
    );
    let articles = [
        entry("", "dom", &rest),
        entry("", "nya", &kind("enclitic")),
        entry("", "kan", &kind("suffix")),
        entry("dateDeleted='2020-01-01'", "gone", ""),
    ];
    let wanted = [
        "doma//NOUN//home; house",
        "doma/dom/NOUN//home; house",
        "nya//PRON//",
        "nya/=nya/PRON//",
        "дома//NOUN//home; house",
    ];
    assert_eq!(entries(&format!("<lift version='0.13'>{}</lift>", articles.concat())), wanted);
    assert!(fault(&format!("<lift>\n{}", articles[0])).starts_with("words:2: the file is cut off"));
}

#[test]
fn a_dictionary_past_the_limit_is_refused() {
    // A small file: each of the variants repeats the long gloss.
    let variants = Vec::from_iter((0..300).map(|number| format!("a{number}"))).join(";");
    let file = format!("\\lx a\n\\va {variants}\n\\ge {}\n", "g".repeat(MIB / 2));
    assert_eq!(fault(&file), "words:1: the dictionary is over the limit of 128 MiB");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_three_formats_give_the_same_entries(
        senses in vec((word(), select(&["n", "Verb", "ADP", "odd", ""][..]), word()), 1..6)
    ) {
        let mut files = ["lemma,upos,gloss\n", "", "<lift>"].map(String::from);
        for (lemma, name, gloss) in senses {
            let (lemma, gloss) = (format!("w{lemma}"), gloss.replace('_', "g"));
            let cells = [&lemma, name, &gloss];
            files[0] += &(cells.map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).join(",") + "\n");
            files[1] += &format!("\\lx {lemma}\n\\ps {name}\n\\ge {gloss}\n\n");
            let [lemma, name, gloss] = cells.map(quick_xml::escape::escape);
            files[2] += &format!(
                "<entry><lexical-unit>{}</lexical-unit><sense><grammatical-info value='{name}'/>\
                 <gloss><text>{gloss}</text></gloss></sense></entry>",
                form("x", &lemma)
            );
        }
        files[2] += "</lift>";
        let [table, toolbox, lift] = files.map(|file| dictionary(&file).unwrap());
        prop_assert_eq!(&table, &toolbox);
        prop_assert_eq!(&table, &lift);
    }
}
