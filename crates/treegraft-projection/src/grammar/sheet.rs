//! The guesses as a hints file, with the counts behind each.

use std::cmp::Reverse;

use treegraft_syntax::hints::{Place, Role, Sheet};
use treegraft_syntax::tokenize::{Clitic, Guess, Tokenizer};
use treegraft_syntax::ud::validity::is_head_first;

use super::{FunctionWord, Grammar, Reason};

/// A hint is strong, so a side is written as one only with this many dependents, and this share.
const SURE_COUNT: f32 = 20.0;
const SURE_SHARE: f32 = 0.8;
const GIVEN: &str = "from your hints";
const TAUGHT: &str = "from your hints or trees";

impl Grammar {
    /// All that was guessed or hinted, with the clitics and splits of the target's `tokenizer`.
    pub fn sheet(&self, tokenizer: &Tokenizer) -> Sheet {
        let mut sheet = Sheet::default();
        self.write_order(&mut sheet);
        self.write_words(&mut sheet, tokenizer.clitics());
        for (token, words) in tokenizer.splits() {
            sheet.split(token, words, TAUGHT);
        }
        sheet
    }

    fn write_order(&self, sheet: &mut Sheet) {
        for (relation, [before, after]) in self.order.relations() {
            let counts = format!("{before} before, {after} after");
            let seen = before + after;
            if let Some(place) = self.order.hint(relation) {
                sheet.order(relation, place, true, &format!("{GIVEN}; {counts}"));
            } else if !is_head_first(relation) && relation != "punct" {
                let place = if before > after { Place::Before } else { Place::After };
                let is_sure = seen >= SURE_COUNT && before.max(after) >= SURE_SHARE * seen;
                sheet.order(relation, place, is_sure, &counts);
            }
        }
    }

    fn write_words(&self, sheet: &mut Sheet, clitics: &[Clitic]) {
        for clitic in clitics {
            let reason = match &clitic.guess {
                Some(Guess { hosts, count, translation }) => {
                    format!("{count} times on {hosts} different words; goes with `{translation}`")
                }
                None => TAUGHT.into(),
            };
            let roles = match self.word(&clitic.spelling) {
                Some(word) => word.senses.iter().map(|sense| sense.role.clone()).collect(),
                None => vec![Role::new(&clitic.tag, None)],
            };
            for role in &roles {
                sheet.word(role, &clitic.spelling, Some(clitic.place), &reason);
            }
        }
        let mut words: Vec<_> = self.words.iter().collect();
        words.retain(|(form, _)| clitics.iter().all(|clitic| clitic.spelling != **form));
        // Written as hints, these would outweigh the labels that they come from.
        words.retain(|(_, word)| !matches!(word.reason, Reason::Gloss | Reason::Affix));
        words.sort_by_key(|(_, word)| Reverse(word.count));
        for (form, word) in words {
            for (rank, sense) in word.senses.iter().enumerate() {
                sheet.word(&sense.role, form, None, &reason(word, rank));
            }
        }
    }
}

/// The ground for the sense of a word with this rank.
fn reason(word: &FunctionWord, rank: usize) -> String {
    let uses = word.count;
    match word.reason {
        Reason::Hint => format!("{GIVEN}; {uses} uses"),
        Reason::Gloss => format!("from its glosses; {uses} uses"),
        Reason::Affix => format!("an affix; {uses} uses"),
        Reason::Lexicon => format!("from your lexicon; {uses} uses"),
        _ if rank > 0 => format!("some of {uses} uses; more often {}", word.senses[0].role.tag),
        Reason::Links(count) => format!("{count} of {uses} uses translate such a word"),
        Reason::Nouns(count) => format!("{count} of {uses} uses lean on a noun"),
        Reason::Verbs(count) => format!("{count} of {uses} uses lean on a predicate"),
        Reason::Marked(count) => format!("{count} of {uses} uses precede a case marker"),
        Reason::Numbers(count) => format!("{count} of {uses} uses stand beside a number"),
    }
}
