//! Numbers, times and names as a person reads them.

use indicatif::HumanCount;

use crate::store::skips::SkipCount;

/// `30,488 pairs` or `1 pair`; just the number for an empty `plural`.
pub fn count(number: usize, plural: &str) -> String {
    let unit = if number == 1 { plural.trim_end_matches('s') } else { plural };
    format!("{} {unit}", HumanCount(number as u64)).trim_end().into()
}

/// `4.2 s`, `3 min 07 s` or `2 h 05 min`.
pub fn duration(seconds: f64) -> String {
    match seconds as u64 {
        ..60 => format!("{seconds:.1} s"),
        whole @ ..3600 => format!("{} min {:02} s", whole / 60, whole % 60),
        whole => format!("{} h {:02} min", whole / 3600, whole / 60 % 60),
    }
}

/// How many of `pairs` are used, then a line for each reason why others are not.
pub fn usage(pairs: usize, skipped: &[SkipCount]) -> String {
    let total: usize = skipped.iter().map(|skip| skip.pairs).sum();
    let mut text = format!("{} used, {} skipped", count(pairs - total, "pairs"), count(total, ""));
    for SkipCount { reason, pairs, example } in skipped {
        text += &harmless(&format!("\n  {} {reason} (first: {example})", count(*pairs, "")));
    }
    text
}

/// One word for a shell.
pub fn quoted(word: &str) -> String {
    match word.chars().all(|c| c.is_alphanumeric() || "-_./=,:+".contains(c)) {
        true => word.into(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

/// Text from a user's file, without the control characters that a terminal would obey.
pub fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_times_and_names_read_well() {
        assert_eq!(
            [count(1, "pairs"), count(30_488, "pairs"), count(7, "")],
            ["1 pair", "30,488 pairs", "7"]
        );
        assert_eq!([4.21, 187.0, 7500.0].map(duration), ["4.2 s", "3 min 07 s", "2 h 05 min"]);
        assert_eq!(["a.db", "it's $x"].map(quoted), ["a.db", r"'it'\''s $x'"]);
    }
}
