//! Which characters are letters, and the one key by which a word is looked up.

use crate::support::{Scratch, assert_says};

/// The first target of a corpus that has these lines over and over, as it is split.
fn split(lines: &[&str]) -> String {
    let scratch = Scratch::new();
    let pair = |(number, line)| format!("The child sees the river {number}.\t{line}\n");
    scratch
        .write("pairs.tsv", String::from_iter(lines.iter().cycle().take(24).enumerate().map(pair)));
    scratch.ok("add --bitext pairs.tsv --columns 1,2 --as-is");
    scratch.ok("export target").lines().next().unwrap().into()
}

#[test]
fn the_corpus_shows_which_characters_are_letters() {
    for (lines, words) in [
        (&["Ti꞉ma wana꞉ ˥ba\u{f20a}."][..], "Ti꞉ma wana꞉ ˥ba\u{f20a} ."),
        (&["M+ri+ kuw+ +neiya, 1+2.", "T+ka xa+t+ ka+ni."], "M+ri+ kuw+ +neiya , 1 + 2 ."),
        (&["!Nani ge !gû!", "Ti !khaib ge ha!a."], "!Nani ge !gû !"),
        (&["Ke:la: Wo:ta:. Ni: Sa", "Ke:la: ta:mo e:lo:."], "Ke:la: Wo:ta: . Ni : Sa"),
        (&["'et 'ulhi ho' 'udlo.", "'tsa ho' 'et."], "'et 'ulhi ho' 'udlo ."),
        (&["He said: 'go home' now!", "They go home."], "He said : ' go home ' now !"),
        (&["ស្ត្រី\u{200b}ក៏\u{200b}ឃើញ\u{200b}។"], "ស្ត្រី ក៏ ឃើញ ។"),
        (&["ᠬᠠᠷ\u{180e}ᠠ ᠮᠣᠷᠢ᠃"], "ᠬᠠᠷ\u{180e}ᠠ ᠮᠣᠷᠢ ᠃"),
        (&["ตะงัย เคอญตา มะนืฮ", "กะมอล ซะดับ ซะแร"], "ตะงัย เคอญตา มะนืฮ"),
        (
            &["Dia yang tanya-tanya di itu rumanya dan bam-banya untuk ruma"],
            "Dia yang tanya-tanya di itu ruma nya dan bam-banya untuk ruma",
        ),
    ] {
        assert_eq!(split(lines), words);
    }
}

#[test]
fn a_note_names_the_signs_that_are_letters() {
    let scratch = Scratch::new();
    scratch.write("text", "M+ri+ kuw+ p+neiya.\nT+ka xa+t+ ka+ni.\n");
    assert_says(&scratch.call("add --text text").exits(0).stderr, &["taken for letters: +"]);
}

#[test]
fn a_capital_after_a_saltillo_starts_a_sentence() {
    let scratch = Scratch::new();
    scratch.write("text", "Kjuai chjota niꞌya. ꞌBa kikine niñu. ꞌBa kisufe kjuatse.\n");
    scratch.ok("add --text text --paragraphs");
    assert_eq!(scratch.ok("export target").lines().count(), 3);
}

/// Sentences of a verb, a subject and an object in every order, so that only the words tell which
/// is which.
fn treebank([verb, subject, object]: [&str; 3]) -> String {
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let tree = |order: &[usize; 3]| {
        let head = 1 + order.iter().position(|&word| word == 0).unwrap();
        let words = [
            (verb, "VERB", 0, "root"),
            (subject, "PRON", head, "nsubj"),
            (object, "NOUN", head, "obj"),
        ];
        let line = |(at, &word): (usize, &usize)| {
            let (form, tag, head, relation) = words[word];
            format!("{}\t{form}\t{form}\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n", at + 1)
        };
        String::from_iter(order.iter().enumerate().map(line)) + "\n"
    };
    String::from_iter(orders.iter().map(tree))
}

#[test]
fn a_model_knows_its_words_with_any_apostrophe_and_without_points() {
    for (trained, typed) in [
        (["xbʼe", "riʼ", "tzʼiʼ"], ["xb'e", "ri'", "tz’i’"]),
        (["xb'e", "ri'", "tz'i'"], ["xbꞌe", "riʼ", "tzʼiʼ"]),
        (["كَتَبَ", "نَحْنُ", "بَيْتًا"], ["كتب", "نحن", "بيتا"]),
    ] {
        let scratch = Scratch::new();
        scratch.write("train.conllu", treebank(trained).repeat(20));
        scratch.ok("train dependency train.conllu -o model --epochs 10");
        let parsed = scratch.pipe(typed.join(" "), "parse --model model").ok();
        for (word, tag) in [(0, "VERB"), (1, "PRON"), (2, "NOUN")] {
            // The form is as it was typed, and the lemma as the trees have it.
            assert_says(&parsed, &[&format!("\t{}\t{}\t{tag}\t", typed[word], trained[word])]);
        }
        assert_says(&parsed, &["\t1\tnsubj\t", "\t1\tobj\t"]);
    }
}

#[test]
fn trees_teach_a_sign_and_not_only_its_words() {
    let scratch = Scratch::new();
    let trees = ["=ka", "=du", "=mi"].map(|clitic| treebank(["yiya", "tak", clitic]));
    scratch.write("train.conllu", trees.concat());
    scratch.ok("train dependency train.conllu -o model --epochs 1");
    assert_says(&scratch.pipe("tak =pe yiya", "parse --model model").ok(), &["2\t=pe\t"]);
}

#[test]
fn a_run_joins_spellings_in_models_hints_lexicon_and_search() {
    let scratch = Scratch::new();
    scratch.write("gold.conllu", treebank(["kʼisa", "nehua", "kali"]).repeat(5));
    scratch
        .write("stories", "Qu'isa nehua cali x+ɨ\ncali qu'isa nehua x+ɨ\nnehua cali qu'isa x+ɨ\n");
    scratch.write("lexicon.tsv", "lemma\tupos\nk’isa\tVERB\nkali\tNOUN\n");
    let run = "run --text stories --treebank gold.conllu --lexicon lexicon.tsv --epochs 10";
    let notes = scratch.call(run).exits(0).stderr;
    assert_says(
        &notes,
        &["`stories` has letters that the corpus never does: c (U+0063)", "[spelling]"],
    );

    scratch.write("hints", "[spelling]\nletters = ['+']\nsame = [['k', 'qu', 'c']]\n");
    let notes = scratch.call("run --hints hints").exits(0).stderr;
    assert_says(&notes, &["taken for letters: +", "the lexicon covers 50% of the words"]);
    assert_says(&notes, &["never does: x (U+0078), ɨ (U+0268)."]);
    let trees = scratch.ok("export trees");
    assert_says(&trees, &["\tQu'isa\tkʼisa\tVERB\t", "\tcali\tkali\tNOUN\t", "\tx+ɨ\t"]);
    assert_eq!(scratch.ok("find 'pattern { X [form=\"kali\"] }' --count"), "3\n");
    scratch.ok("check");
}

#[test]
fn phrase_trees_keep_their_words_as_written() {
    let scratch = Scratch::new();
    scratch
        .write("source", "(S (NP (NN dog)) (VP (VBZ goes)))\n(S (NP (NN man)) (VP (VBZ goes)))\n");
    scratch.write("target", "tzʼiʼ xbʼe\nachi xb’e\n");
    scratch.write("links", "0-0 1-1\n0-0 1-1\n");
    scratch.ok("run --source source --target target --links links --epochs 1");
    assert_says(&scratch.ok("export trees"), &["tzʼiʼ)", "xbʼe)", "xb’e)"]);
}
