use proptest::prelude::*;

use super::*;
use crate::Sentence;
use crate::hints::Hints;
use crate::ud::UdSentence;

const ENGLISH: &str = "It was the best of times, and that is the end.";
const FRENCH: &str = "Il est dans le jardin et les enfants ne sont pas là.";
const INDONESIAN: &str = "Orang yang tinggal di sini tidak akan pergi.";

/// Checks that `text` is split at the spaces of `expected` by the conventions of `sample`.
#[track_caller]
fn assert_splits(sample: &str, text: &str, expected: &str) {
    assert_eq!(Tokenizer::detect([sample]).words(text).join(" "), expected);
}

#[test]
fn english_follows_the_penn_treebank() {
    assert_splits(ENGLISH, "I can't, and Kim’s dog cannot.", "I ca n't , and Kim ’s dog can not .");
    assert_splits(
        ENGLISH,
        "A well-known non-profit (really!)",
        "A well - known non-profit ( really ! )",
    );
    assert_splits(
        ENGLISH,
        "Mr. J. Li left the U.S. on Feb. 3...",
        "Mr. J. Li left the U.S. on Feb. 3 ...",
    );
    assert_splits(
        ENGLISH,
        "It ended.Then AT&T shouldn't've",
        "It ended . Then AT&T should n't 've",
    );
}

#[test]
fn numbers_and_addresses_stay_whole() {
    assert_splits(
        "",
        "$1,200.50 (3,5%) at 10:30 on 1/2/2020.",
        "$ 1,200.50 ( 3,5 % ) at 10:30 on 1/2/2020 .",
    );
    assert_splits(
        "",
        "(https://example.org/a?b=1), a.b-c@example.org.",
        "( https://example.org/a?b=1 ) , a.b-c@example.org .",
    );
}

#[test]
fn french_elisions_and_inverted_subjects_are_words() {
    assert_splits(
        FRENCH,
        "Qu'a-t-il dit aujourd'hui de l’arc-en-ciel?",
        "Qu' a -t-il dit aujourd'hui de l’ arc-en-ciel ?",
    );
    assert_splits(FRENCH, "l'«eau» jusqu'à", "l' « eau » jusqu' à");
}

#[test]
fn indonesian_keeps_reduplication_and_splits_the_possessive() {
    assert_splits(INDONESIAN, "Anak-anaknya hanya bertanya.", "Anak-anak nya hanya bertanya .");
}

#[test]
fn marks_and_joiners_stay_in_their_words() {
    assert_splits("", "हिन्दी बोलो। می\u{200c}روم 👩‍👩‍👧!", "हिन्दी बोलो । می\u{200c}روم 👩‍👩‍👧 !");
}

#[test]
fn scripts_without_spaces_are_segmented() {
    assert_splits("", "我们在2004年学习中文。", "我们 在 2004 年 学习 中文 。");
    assert_splits("これは本です。", "私は学生です。", "私 は 学生 です 。");
    assert_splits("", "ฉันกินข้าว", "ฉัน กิน ข้าว");
}

#[test]
fn a_tokenised_sample_overrules_the_language() {
    assert_splits("It isn't the well-known end of it .", "Kim's far-off", "Kim's far-off");
    assert_splits("kawan - kawan yang di sini .", "anak-anak", "anak - anak");
    let corpus = Tokenizer::detect(["我们 喜欢 图书 馆 。"; 300]);
    assert_eq!(corpus.words("我们喜欢图书馆"), ["我们", "喜欢", "图书", "馆"]);
    assert_splits("", "我们喜欢图书馆", "我们 喜欢 图书馆");
}

#[test]
fn blanks_are_ascii_only() {
    assert_eq!(Tokenizer::Blanks.words(" 10\u{a0}000  a.\tb "), ["10\u{a0}000", "a.", "b"]);
}

fn hinted(tokenizer: &Tokenizer, corpus: &str, hints: &str) -> Tokenizer {
    let hints = Hints::read("hints", hints).unwrap();
    let pairs = [(Sentence::default(), corpus.to_owned())];
    tokenizer.learn(TrainingData {
        pairs: &pairs,
        is_raw: true,
        hints: Some(&hints),
        ..TrainingData::default()
    })
}

/// Tokens parted by `|`, and the words of one by `+`.
fn show(tokenizer: &Tokenizer, text: &str) -> String {
    let tokens = tokenizer.tokens(&tokenizer.visible(text)).into_iter();
    tokens.map(|token| token.words.join("+")).collect::<Vec<_>>().join("|")
}

/// Sentences whose tokens are parted by `|`. A multiword token is `del=de+el`, and `~` ends a token
/// that no space follows.
fn treebank(lines: &[&str]) -> Vec<UdSentence> {
    let sentence = |line: &&str| {
        let mut text = String::new();
        let mut tokens = Vec::new();
        for token in line.split('|') {
            let written = token.trim_end_matches('~');
            let (form, words) = written.split_once('=').unwrap_or((written, written));
            let range = text.len()..text.len() + form.len();
            tokens.push(Token { range, words: words.split('+').map(String::from).collect() });
            text.extend([form, if token == written { " " } else { "" }]);
        }
        UdSentence::of_tokens(&text, tokens)
    };
    lines.iter().map(sentence).collect()
}

#[test]
fn unpaired_marks_are_letters_and_quotation_marks_are_not() {
    let maltese = "Il-ktieb ta' Marija jista' jaqa'.";
    assert_splits(maltese, "Qal 'ktieb ta' Pawlu' u sema'.", "Qal ' ktieb ta' Pawlu ' u sema' .");
    assert_splits("Ele disse 'sim' e 'não'.", "os 'dois' pais'", "os ' dois ' pais '");
    assert_splits("He 'ōlelo kēia.", "ka 'āina, 'Aloha' ia", "ka 'āina , ' Aloha ' ia");
    assert_splits("EU:n alue", "USA:ssa: hyvä", "USA:ssa : hyvä");
    assert_splits("Dijo: sí. Luego: no.", "dijo:no", "dijo : no");
    assert_splits("", "ב\"שלום\" צה\"ל", "ב \" שלום \" צה\"ל");
    assert_splits("lepo- ja työaika", "osto- ja myynti - 5. päivä", "osto- ja myynti - 5. päivä");
}

#[test]
fn invisible_characters_go_unless_a_script_needs_them() {
    assert_splits("", "\u{200f}ca\u{ad}sa\u{200b} \u{feff} ca\u{200d}sa\u{200e}.", "casa casa .");
    assert_splits(
        "",
        "\u{200c}می\u{200c}\u{200c}روم\u{200c} അവന്\u{200d}",
        "می\u{200c}روم അവന്\u{200d}",
    );
    assert_splits("", "ฉัน\u{200b}กิน", "ฉัน กิน");
}

#[test]
fn a_tokeniser_of_the_first_release_keeps_its_rules() {
    let old = Tokenizer::Rules(Conventions { clitics: Clitics::Malay, ..Conventions::default() });
    assert_eq!(
        show(&old, "rumahnya ta' O‘z EU:n ང་ Ո՞ր ፡፡ a\u{ad}b \u{200f} 5. x"),
        "rumah|nya|ta|'|O|‘|z|EU|:|n|ང|་|Ո|՞|ր|፡|፡|a\u{ad}b|\u{200f}|5|.|x"
    );
}

#[test]
fn hints_split_clitics_and_contractions_and_keep_words_whole() {
    let hints = "[words]\nPRON = ['-lo', '-se']\nADV = ['a priori']\n[split]\ndel = ['de', 'el']";
    let spanish = hinted(&Tokenizer::default(), "", hints);
    assert_eq!(
        show(&spanish, "Del DEL dárselo dá-lo lo a priori"),
        "De+el|DE+EL|dár+se+lo|dá+lo|lo|a priori"
    );
    let japanese = hinted(
        &Tokenizer::detect(["これは本です。"]),
        "",
        "[words]\nADP = ['で', 'は']\nAUX = ['である']",
    );
    assert_eq!(show(&japanese, "東京では雨である"), "東京|で|は|雨|である");
}

/// 400 pairs of a made-up language with the prefix `u`, which means `meaning`, and the plural `ko`.
fn prefixing(meaning: &str) -> Vec<(Sentence, String)> {
    let noun = |number: usize| {
        let letter = |at: usize| char::from(b"bdfglmnprs"[at % 10]);
        format!("{}a{}i", letter(number), letter(number / 10))
    };
    let pair = |number: usize| {
        let (first, second) = (noun(number), noun(7 * number + number / 100));
        match number % 3 {
            0 => (Sentence::of(&format!("x/NOUN {meaning} y/NOUN")), format!("{first} u{second}")),
            1 => (Sentence::of("x/NOUN y/NOUN"), format!("{first} {second}ko")),
            _ => (Sentence::of("x/NOUN y/NOUN"), format!("{first} {second} uranu")),
        }
    };
    (0..400).map(pair).collect()
}

#[test]
fn a_prefix_is_a_clitic_only_if_it_translates_a_function_word() {
    let learn = |pairs| {
        Tokenizer::default().learn(TrainingData { pairs, is_raw: true, ..TrainingData::default() })
    };
    let (joining, negating) = (prefixing("and/CC"), prefixing("not/PART"));
    let learnt = learn(&joining);
    assert_eq!(show(&learnt, "Ubadi badiko uranu uzzzz"), "U+badi|badiko|uranu|uzzzz");
    let [clitic] = learnt.clitics() else { panic!("{:?}", learnt.clitics()) };
    assert_eq!((clitic.to_string(), clitic.tag.as_str()), ("u-".into(), "CCONJ"));
    assert_eq!(clitic.guess.as_ref().unwrap().translation, "and");
    assert_eq!(learn(&negating), Tokenizer::default());
}

#[test]
fn a_treebank_teaches_tokens_and_what_generalises_from_them() {
    let sentences = treebank(&[
        "viene|del=de+el|gia đình|con|35 000|pesos~|.",
        "Il-~|ktieb|para|darlo=dar+lo|y|verlo=ver+lo|y|comerlo=comer+lo",
        "para|beberlo=beber+lo|el|pelo|solo",
    ]);
    let taught = Tokenizer::default().teach(&sentences);
    for sentence in &sentences {
        assert_eq!(taught.words(&sentence.text()), sentence.forms());
    }
    assert_eq!(
        show(&taught, "Del Gia đình il-baħar 12 500 12 5000 romperlo modelo"),
        "De+el|Gia đình|il-|baħar|12 500|12|5000|romper+lo|modelo"
    );
    assert_eq!(taught.teach(&sentences[..1]), taught);
    assert_eq!(Tokenizer::default().teach(&treebank(&["sin|cambio~|."])), Tokenizer::default());
}

#[test]
fn a_corpus_shows_the_endings_of_japanese_verbs() {
    let nouns: Vec<char> = "犬猫山川花鳥魚空海森雨雪星月車道本水火石".chars().collect();
    let verbs = ["食べ", "調べ", "述べ", "比べ", "教え", "考え", "続け", "受け", "決め", "止め"];
    let pair = |number: usize| {
        let noun = |step: usize| nouns[(number / step + step) % nouns.len()];
        let verb = verbs[number % 10];
        let text = format!("{}が{}を{verb}た{}の{}。", noun(1), noun(3), noun(7), noun(11));
        (Sentence::default(), text)
    };
    let pairs: Vec<_> = (0..2100).map(pair).collect();
    let rules = Tokenizer::detect(pairs.iter().map(|(_, text)| text));
    let learnt =
        rules.learn(TrainingData { pairs: &pairs, is_raw: true, ..TrainingData::default() });
    assert_eq!(show(&learnt, "猫が魚を食べた。"), "猫|が|魚|を|食べ|た|。");
    assert_ne!(show(&rules, "猫が魚を食べた。"), "猫|が|魚|を|食べ|た|。");
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_taught_tokeniser_gives_ordered_tokens_of_whole_words(
        text in "([ .'‘:\"ulo1İ-]|badi|del|で|は|っ|食|ـ|\u{64e}|՞|་|\u{200c}|\u{301}|\\PC){0,30}",
    ) {
        static TAUGHT: std::sync::LazyLock<Tokenizer> = std::sync::LazyLock::new(|| {
            let hints = "[words]\nADP = ['u-', 'は', 'a 1']\nPRON = ['-lo']\n[split]\ndel = ['de', 'el']";
            hinted(&Tokenizer::detect(["ta' u:lo", "'u -lo"]), "badi", hints)
        });
        let text = TAUGHT.visible(&text);
        let mut end = 0;
        for token in TAUGHT.tokens(&text) {
            prop_assert!(text[end..token.range.start].trim().is_empty());
            prop_assert!(!token.words.is_empty() && !token.words.contains(&String::new()));
            end = token.range.end;
        }
        prop_assert!(text[end..].trim().is_empty());
    }

    #[test]
    fn tokens_cover_all_but_the_white_space(text in "([ .'’@:nltw1-]|nya|www.|我|ก|\u{301}|\\PC){0,30}") {
        for sample in [ENGLISH, FRENCH, INDONESIAN] {
            let mut end = 0;
            let tokens = Tokenizer::detect([sample]).tokens(&text).into_iter();
            let (words, places): (Vec<_>, Vec<_>) =
                tokens.map(|token| (token.words.concat(), token.range)).unzip();
            for (word, place) in words.iter().zip(places) {
                prop_assert!(text[end..place.start].trim().is_empty());
                prop_assert!(!word.is_empty() && !word.contains(char::is_whitespace));
                end = place.end;
            }
            prop_assert!(text[end..].trim().is_empty());
        }
    }
}

#[test]
fn a_dictionary_splits_its_clitics_and_keeps_its_headwords_whole() {
    let clitic = crate::Entry { form: "=ku".into(), ..crate::Entry::new("ku", "PRON") };
    let mut entries =
        Vec::from(["rumah", "bangku", "ka/la", "di sana"].map(|it| crate::Entry::new(it, "")));
    entries.push(clitic);
    let data = TrainingData { entries: &entries, ..TrainingData::default() };
    let tokenizer = Tokenizer::default().learn(data);
    let text = "Rumahku bangku ka/la di sana";
    assert_eq!(show(&tokenizer, text), "Rumah+ku|bangku|ka/la|di|sana");
    assert_eq!(show(&Tokenizer::default(), text), "Rumahku|bangku|ka|/|la|di|sana");
    assert!(tokenizer.splits().is_empty());
}
