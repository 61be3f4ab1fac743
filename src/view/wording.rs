//! Numbers, times, names and captions as a person reads them.

use super::text::harmless_lines;
use crate::api::browse::{Annotated, method_summary};
use crate::api::{Checked, Estimate, SkipCount, Usage};

/// `30,488 pairs` or `1 pair`; just the number for an empty `plural`.
pub fn count(number: usize, plural: &str) -> String {
    let unit = if number == 1 { plural.trim_end_matches('s') } else { plural };
    let mut digits = number.to_string();
    for place in (1..digits.len().saturating_sub(2)).rev().step_by(3) {
        digits.insert(place, ',');
    }
    format!("{digits} {unit}").trim_end().into()
}

/// `4.2 s`, `3 min 07 s` or `2 h 05 min`.
pub fn duration(seconds: f64) -> String {
    match seconds as u64 {
        ..60 => format!("{seconds:.1} s"),
        whole @ ..3600 => format!("{} min {:02} s", whole / 60, whole % 60),
        whole => format!("{} h {:02} min", whole / 3600, whole / 60 % 60),
    }
}

/// `7,957 pairs and 20 sentences`, without a kind that there is none of.
pub fn pairs_and_sentences(pairs: usize, sentences: usize) -> String {
    match (pairs, sentences) {
        (_, 0) => count(pairs, "pairs"),
        (0, _) => count(sentences, "sentences"),
        _ => format!("{} and {}", count(pairs, "pairs"), count(sentences, "sentences")),
    }
}

/// How many pairs and sentences are used, then a line for each reason why others are not.
pub fn usage(Usage { pairs, untranslated, skipped }: &Usage) -> String {
    let total: usize = skipped.iter().map(|skip| skip.pairs).sum();
    let used = pairs_and_sentences(pairs - total - untranslated, *untranslated);
    let mut text = format!("{used} used, {} skipped", count(total, ""));
    for SkipCount { reason, pairs, example } in skipped {
        text += &harmless_lines(&format!("\n  {} {reason} (first: {example})", count(*pairs, "")));
    }
    text
}

/// A message, which is a part of a sentence, as a whole one.
pub fn as_sentence(message: &str) -> String {
    let mut letters = message.trim_end_matches('.').chars();
    let capital = letters.next().into_iter().flat_map(char::to_uppercase);
    capital.chain(letters).chain(['.']).collect()
}

/// What an estimate says, for someone who has not met LAS.
pub fn estimated_accuracy(
    Estimate { las, interval: (low, high), sentences, .. }: &Estimate,
) -> String {
    format!(
        "The parser gives about {las:.0} words in 100 the right head and relation (LAS), and \
         likely between {low:.0} and {high:.0}. That is judged on {} that you checked.",
        count(*sentences, "sentences")
    )
}

/// The last part of a stored path, which may come from another operating system.
pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// One word for a shell.
pub fn quoted(word: &str) -> String {
    match word.chars().all(|c| c.is_alphanumeric() || "-_./=,:+".contains(c)) {
        true => word.into(),
        // As PowerShell takes it.
        false if cfg!(windows) => format!("'{}'", word.replace('\'', "''")),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

/// A method's name and what it does.
pub fn method(name: &str) -> String {
    method_summary(name).map_or_else(|| name.into(), |summary| format!("Method {name}: {summary}"))
}

/// A confidence, with digits enough to tell small ones apart.
pub fn confidence(value: f64) -> String {
    format!("{value:.4}")
}

/// Where a pair comes from, and how far `run` trusts its tree.
pub fn caption(pair: &Annotated, run: &str) -> String {
    let mut parts = Vec::from_iter(pair.reference.clone());
    parts.push(format!("line {} of the corpus {}", pair.line, pair.corpus));
    parts.extend((!run.is_empty()).then(|| format!("run {run}")));
    match (pair.checked, pair.confidence) {
        (Some(Checked::Wholly), _) => parts.push("checked".into()),
        (Some(Checked::Partly), _) => parts.push("partly checked".into()),
        (None, Some(value)) => parts.push(format!("confidence {}", confidence(value))),
        (None, None) => {}
    }
    parts.join(" · ")
}

/// Why a pair was skipped, or else why `run` has no tree for it.
pub fn why_treeless(pair: &Annotated, run: &str) -> Option<String> {
    let skipped =
        pair.skip.as_ref().map(|skip| format!("Skipped, {}: {}", skip.reason, skip.detail));
    let is_missing = pair.made.is_none() && !run.is_empty();
    skipped.or_else(|| is_missing.then(|| "The run has made no tree for it.".into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_times_and_names_read_well() {
        assert_eq!(
            [count(1, "pairs"), count(30_488, "pairs"), count(1_234_567, "")],
            ["1 pair", "30,488 pairs", "1,234,567"]
        );
        assert_eq!([4.21, 187.0, 7500.0].map(duration), ["4.2 s", "3 min 07 s", "2 h 05 min"]);
        assert_eq!(["a.db", "it's $x"].map(quoted), ["a.db", r"'it'\''s $x'"]);
    }
}
