//! Small words that are written onto their neighbours, and that treebanks split off.

use serde::{Deserialize, Serialize};

/// The clitics of a family of treebanks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Clitics {
    /// Words stay whole.
    #[default]
    Attached,
    /// The Penn Treebank's: `do n't`, `Kim 's`, `can not`.
    Penn,
    /// French, Italian and Catalan: `l' eau`, `dell' anno`, and the subject in `dit -il`.
    Elision,
    /// Indonesian and Malay: `rumah nya`.
    Malay,
}

const PENN_ENDINGS: &[&str] = &["s", "m", "d", "re", "ve", "ll"];
const PENN_FUSED: &[(&str, usize)] = &[("cannot", 3), ("gonna", 3), ("wanna", 3), ("gotta", 3)];

/// Elided words of more than one letter, besides those in `-qu'` and `-ll'`.
const ELIDED: &[&str] = &["un", "quest", "nessun", "tutt", "senz", "anch", "dov", "com", "cos"];
const INVERTED_SUBJECTS: &[&str] =
    &["je", "tu", "il", "elle", "on", "ce", "nous", "vous", "ils", "elles", "moi", "toi"];

/// Words whose `nya` is no pronoun: roots, and adverbs that are listed in dictionaries.
const WHOLE_WITH_NYA: &[&str] = &[
    "berta",
    "dita",
    "nyo",
    "sebelum",
    "lain",
    "ada",
    "biasa",
    "akhir",
    "tampak",
    "seharus",
    "khusus",
    "selanjut",
    "sebenar",
    "berikut",
    "setidak",
    "sepenuh",
    "umum",
    "misal",
    "sebalik",
    "sesungguh",
    "tentu",
    "sebagai",
];

/// Whether `c` is an apostrophe that may mark an elision.
pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | 'ʼ')
}

fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|listed| listed.eq_ignore_ascii_case(word))
}

impl Clitics {
    /// Whether `part`, with an apostrophe after it, is a word of its own.
    pub fn elides(self, part: &str) -> bool {
        if self != Self::Elision {
            return false;
        }
        let part = part.to_lowercase();
        let one_letter = part.chars().count() == 1 && "cçdjlmnstv".contains(&part);
        one_letter || part.ends_with("qu") || part.ends_with("ll") || is_among(&part, ELIDED)
    }

    /// Appends the pieces of `word` to `words`.
    pub fn split<'a>(self, mut word: &'a str, words: &mut Vec<&'a str>) {
        while let Some((proclitic, host)) = self.proclitic(word) {
            words.push(proclitic);
            word = host;
        }
        let host = words.len();
        while let Some(start) = self.enclitic(word).filter(|&start| start > 0) {
            words.push(&word[start..]);
            word = &word[..start];
        }
        words.push(word);
        words[host..].reverse();
    }

    /// The elided word that starts `word`, and what is left.
    fn proclitic(self, word: &str) -> Option<(&str, &str)> {
        let (at, apostrophe) = word.match_indices(is_apostrophe).next()?;
        let (proclitic, host) = word.split_at(at + apostrophe.len());
        (self.elides(&word[..at]) && !host.is_empty()).then_some((proclitic, host))
    }

    /// Where the clitic that ends `word` starts.
    fn enclitic(self, word: &str) -> Option<usize> {
        match self {
            Self::Attached => None,
            Self::Penn => penn_enclitic(word),
            Self::Elision => {
                let (verb, subject) = word.rsplit_once('-')?;
                let inverted = is_among(subject, INVERTED_SUBJECTS) && !verb.ends_with("rendez");
                inverted.then(|| verb.strip_suffix("-t").unwrap_or(verb).len())
            }
            Self::Malay => {
                let host = word.strip_suffix("nya")?;
                (host.len() > 2 && !is_among(host, WHOLE_WITH_NYA)).then_some(host.len())
            }
        }
    }
}

fn penn_enclitic(word: &str) -> Option<usize> {
    let Some((host, ending)) = word.rsplit_once(is_apostrophe) else {
        let fused = PENN_FUSED.iter().find(|(fused, _)| fused.eq_ignore_ascii_case(word));
        return fused.map(|&(_, start)| start);
    };
    if ending.eq_ignore_ascii_case("t") {
        return host.strip_suffix(['n', 'N']).map(str::len);
    }
    is_among(ending, PENN_ENDINGS).then_some(host.len())
}
