//! Makes a word of each clitic that is marked with `=`.

use treegraft_syntax::is_word;

use super::record::{Item, JOINTS, Morph, is_clitic_joint, joined};

/// The words of an item. Where only its morphemes mark a clitic, the words are not spelt with `=`.
pub fn split(item: Item, heeds_morphemes: bool) -> Vec<Item> {
    let written = parts(&item.form);
    if written.len() == 1 && !heeds_morphemes {
        return vec![item];
    }
    let morphs = Vec::from_iter(item.morphs.iter().flat_map(apart));
    let mut groups =
        Vec::from_iter(morphs.chunk_by(|a, b| !is_clitic_joint(a, b)).map(<[_]>::to_vec));
    let spelt = Vec::from_iter(groups.iter().map(|group| spelling(group)));
    let is_marked = written.len() > 1;
    if !is_marked && (groups.len() < 2 || spelt.iter().any(|form| !is_word(form))) {
        return vec![item];
    }
    let mut forms = if is_marked { written.iter().map(|&it| it.into()).collect() } else { spelt };
    let is_matched = groups.len() == forms.len();
    let host =
        (0..forms.len()).rev().max_by_key(|&at| match groups.get(at).filter(|_| is_matched) {
            Some(group) => (hosting(group), forms[at].len()),
            None => ((false, false), forms[at].len()),
        });
    let host = host.unwrap_or(0);
    if !is_matched {
        groups = vec![Vec::new(); forms.len()];
        groups[host].clone_from(&item.morphs);
    }
    if is_marked {
        forms[..host].iter_mut().for_each(|form: &mut String| form.push('='));
        forms[host + 1..].iter_mut().for_each(|form| form.insert(0, '='));
    } else if let Some(rest) = item.form.strip_prefix(&forms[..host].concat())
        && let Some(rest) = rest.strip_suffix(&forms[host + 1..].concat()).filter(|it| is_word(it))
    {
        forms[host] = rest.into();
    }
    let word = |(at, (form, morphs)): (usize, (String, Vec<Morph>))| {
        let mut word = Item { form, morphs, ..Item::default() };
        if at == host {
            word.category.clone_from(&item.category);
            // The gloss of the whole may be the clitic's too.
            if word.morphs.iter().all(|morph| morph.gloss.is_empty()) {
                word.gloss.clone_from(&item.gloss);
            }
        }
        if is_matched {
            mark(&mut word.morphs, at.cmp(&host));
        }
        word
    };
    forms.into_iter().zip(groups).enumerate().map(word).collect()
}

/// The stretches between the `=` inside a word.
fn parts(text: &str) -> Vec<&str> {
    let parts = Vec::from_iter(text.split('='));
    if parts.iter().all(|part| is_word(part)) { parts } else { vec![text] }
}

/// A morph for each side of a `=`, if the form and the gloss agree on it.
fn apart(morph: &Morph) -> Vec<Morph> {
    let (forms, categories) = (parts(&morph.form), parts(&morph.category));
    let mut glosses = Vec::from_iter(parts(&morph.gloss).into_iter().map(String::from));
    let pieces = Vec::from_iter(morph.gloss.split(JOINTS));
    if glosses.len() == 1 && pieces.len() == morph.form.split(JOINTS).count() {
        let mut pieces = pieces.into_iter();
        let next =
            |form: &&str| Vec::from_iter(pieces.by_ref().take(form.split('-').count())).join("-");
        glosses = forms.iter().map(next).collect();
    }
    let count = if morph.form.is_empty() { glosses.len() } else { forms.len() };
    if count == 1 || glosses.len() != count && !morph.gloss.is_empty() {
        return vec![morph.clone()];
    }
    let marked = |text: Option<&str>, at: usize| match text.filter(|text| !text.is_empty()) {
        Some(text) if at > 0 => format!("={text}"),
        text => text.unwrap_or_default().into(),
    };
    let part = |at: usize| Morph {
        form: marked(forms.get(at).copied(), at),
        gloss: marked(glosses.get(at).map(String::as_str), at),
        category: if categories.len() == count { categories[at].into() } else { String::new() },
        lemma: String::new(),
    };
    (0..count).map(part).collect()
}

fn spelling(morphs: &[Morph]) -> String {
    joined(morphs, |morph| &morph.form).replace(['-', '=', 'Ø', '∅'], "")
}

/// How much some morphs look like a host: it has a lexical gloss, and no `=` of its own.
fn hosting(morphs: &[Morph]) -> (bool, bool) {
    let is_lexical = morphs.iter().any(|morph| morph.gloss.contains(char::is_lowercase));
    (is_lexical, !morphs.iter().any(|morph| morph.form.contains('=')))
}

/// Leaves `=` only on a clitic's side towards its host.
fn mark(morphs: &mut [Morph], place: std::cmp::Ordering) {
    let last = morphs.len().saturating_sub(1);
    for (at, morph) in morphs.iter_mut().enumerate() {
        morph.gloss = morph.gloss.trim_matches('=').into();
        let bare = morph.form.trim_matches('=');
        morph.form = match place {
            _ if bare.is_empty() => String::new(),
            std::cmp::Ordering::Less if at == last => format!("{bare}="),
            std::cmp::Ordering::Greater if at == 0 => format!("={bare}"),
            _ => bare.into(),
        };
    }
}
