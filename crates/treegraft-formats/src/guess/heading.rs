//! What the name of a column, a key or a file says about its side and its language.

use super::language_tag::Tag;
use super::{LANGUAGE_FLAGS, Wanted};
use crate::lists;

/// Names that say outright which side is meant: the source's, then the target's.
const SIDES: [&str; 2] = ["source src", "target tgt trg tar"];

/// Names that say only which text came first. An English translation is still the source.
const DIRECTIONS: [&str; 2] = [
    "original orig input 原文",
    "translation translations translated output traducción traduction übersetzung terjemahan \
     перевод 译文",
];

/// Words that may stand beside either kind.
const FILLERS: &str = "text texts sentence sentences sent segment seg string phrase language lang";

/// Other words that are common in a header, and rare as a whole sentence.
const OTHER_COLUMNS: &str = "id idx index ref reference vref verse book chapter score url";

/// A name such as `Source text`, `sentence_eng_Latn` or `translation.en`.
pub struct Heading {
    side: Option<usize>,
    direction: Option<usize>,
    language: Option<Tag>,
    /// The words that name no side and fill no space.
    rest: Vec<String>,
    is_empty: bool,
}

impl Heading {
    pub fn of(text: &str) -> Self {
        let words = words(text);
        let position = |lists_by_side: [&str; 2]| {
            words.iter().find_map(|word| lists_by_side.iter().position(|list| lists(list, word)))
        };
        let is_plain = |word: &&String| {
            SIDES.iter().chain(&DIRECTIONS).chain(&[FILLERS]).any(|list| lists(list, word))
        };
        let rest: Vec<String> = words.iter().filter(|word| !is_plain(word)).cloned().collect();
        Self {
            side: position(SIDES),
            direction: position(DIRECTIONS),
            language: language(&rest),
            is_empty: words.is_empty(),
            rest,
        }
    }

    /// Whether it names a side or a language at all.
    pub fn is_telling(&self) -> bool {
        self.side.or(self.direction).is_some() || self.language.as_ref().is_some_and(Tag::is_known)
    }

    /// Its language, if it says nothing else.
    pub fn bare_language(&self) -> Option<&Tag> {
        let is_subtag = |word: &String| word.len() <= 4;
        let is_bare = self.rest.iter().skip(1).all(is_subtag) && self.rest.len() <= 3;
        self.language.as_ref().filter(|_| is_bare)
    }

    /// Whether it is far likelier to be a heading than a sentence. `No` and `Hi` are not.
    pub fn is_unmistakable(&self) -> bool {
        match &self.rest[..] {
            [] => !self.is_empty,
            [word] if lists(OTHER_COLUMNS, word) => true,
            [word] => self.bare_language().is_some_and(|tag| {
                let has_more = self.side.or(self.direction).is_some();
                tag.is_english() || tag.is_major() && (word.len() > 3 || has_more)
            }),
            _ => false,
        }
    }

    /// Its language, unless that may be an ordinary word which ISO 639 happens to list.
    fn sure_language(&self) -> Option<&Tag> {
        self.bare_language().filter(|tag| tag.is_major())
    }
}

/// The words of a name in lower case. `sourceLang2` has `source` and `lang`.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_small = false;
    for letter in text.chars().take(200) {
        if after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
    }
    spaced.to_lowercase().split_whitespace().map(String::from).collect()
}

/// The language in `Tok Pisin`, `pt BR` or `Brazilian Portuguese`, or else the first word.
fn language(words: &[String]) -> Option<Tag> {
    let first = Tag::of(&words.join("-"));
    let names = words.iter().filter(|word| word.len() > 3).map(|word| Tag::of(word));
    let found = std::iter::once(Tag::of(&words.join(" ")))
        .filter(Tag::is_known)
        .chain(std::iter::once(first.clone()).chain(names).filter(Tag::is_major))
        .next();
    (!words.is_empty()).then(|| found.unwrap_or(first))
}

/// Why no two of some headings can be chosen.
pub enum Doubt {
    /// More than two might be meant.
    TooMany,
    /// This flag and its value name a language that the headings rule out.
    Lacks(String),
}

/// The places of the source and the target among two or more headings. The flags count most,
/// then `source` and `target`, then English as the source, then `translation`, then the order.
pub fn choose(headings: &[Heading], wanted: &Wanted) -> Result<[usize; 2], Doubt> {
    let tags = wanted.languages().map(|language| language.map(|name| Tag::of(name.as_str())));
    let mut choice = Choice { headings, sides: [None; 2] };
    for fits in [Tag::eq, Tag::serves] {
        for (side, tag) in tags.iter().enumerate() {
            let Some(tag) = tag else { continue };
            choice
                .take(side, |heading| heading.language.as_ref().is_some_and(|own| fits(own, tag)));
        }
    }
    let by_flag = choice.sides;
    for side in 0..2 {
        choice.take(side, |heading| heading.side == Some(side));
    }
    choice.take(0, |heading| heading.language.as_ref().is_some_and(Tag::is_english));
    for side in 0..2 {
        choice.take(side, |heading| heading.direction == Some(side));
    }
    let sides = choice.complete(|_| true).or_else(|| choice.complete(Heading::is_telling));
    let sides = sides.ok_or(Doubt::TooMany)?;

    for (side, language) in wanted.languages().into_iter().enumerate() {
        if let Some(language) = language
            && by_flag[side].is_none()
            && headings[sides[side]].sure_language().is_some()
        {
            return Err(Doubt::Lacks(format!("{} {language}", LANGUAGE_FLAGS[side])));
        }
    }
    Ok(sides)
}

struct Choice<'a> {
    headings: &'a [Heading],
    sides: [Option<usize>; 2],
}

impl Choice<'_> {
    fn free(&self, test: impl Fn(&Heading) -> bool) -> Vec<usize> {
        let places = 0..self.headings.len();
        places.filter(|&at| !self.sides.contains(&Some(at)) && test(&self.headings[at])).collect()
    }

    /// Fills an open side, if just one free heading passes `test`.
    fn take(&mut self, side: usize, test: impl Fn(&Heading) -> bool) {
        if let (None, &[only]) = (self.sides[side], &self.free(test)[..]) {
            self.sides[side] = Some(only);
        }
    }

    /// Both sides, if as many free headings pass `test` as sides are open.
    fn complete(&self, test: impl Fn(&Heading) -> bool) -> Option<[usize; 2]> {
        match (self.sides, &self.free(test)[..]) {
            ([Some(source), Some(target)], _)
            | ([Some(source), None], &[target])
            | ([None, Some(target)], &[source])
            | ([None, None], &[source, target]) => Some([source, target]),
            _ => None,
        }
    }
}
