//! A New Testament's books as running text, with a twentieth of the verses missing on each side.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::ops::Range;

use rand::{RngExt, SeedableRng};

use crate::real::text;
use crate::support::Scratch;

/// One side of a book: its text, and where each verse stands in that.
#[derive(Default)]
struct Book {
    text: String,
    verses: Vec<(String, Range<usize>)>,
    /// How far the pairs have come.
    read: usize,
}

impl Book {
    /// How many bytes the next pair has of each verse.
    fn next(&mut self, pair: &str) -> BTreeMap<String, usize> {
        let Some(start) = self.text[self.read..].find(pair).map(|at| self.read + at) else {
            return BTreeMap::new();
        };
        self.read = start + pair.len();
        let shared =
            |place: &Range<usize>| place.end.min(self.read).saturating_sub(place.start.max(start));
        let verses = self.verses.iter().filter(|(_, place)| shared(place) > 0);
        verses.map(|(verse, place)| (verse.clone(), shared(place))).collect()
    }

    fn has(&self, verse: &str) -> bool {
        self.verses.iter().any(|(own, _)| own == verse)
    }
}

/// The percentage of pairs whose sides lie in the same verses, and of the target's shared text that
/// is in some pair.
fn right_and_used(source: &str, target: &str) -> (f64, f64) {
    let files = [format!("sources/{source}"), format!("targets/{target}")];
    let [source, target] = files.map(|folder| text(&format!("testaments/{folder}/nt.txt.zst")));
    let target: HashMap<&str, &str> =
        target.lines().filter_map(|line| line.split_once('\t')).collect();
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let mut books: BTreeMap<&str, [Book; 2]> = BTreeMap::new();
    for (verse, ours) in source.lines().filter_map(|line| line.split_once('\t')) {
        let Some(theirs) = target.get(verse) else { continue };
        for (book, text) in books.entry(&verse[..3]).or_default().iter_mut().zip([ours, theirs]) {
            if !random.random_ratio(1, 20) {
                book.verses.push((verse.into(), book.text.len()..book.text.len() + text.len()));
                book.text.extend([text, " "]);
            }
        }
    }
    let scratch = Scratch::new();
    for (side, folder) in ["source", "target"].into_iter().enumerate() {
        fs::create_dir(scratch.path(folder)).unwrap();
        books
            .iter()
            .for_each(|(name, book)| scratch.write(&format!("{folder}/{name}"), &book[side].text));
    }
    scratch.ok("add --documents --source source --target target");

    let pairs = scratch.rows(
        "SELECT reference || char(9) || source_text || char(9) || target_text FROM pairs
         WHERE id NOT IN (SELECT pair FROM skips)",
    );
    let (mut right, mut used) = (0, 0);
    for pair in &pairs {
        let cells: Vec<&str> = pair.split('\t').collect();
        let book = books.get_mut(cells[0]).unwrap();
        let [ours, theirs] = [0, 1].map(|side| book[side].next(cells[side + 1]));
        right += usize::from(!ours.is_empty() && ours.keys().eq(theirs.keys()));
        used += theirs.iter().filter(|(verse, _)| book[0].has(verse)).map(|it| it.1).sum::<usize>();
    }
    let shared =
        books.values().flat_map(|[ours, theirs]| theirs.verses.iter().filter(|it| ours.has(&it.0)));
    let shared: usize = shared.map(|(_, place)| place.len()).sum();
    (100.0 * right as f64 / pairs.len() as f64, 100.0 * used as f64 / shared as f64)
}

#[test]
fn running_text_is_paired_in_another_script_and_from_spanish() {
    for (source, target) in [("en", "ta"), ("es", "wo")] {
        let (right, used) = right_and_used(source, target);
        assert!(right >= 95.0 && used >= 90.0, "{target}: {right:.1}% right, {used:.1}% used");
    }
}
