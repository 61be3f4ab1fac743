//! Makes a UD sentence of an example, with `Gloss`, `MSeg` and `MGloss` in MISC.

use treegraft_syntax::is_word;
use treegraft_syntax::ud::{MultiwordToken, UdSentence, Word};

use super::clitics;
use super::punctuation::{Habits, closes_quotation, usual_spacing};
use super::record::{Example, Item, JOINTS, Morph, joined};

/// What is written as one, though it may hold several words.
struct Token {
    form: String,
    words: Vec<Item>,
    touches_next: bool,
}

/// How the items of a file become words.
pub struct Wording {
    pub habits: Habits,
    /// `--tokenized`: each item is one word.
    pub keeps_items: bool,
    /// FLEx has told the words from the punctuation.
    pub is_flex: bool,
}

impl Wording {
    pub fn sentence(&self, example: &Example) -> UdSentence {
        let mut tokens = self.tokens(example.items.clone(), self.is_flex);
        let mut original = None;
        if !example.text.is_empty() && !space_as_in(&example.text, &mut tokens) {
            // A tier of words often leaves out the punctuation.
            let bare = |form: &str| Item { form: form.into(), ..Item::default() };
            let written = self.tokens(example.text.split(' ').map(bare).collect(), false);
            match glossed_as(written, &tokens) {
                Some(written) => tokens = written,
                None => original = Some(&example.text),
            }
        }
        let mut sentence = UdSentence::default();
        for Token { form, words, touches_next } in tokens {
            let first = sentence.words.len();
            let is_one = words.len() == 1;
            sentence.words.extend(words.iter().map(|it| word(it, touches_next && is_one)));
            if !is_one {
                let misc = touches_next.then(|| NO_SPACE.into());
                let words = first..sentence.words.len();
                sentence.multiword_tokens.push(MultiwordToken { words, form, feats: None, misc });
            }
        }
        sentence.set_comment("text", &sentence.text());
        original.into_iter().for_each(|text| sentence.set_comment("text_orig", text));
        example.comments.iter().for_each(|(key, value)| sentence.set_comment(key, value));
        sentence
    }

    fn tokens(&self, items: Vec<Item>, are_words: bool) -> Vec<Token> {
        let alone = |it: Item| Token { form: it.form.clone(), words: vec![it], touches_next: true };
        let closes_one = closes_quotation(&items);
        let mut tokens = Vec::new();
        for item in items {
            let [before, core, after] = match self.keeps_items || are_words && is_word(&item.form) {
                true => [Vec::new(), vec![item], Vec::new()],
                false => self.habits.split(item, closes_one),
            };
            tokens.extend(before.into_iter().map(alone));
            for item in core {
                let form = item.form.clone();
                let words = match self.keeps_items {
                    true => vec![item],
                    false => clitics::split(item, !self.habits.is_split),
                };
                if form.contains('=') {
                    tokens.extend(words.into_iter().map(alone));
                } else {
                    tokens.push(Token { form, words, touches_next: true });
                }
            }
            tokens.extend(after.into_iter().map(alone));
            tokens.last_mut().into_iter().for_each(|last| last.touches_next = false);
        }
        if are_words {
            let spacing = usual_spacing(&Vec::from_iter(tokens.iter().map(|it| it.form.as_str())));
            tokens
                .iter_mut()
                .zip(spacing)
                .for_each(|(token, touches)| token.touches_next |= touches);
        }
        tokens
    }
}

const NO_SPACE: &str = "SpaceAfter=No";

/// Spaces the tokens as `text` does, if they spell it.
fn space_as_in(text: &str, tokens: &mut [Token]) -> bool {
    let mut rest = text;
    let next = |token: &Token| {
        rest = rest.trim_start().strip_prefix(&token.form)?;
        Some(!rest.is_empty() && !rest.starts_with(' '))
    };
    let spacing: Option<Vec<bool>> = tokens.iter().map(next).collect();
    let Some(spacing) = spacing.filter(|_| rest.is_empty()) else { return false };
    tokens.iter_mut().zip(spacing).for_each(|(token, touches)| token.touches_next = touches);
    true
}

/// The `written` tokens with the glosses of the others, if both have the same words.
fn glossed_as(mut written: Vec<Token>, glossed: &[Token]) -> Option<Vec<Token>> {
    let mut glossed = glossed.iter().filter(|token| is_word(&token.form));
    for token in written.iter_mut().filter(|token| is_word(&token.form)) {
        let twin =
            glossed.next().filter(|it| it.form.to_lowercase() == token.form.to_lowercase())?;
        token.words.clone_from(&twin.words);
        if let [only] = &mut token.words[..] {
            only.form.clone_from(&token.form);
        }
    }
    glossed.next().is_none().then_some(written)
}

fn word(item: &Item, touches_next: bool) -> Word {
    let mut morphemes = joined(&item.morphs, |morph| &morph.form);
    let mut glosses = joined(&item.morphs, |morph| &morph.gloss);
    // Some files repeat their punctuation in every tier.
    let is_sign = !item.form.starts_with(char::is_alphanumeric) && glosses == item.form;
    if is_sign || !is_word(&item.form) && !is_word(&glosses) {
        (morphemes, glosses) = Default::default();
    }
    let gloss = if item.gloss.is_empty() { &glosses } else { &item.gloss };
    let by_morpheme = if morphemes.is_empty() && gloss == &glosses { "" } else { &glosses };
    let notes = [("Gloss", gloss.as_str()), ("MGloss", by_morpheme), ("MSeg", &morphemes)];
    let notes = notes.into_iter().filter(|(_, value)| !matches!(*value, "" | "_"));
    // MISC has no way to write its own separator.
    let mut misc = Vec::from_iter(notes.map(|(key, it)| format!("{key}={}", it.replace('|', "¦"))));
    misc.extend(touches_next.then(|| NO_SPACE.into()));

    let is_stem = |it: &&Morph| !it.form.starts_with(JOINTS) && !it.form.ends_with(JOINTS);
    let stem = item.morphs.iter().find(is_stem).or(item.morphs.first());
    let category = [Some(&item.category), stem.map(|stem| &stem.category)].into_iter().flatten();
    let mut category = category.map(|name| name.trim_matches(JOINTS));
    let category = category.find(|name| is_word(name) && !name.starts_with('<'));
    let lemma = stem.filter(|_| item.morphs.iter().filter(is_stem).count() < 2);
    Word {
        lemma: lemma
            .map(|it| it.lemma.trim_matches(['-', '=', '*']).to_owned())
            .filter(|it| !it.is_empty()),
        xpos: category.map(|name| name.replace(' ', "_")),
        misc: (!misc.is_empty()).then(|| misc.join("|")),
        ..Word::new(&item.form)
    }
}
