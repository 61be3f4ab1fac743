//! Reads the conventions off a sample of raw or tokenised text.

use std::collections::BTreeSet;

use super::Conventions;
use super::boundaries::Boundaries;
use super::clitics::{Clitics, is_apostrophe};
use super::marks::Marks;
use super::scan::{self, is_bound_prefix};
use super::signs::Signs;
use super::splitter::folded;
use super::unspaced::{self, dictionary_words, is_han, is_kana, is_unspaced};

/// How many lines are read.
pub const SAMPLE_LINES: usize = 2000;

/// Fewer words than this teach less about boundaries than the dictionary knows.
const MIN_UNSPACED_WORDS: usize = 1000;

/// Frequent words that give a language away. Each list covers over a tenth of running text.
const TELLTALES: &[(Clitics, &[&str])] = &[
    (Clitics::Penn, &["the", "and", "of", "to", "that", "you", "with", "is", "was", "it", "this"]),
    (
        Clitics::Elision,
        &[
            "le", "les", "et", "des", "est", "une", "du", "dans", "pas", "je", "il", "che",
            "della", "è", "per", "els", "amb",
        ],
    ),
    (
        Clitics::Malay,
        &["yang", "dan", "di", "untuk", "dengan", "ini", "itu", "dari", "tidak", "akan"],
    ),
];

/// The conventions for text like `lines`.
pub fn conventions(lines: &[&str]) -> Conventions {
    let mut signs = Signs::default();
    signs.learn(lines);
    let (marks, signs) = (Some(Marks::default()), Some(signs));
    let mut conventions = Conventions { marks, signs, ..of_language(lines) };
    conventions.learn_marks(lines);
    if conventions.clitics == Clitics::Malay {
        check_hosts(&mut conventions, lines);
    }
    conventions
}

/// Keeps Indonesian's rule from cutting the words of a language that only resembles it.
fn check_hosts(conventions: &mut Conventions, lines: &[&str]) {
    let uncut = Conventions { clitics: Clitics::Attached, ..conventions.clone() };
    let tokens = lines.iter().flat_map(|line| scan::tokens(line, &uncut));
    let words = BTreeSet::from_iter(tokens.flat_map(|token| token.words).map(|it| folded(&it)));
    let cut = words.iter().filter_map(|word| Some((word, word.strip_suffix("nya")?)));
    let cut = cut.filter(|(_, host)| host.len() > 2);
    let (known, unknown): (Vec<_>, Vec<_>) = cut.partition(|(_, host)| words.contains(*host));
    let is_clitic = known.len() >= unknown.len();
    if !is_clitic {
        conventions.clitics = Clitics::Attached;
        let splits =
            known.iter().map(|&(word, host)| (word.clone(), vec![host.into(), "nya".into()]));
        conventions.splitter.tokens.extend(splits);
    }
    // A sample lacks many real hosts, but two letters are none even after a hyphen.
    let is_short = |host: &str| host.rsplit('-').next().is_some_and(|it| matches!(it.len(), 1 | 2));
    let whole = unknown.into_iter().filter(|(_, host)| is_clitic && is_short(host));
    conventions.splitter.tokens.extend(whole.map(|(word, _)| (word.clone(), vec![word.clone()])));
}

fn of_language(lines: &[&str]) -> Conventions {
    let lines: Vec<Vec<&str>> =
        lines.iter().map(|line| line.split_whitespace().collect()).collect();
    let words = lines.concat();
    let letters =
        |test: fn(char) -> bool| words.iter().map(|word| word.matches(test).count()).sum::<usize>();
    let japanese = 10 * letters(is_kana) > letters(char::is_alphabetic);
    let clitics = clitics_of_language(&words);
    if !is_tokenised(&words) {
        return Conventions {
            clitics,
            split_hyphens: clitics == Clitics::Penn,
            japanese,
            ..Conventions::default()
        };
    }
    let runs = unspaced::runs(&lines);
    let enough = runs.iter().map(|run| run.len()).sum::<usize>() >= MIN_UNSPACED_WORDS;
    // The dictionary of the script's main language knows few words of another.
    let borrowed = runs.concat().into_iter().filter(|it| !it.contains(|c| is_han(c) || is_kana(c)));
    let borrowed = Vec::from_iter(borrowed);
    let unknown = count(&borrowed, |word| {
        dictionary_words(word.trim_end_matches(|c: char| c.is_ascii()), false).len() > 1
    });
    let writes_spaces = 3 * unknown > borrowed.len();
    Conventions {
        writes_spaces,
        clitics: if splits_clitics(clitics, &words) { clitics } else { Clitics::Attached },
        split_hyphens: splits_hyphens(&words).unwrap_or(clitics == Clitics::Penn),
        japanese,
        boundaries: (enough && !writes_spaces)
            .then(|| Boundaries::learn(&runs, |run| dictionary_words(run, japanese), false)),
        ..Conventions::default()
    }
}

fn count(words: &[&str], test: impl Fn(&str) -> bool) -> usize {
    words.iter().filter(|word| test(word)).count()
}

/// The clitics of the language whose telltale words are commonest, if they make 4% of the text.
fn clitics_of_language(words: &[&str]) -> Clitics {
    let hits = |&(clitics, telltales): &(Clitics, &[&str])| {
        let is_telltale =
            |word: &str| telltales.iter().any(|known| known.eq_ignore_ascii_case(word));
        // One or two words may be shared by chance, as `is` and `of` are with Dutch.
        let kinds = telltales.iter().filter(|known| words.contains(known)).count();
        let varied = kinds >= 3 || words.len() < 100;
        (if varied { count(words, is_telltale) } else { 0 }, clitics)
    };
    let best = TELLTALES.iter().map(hits).max_by_key(|&(hits, _)| hits);
    best.filter(|&(hits, _)| 25 * hits > words.len())
        .map_or(Clitics::Attached, |(_, clitics)| clitics)
}

/// Whether commas and full stops mostly stand alone, or an unspaced script comes in short words.
fn is_tokenised(words: &[&str]) -> bool {
    const STOPS: [char; 5] = [',', '.', '，', '。', '।'];
    let unspaced = count(words, |word| word.starts_with(is_unspaced));
    if 2 * unspaced > words.len() {
        return 10 * count(words, |word| word.matches(is_unspaced).count() > 12) < unspaced
            && 2 * count(words, |word| word.len() > 3 && word.ends_with(STOPS)) < unspaced;
    }
    2 * count(words, |word| word.trim_matches(STOPS).is_empty())
        > count(words, |word| word.ends_with(STOPS))
}

/// Whether tokenised text has clitics on their own at least as often as on their hosts.
fn splits_clitics(clitics: Clitics, words: &[&str]) -> bool {
    let attached = count(words, |word| {
        let mut pieces = Vec::new();
        clitics.split(word, &mut pieces);
        pieces.len() > 1
    });
    let alone = count(words, |word| match clitics {
        Clitics::Malay => word == "nya" || word == "-nya",
        _ => word.len() > 1 && (word.starts_with(is_apostrophe) || word.ends_with(is_apostrophe)),
    });
    alone >= attached
}

/// Whether tokenised text has more hyphens on their own than inside compounds, if it has any.
fn splits_hyphens(words: &[&str]) -> Option<bool> {
    let alone = count(words, |word| word == "-");
    let inside = count(words, |word| {
        word.split_once('-').is_some_and(|(left, right)| {
            !left.is_empty() && !right.is_empty() && !is_bound_prefix(left)
        })
    });
    // Lone hyphens are also dashes, so they must outnumber the others clearly.
    (alone + inside > 0).then_some(alone > 3 * inside)
}
