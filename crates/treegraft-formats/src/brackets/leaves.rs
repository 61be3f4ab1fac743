//! Tells a treebank's words from its other leaves: traces, empty words, ids and editors' codes.

use crate::lists;

/// What stands between the stars of an empty category in the Penn family of treebanks.
const EMPTY_CATEGORIES: &str = "T ICH CL RNR EXP PPA NOT OP U ? pro PRO con exp arb speaker hearer";

/// Labels that are phrases in every treebank that has them.
const PHRASES: &str = "S SBAR IP CP NP VP PP QP ADJP ADVP CONJP WHNP WNP WPP WQP WADJP WADVP";

/// How the tags of a real `0` or `*` start in the historical corpora.
const NUMBERS_AND_SYMBOLS: [&str; 8] = ["NUM", "CD", "LS", "FW", "SYM", "PU", "NFP", "X"];

pub fn is_phrase(label: &str) -> bool {
    lists(PHRASES, label)
}

/// Whether a tree is annotated as the Penn historical corpora (.psd) are, without `-NONE-`.
pub fn is_historical(tree: &str) -> bool {
    ["(ID ", "(IP-MAT", "(IP-SUB"].iter().any(|sign| tree.contains(sign))
}

/// Whether a leaf is no word of the sentence. `is_beside_tree` says that only a wrapper holds it.
pub fn is_empty(tag: &str, word: &str, is_beside_tree: bool, is_historical: bool) -> bool {
    match tag {
        "-NONE-" | "CODE" => return true,
        "ID" => return is_beside_tree || word.contains([',', ';']) && word.len() > 1,
        "COMMENT" => return word.starts_with('{'),
        _ if !word.starts_with(['*', '0']) => return false,
        _ => {}
    }
    let (bare, has_index) = match word.rsplit_once(['-', '=']) {
        Some((bare, index)) if index.parse::<u32>().is_ok() => (bare, true),
        _ => (word, false),
    };
    let is_literal = !tag.starts_with(char::is_alphabetic)
        || NUMBERS_AND_SYMBOLS.iter().any(|start| tag.starts_with(start));
    let may_be_empty = is_phrase(tag) || is_historical && !is_literal;
    match bare.strip_prefix('*').and_then(|rest| rest.strip_suffix('*')) {
        Some(name) if name.contains(|next| next != '*') => {
            has_index || is_phrase(tag) || may_be_empty && lists(EMPTY_CATEGORIES, name)
        }
        _ if bare == "*" => has_index || may_be_empty,
        _ => word == "0" && (may_be_empty && tag != "N" || tag == "C"),
    }
}
