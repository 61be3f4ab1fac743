//! Word links: the Pharaoh format, `0-0 1-2` with `1p2` or `1?2` for a possible link, and others.

mod giza;
mod layout;
mod naacl;
mod reader;

use treegraft_syntax::{Link, Result};

pub use self::layout::Layout;
pub use self::reader::Reader;
use super::{Input, is_number};

/// One line of links as written: (source, target), sorted, none twice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MarkedLinks {
    /// The sure links.
    pub sure: Vec<(usize, usize)>,
    /// The sure links and the possible ones.
    pub all: Vec<(usize, usize)>,
    /// What the file calls the pair.
    pub id: Option<String>,
    /// The numbers of source and target words, if the file gives them.
    pub lengths: Option<(usize, usize)>,
}

impl MarkedLinks {
    fn push(&mut self, link: (usize, usize), is_sure: bool) {
        self.all.push(link);
        if is_sure {
            self.sure.push(link);
        }
    }

    fn sort(&mut self) {
        for list in [&mut self.sure, &mut self.all] {
            list.sort_unstable();
            list.dedup();
        }
    }
}

/// Reads one line of links.
pub fn parse(line: &str) -> Result<MarkedLinks, String> {
    let mut links = MarkedLinks::default();
    for token in line.split_ascii_whitespace() {
        let (link, is_sure) = parse_link(token)
            .ok_or_else(|| format!("\"{token:.40}\" is not a link such as 3-4"))?;
        links.push(link, is_sure);
    }
    links.sort();
    Ok(links)
}

fn parse_link(token: &str) -> Option<((usize, usize), bool)> {
    let (source, rest) = token.split_at(token.bytes().position(|byte| !byte.is_ascii_digit())?);
    let (mark, target) = rest.split_at_checked(1)?;
    let is_sure = match mark {
        "-" => true,
        "p" | "P" | "?" => false,
        _ => return None,
    };
    // A number too long for `usize` is merely out of range.
    let index = |digits: &str| is_number(digits).then(|| digits.parse().unwrap_or(usize::MAX));
    Some(((index(source)?, index(target)?), is_sure))
}

/// One line of links, 0-based, source first.
pub fn format(links: &[Link]) -> String {
    let written: Vec<_> =
        links.iter().map(|link| format!("{}-{}", link.source, link.target)).collect();
    written.join(" ")
}

/// Reads a whole file, one entry a pair.
pub fn read(input: Input) -> Result<Vec<MarkedLinks>> {
    Reader::new(input)?.read_all()
}

#[cfg(test)]
mod tests {
    use proptest::collection::btree_set;
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn possible_links_include_the_sure_ones() {
        let links = parse(" 2?1 0-0  1p1 0-0").unwrap();
        assert_eq!((links.sure, links.all), (vec![(0, 0)], vec![(0, 0), (1, 1), (2, 1)]));
        for wrong in ["1", "1-", "-1", "1-2-3", "1é2", "1-+2"] {
            assert!(parse(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn the_first_link_is_no_part_of_an_id() {
        for text in
            ["7,0-0 1-1\n8,\n9,2-2\n", "7;0-0 1-1\n8;\n9;2-2\n", "a,7 0-0 1-1\na,8\na,9 2-2\n"]
        {
            let pairs = read(Input::from_bytes("links", text).unwrap()).unwrap();
            let links = Vec::from_iter(pairs.into_iter().map(|links| links.all));
            assert_eq!(links, [vec![(0, 0), (1, 1)], vec![], vec![(2, 2)]], "{text}");
        }
    }

    #[test]
    fn links_with_commas_between_them_are_refused() {
        for text in ["7,0-0,1-1\n8,2-2\n", "0-0;1-1;2-2\n0-1;1-0\n", "0-0, 1-1\n0-1, 1-0\n"] {
            let fault = read(Input::from_bytes("links", text).unwrap()).unwrap_err().to_string();
            assert!(fault.starts_with("links:1:") && fault.contains("not a link"), "{fault}");
        }
        let pairs = read(Input::from_bytes("links", "3-7,0-0 1-1\n3-8,2-2\n").unwrap()).unwrap();
        assert_eq!(pairs[1].all, [(2, 2)]);
    }

    proptest! {
        #![proptest_config(crate::arbitrary::seeded())]

        #[test]
        fn every_layout_is_read_back(pairs in prop::collection::vec(btree_set((0..9usize, 0..9usize), 1..6), 1..5)) {
            let [mut naacl, mut giza, mut with_ids] = [(); 3].map(|()| String::new());
            for (number, links) in (1..).zip(&pairs) {
                giza += &format!("# Sentence pair ({number})\n{}\nNULL ({{ }})", "w ".repeat(9));
                with_ids += &format!("{number}\t");
                for word in 0..9 {
                    giza += " w ({";
                    for (source, target) in links.iter().filter(|link| link.0 == word) {
                        naacl.insert_str(0, &format!("{number:04} {} {} S\n", source + 1, target + 1));
                        giza += &format!(" {}", target + 1);
                        with_ids += &format!("{source}-{target} ");
                    }
                    giza += " })";
                }
                giza += "\n";
                with_ids += "\n";
            }
            for text in [naacl, giza, with_ids] {
                let read = read(Input::from_bytes("links", text).unwrap()).unwrap();
                let read: Vec<_> = read.into_iter().map(|links| links.sure.into_iter().collect()).collect();
                prop_assert_eq!(&pairs, &read as &Vec<std::collections::BTreeSet<_>>);
            }
        }

        #[test]
        fn what_is_written_is_read_back(pairs in btree_set((0..200usize, 0..200usize), 0..20)) {
            let links: Vec<_> = pairs.iter().map(|&(source, target)| Link::sure(source, target)).collect();
            prop_assert_eq!(parse(&format(&links)).unwrap().sure, Vec::from_iter(pairs));
        }
    }
}
