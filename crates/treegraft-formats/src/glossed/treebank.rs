//! CoNLL-U with glosses in MISC and a translation in a comment.

use treegraft_syntax::ud::UdSentence;
use treegraft_syntax::{Error, Result};

use super::tiers::{Chooser, Rank, Role, Tier};
use super::{Entry, Held, Names};
use crate::guess::Tag;
use crate::{Input, conllu};

pub fn read(input: Input, chooser: &mut Chooser<'_>) -> Result<Vec<Entry>> {
    let name = input.name().to_owned();
    let (mut reader, mut sentences) = (conllu::Reader::new(input), Vec::new());
    let (mut held, mut names) = (Held::default(), Names::default());
    while let Some(block) = reader.next().transpose()? {
        let (line, sentence) = (block.line, block.whole());
        held.add(&block.into_text(), reader.input())?;
        for (key, _) in sentence.comments.iter().filter_map(|line| line.split_once('=')) {
            names.add(key.trim_start_matches('#').trim(), reader.input())?;
        }
        sentences.push((line, sentence));
    }
    let own =
        |name: &str, role| Tier { name: name.into(), role, language: None, rank: Rank::Usual };
    let mut tiers = vec![own("FORM", Some(Role::Words))];
    let words = || sentences.iter().flat_map(|(_, it): &(_, UdSentence)| &it.words);
    if words().any(|word| word.misc.as_ref().is_some_and(|misc| misc.contains("Gloss="))) {
        tiers.push(own("Gloss", Some(Role::Gloss)));
    }
    tiers.extend(
        names
            .0
            .iter()
            .filter(|key| !["text", "sent_id"].contains(&key.as_str()))
            .map(|key| comment(key)),
    );
    let tiers = Vec::from_iter(tiers.into_iter().map(|tier| chooser.meet(tier)));
    let chosen = chooser.choose(&tiers).map_err(|cause| Error::in_file(name, cause))?;
    let entry = |(line, sentence): (usize, UdSentence)| {
        let translation = chosen.name(Role::Translation).and_then(|key| sentence.comment(key));
        Entry { line, translation: translation.unwrap_or_default().into(), sentence, fault: None }
    };
    Ok(sentences.into_iter().map(entry).collect())
}

/// The tier of the comments with this key: a translation if it is `text_en`, `text[eng]` or so named.
fn comment(key: &str) -> Tier {
    let code = key.strip_prefix("text").map(|rest| rest.trim_matches(['_', '[', ']']));
    let usual = Tier::usual(key);
    match code.filter(|code| Tag::of(code).is_known()) {
        Some(code) => {
            let rank = if Tag::of(code).is_major() { Rank::Usual } else { Rank::Fallback };
            Tier { role: Some(Role::Translation), language: Some(code.into()), rank, ..usual }
        }
        None => {
            let role = usual.role.filter(|&role| role == Role::Translation);
            Tier { role, rank: Rank::Fallback, ..usual }
        }
    }
}
