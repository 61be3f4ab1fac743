//! Takes the HTML out of raw text: entities are decoded, tags dropped, and a break is a space.

use std::borrow::Cow;

use super::{composed, lists};

/// Elements that part the words on either side.
const BREAKS: &str = "br p div li ul ol dl dt dd hr table tr td th h1 h2 h3 h4 h5 h6 blockquote pre \
    section title img lb seg";

/// Elements that need neither an end tag nor an attribute to be known for tags.
const INLINE: &str =
    "a b i u s q em strong span font sub sup small big code tt kbd var cite mark wbr";

/// `&amp;amp;` is common where text has been through two programs.
const ESCAPINGS: usize = 2;

/// The text as a browser would show it. `<Enter>` and `a < b` are no tags.
pub fn plain(text: &str) -> Cow<'_, str> {
    if memchr::memchr2(b'<', b'&', text.as_bytes()).is_none() {
        return Cow::Borrowed(text);
    }
    let mut decoded = rejoin_entities(text);
    for _ in 0..ESCAPINGS {
        decoded = html_escape::decode_html_entities(&decoded).into_owned();
    }
    let shown = without_tags(&decoded);
    if shown == text { Cow::Borrowed(text) } else { Cow::Owned(one_line(&shown)) }
}

/// The text with single spaces for its blanks and control characters, and composed (NFC).
pub(super) fn one_line(text: &str) -> String {
    let words = text.split(|next: char| next == ' ' || next.is_ascii_control());
    composed(&words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")).into_owned()
}

/// Mends `& quot ;`, which a tokeniser has left in many corpora.
fn rejoin_entities(text: &str) -> String {
    let mut text = text.to_owned();
    if text.contains("& ") {
        for name in ["amp", "apos", "quot", "lt", "gt"] {
            let whole = format!("&{name};");
            text =
                text.replace(&format!("& {name} ;"), &whole).replace(&format!("& {name};"), &whole);
        }
    }
    text
}

fn without_tags(text: &str) -> String {
    let mut pieces = text.split('<');
    let mut shown = pieces.next().unwrap_or_default().to_owned();
    // Most lines have few end tags, and a line with many must not take quadratic time.
    let ends = text.split("</").skip(1).filter_map(|rest| rest.split_once('>'));
    let closed: Vec<&str> = ends.map(|(name, _)| name.trim()).take(100).collect();
    for piece in pieces {
        let tag = piece.split_once('>').and_then(|(tag, after)| Some((name(tag, &closed)?, after)));
        match tag {
            Some((name, after)) if lists(BREAKS, &name.to_lowercase()) => {
                shown.extend([" ", after])
            }
            Some((_, after)) => shown += after,
            None => shown.extend(["<", piece]),
        }
    }
    shown
}

/// The element's name, if what stands between `<` and `>` is a tag or a comment.
fn name<'a>(tag: &'a str, closed: &[&str]) -> Option<&'a str> {
    if tag.starts_with("!--") && tag.ends_with("--") {
        return Some("");
    }
    let inside = tag.trim_start_matches('/').trim_end_matches('/');
    let (name, attributes) = inside.split_once(' ').unwrap_or((inside, ""));
    let is_name = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(|next| next.is_ascii_alphanumeric() || "-_:".contains(next))
    };
    let is_tag = match attributes.trim() {
        "" => {
            inside != tag
                || closed.contains(&name)
                || lists(BREAKS, &name.to_lowercase())
                || lists(INLINE, &name.to_lowercase())
        }
        attributes => attributes.split_once('=').is_some_and(|(first, _)| is_name(first.trim())),
    };
    (is_name(name) && is_tag).then_some(name)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn markup_goes() {
        for (marked, shown) in [
            ("Press <b>Save</b> now", "Press Save now"),
            ("one<br>two<BR />three</p><p>four", "one two three four"),
            ("un<em>believ</em>able <a href=\"x.html\">link</a><!-- no -->.", "unbelievable link."),
            ("don&apos;t &quot;go&quot; &#91;caf&eacute;&#x5d; &amp;amp;", "don't \"go\" [café] &"),
            ("&lt;guilabel&gt;Open&lt;/guilabel&gt; & quot ;", "Open \""),
            ("e&#769;&#10;x", "é x"),
        ] {
            assert_eq!(plain(marked), shown);
        }
    }

    #[test]
    fn text_that_only_looks_like_markup_stays() {
        for text in [
            "a < b and c > d",
            "if a<b then c>d",
            "Press  <Enter>",
            "<me@x.org>",
            "R&D; AT&T",
            "<<Oui>>",
            "<3",
        ] {
            assert_eq!(plain(text), text);
        }
    }

    proptest! {
        #![proptest_config(crate::arbitrary::seeded())]

        #[test]
        fn escaped_words_in_tags_come_back(words in prop::collection::vec("[a-zé猫'\"&>]{1,4}", 1..6)) {
            let marked = |word: &String| format!("<i>{}</i>", quick_xml::escape::escape(word));
            let line = words.iter().map(marked).collect::<Vec<_>>().join("<br/>");
            prop_assert_eq!(plain(&line), words.join(" "));
        }
    }
}
