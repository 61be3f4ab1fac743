//! What stands around the trees of a file: SGML tags, comments, banners and ids.

use crate::guess::quoted;
use crate::is_blank;

/// How a line that is a comment or a rule starts.
const COMMENTS: [&str; 7] = ["#", "*x*", ";", "%", "//", "===", "---"];

/// The two ends of a comment over several lines, as in CorpusSearch's output.
const LONG_COMMENTS: [(&str, &str); 3] = [("/*", "*/"), ("/~*", "*~/"), ("<!--", "-->")];

/// The most lines of free text before the first tree.
const BANNER_LINES: usize = 200;

/// Takes the wrapping off a file's lines, which it must see in order.
#[derive(Default)]
pub struct Wrapping {
    /// How many lines are left of the banner.
    banner: usize,
    /// What ends the comment that is open.
    closer: Option<&'static str>,
}

impl Wrapping {
    /// The wrapping of a file that begins with `head`.
    pub fn of(head: &str) -> Self {
        let mut plain = Self::default();
        let lines = head.lines().take(2 * BANNER_LINES);
        let parts: Vec<&str> =
            lines.map(|line| plain.tree_part(line, false).trim_ascii()).collect();
        let starts_tree = |&at: &usize| {
            parts[at].starts_with('(')
                && begins_tree(&parts[at..parts.len().min(at + 8)].join("\n"))
        };
        let banner = (0..parts.len().min(BANNER_LINES)).find(starts_tree).unwrap_or(0);
        let (before, after) = parts.split_at(banner);
        // A first tree that has lost its start is no banner, nor is a text that quotes a tree.
        let is_banner = !before.iter().any(|line| line.contains("))"))
            && after.iter().all(|line| line.is_empty() || line.starts_with(['(', ')']))
            && after.concat().matches(')').count()
                > before.iter().filter(|line| !line.is_empty()).count();
        Self { banner: if is_banner { banner } else { 0 }, closer: None }
    }

    /// Shows the first thing that is passed over in a file that begins with `head`.
    pub fn note(head: &str) -> Option<String> {
        let mut wrapping = Self::of(head);
        let line = head
            .lines()
            .find(|line| wrapping.tree_part(line, false).trim_ascii() != line.trim_ascii())?;
        Some(format!(
            "read as bracketed trees, without what stands around them, as in {}",
            quoted(line)
        ))
    }

    /// The part of a line that may belong to a tree. `in_tree` says that one is open.
    pub fn tree_part<'a>(&mut self, line: &'a str, in_tree: bool) -> &'a str {
        let text = line.trim_ascii();
        if self.banner > 0 {
            self.banner -= 1;
            return "";
        }
        if let Some(closer) = self.closer {
            self.closer = Some(closer).filter(|closer| !text.contains(closer));
            return "";
        }
        if text.starts_with(['(', ')']) || is_blank(text) || in_tree && text.contains(')') {
            return without_end_tags(line);
        }
        if let Some((_, closer)) = LONG_COMMENTS.iter().find(|(opener, _)| text.starts_with(opener))
        {
            self.closer = Some(*closer).filter(|closer| !text.contains(closer));
            return "";
        }
        if COMMENTS.iter().any(|start| text.starts_with(start)) {
            return "";
        }
        if text.starts_with('<') {
            let tree = text.match_indices('>').map(|(at, _)| text[at + 1..].trim_ascii_start());
            let tree = tree.take(8).find(|rest| !rest.starts_with('<'));
            return match tree.map(without_end_tags) {
                Some(tree) if opens_tree(tree) => tree,
                _ if text.ends_with('>') => "",
                _ => line,
            };
        }
        match text.split_once(['\t', ' ']) {
            Some((id, tree)) if is_id(id) && opens_tree(tree.trim_ascii_start()) => {
                tree.trim_ascii_start()
            }
            _ => line,
        }
    }
}

/// Whether this is the first line of a tree, which may be no more than `(ROOT`.
fn opens_tree(line: &str) -> bool {
    let label = line.strip_prefix('(');
    begins_tree(line)
        || label.is_some_and(|label| label.bytes().all(|byte| byte.is_ascii_uppercase()))
}

/// Something like `17` or `SNT.80188.1`.
fn is_id(text: &str) -> bool {
    text.contains(|next: char| next.is_ascii_digit()) && !text.contains(['(', ')'])
}

fn without_end_tags(line: &str) -> &str {
    match line.rfind(')') {
        Some(last) if line[last + 1..].trim_ascii_start().starts_with("</") => &line[..=last],
        _ => line,
    }
}

/// A tree opens brackets within brackets down to a `(TAG word)`, and no loose word follows that.
/// So "(Applause) Thank you" is none.
pub fn begins_tree(mut text: &str) -> bool {
    let ends_token = |next: char| next.is_ascii_whitespace() || matches!(next, '(' | ')');
    let (mut depth, mut label) = (0, "");
    while let Some(inside) = text.strip_prefix('(') {
        let inside = inside.trim_ascii_start();
        (label, text) = inside.split_at(inside.find(ends_token).unwrap_or(inside.len()));
        text = text.trim_ascii_start();
        depth += 1;
    }
    let Some((word, after)) = text.split_once(')') else { return depth > 1 };
    if word.is_empty() {
        return matches!(label, "ROOT" | "TOP") || (depth > 0 && label.is_empty()) || depth > 2;
    }
    let after = after.trim_start_matches([' ', '\t', ')']);
    let is_closed = after.is_empty() || after.starts_with(['(', '\n']);
    let in_capitals = label.bytes().all(|byte| byte.is_ascii_uppercase());
    match depth {
        0 => false,
        1 => is_closed && in_capitals && !word.contains(' '),
        _ => is_closed || in_capitals,
    }
}
