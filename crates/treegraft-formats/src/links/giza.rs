//! GIZA++'s `A3.final`: a header, the target's words, and each source word with the places of
//! its target words, as in `NULL ({ }) the ({ 1 }) cat ({ 2 3 })`.

use treegraft_syntax::Result;

use super::MarkedLinks;
use crate::{Input, is_blank};

pub const HEADER: &str = "# Sentence pair (";

/// The number of the next pair from 1, its line, and its links.
pub fn read(input: &mut Input) -> Result<Option<(usize, (usize, MarkedLinks))>> {
    let number = loop {
        match input.next_line()? {
            None => return Ok(None),
            Some(line) if is_blank(line) => {}
            Some(line) => break line.strip_prefix(HEADER).and_then(pair_number),
        }
    };
    let number = number.ok_or_else(|| input.fault(format!("expected \"{HEADER}1) ...\"")))?;
    let line = input.line_number();
    let target_words = input.next_line()?.map(|text| text.split_ascii_whitespace().count());
    let links = input.next_line()?.zip(target_words).and_then(|(text, words)| parse(text, words));
    let cause = "expected words with their links, as in NULL ({ }) the ({ 1 })";
    Ok(Some((number, (line, links.ok_or_else(|| input.fault(cause))?))))
}

fn pair_number(rest: &str) -> Option<usize> {
    rest.split_once(')')?.0.parse().ok()
}

fn parse(line: &str, target_words: usize) -> Option<MarkedLinks> {
    let mut links = MarkedLinks::default();
    let mut tokens = line.split_ascii_whitespace().peekable();
    let has_null = tokens.peek() == Some(&"NULL");
    let mut count = 0usize;
    while tokens.next().is_some() {
        tokens.next().filter(|token| *token == "({")?;
        while let Some(place) = tokens.next_if(|token| *token != "})") {
            let target = place.parse::<usize>().ok()?.checked_sub(1)?;
            if let Some(source) = count.checked_sub(usize::from(has_null)) {
                links.push((source, target), true);
            }
        }
        tokens.next()?;
        count += 1;
    }
    links.sort();
    links.lengths = Some((count.checked_sub(usize::from(has_null))?, target_words));
    Some(links)
}
