//! What pairing sees of a row, a sentence or a clause: its length and the edges of its words.
//!
//! No tokeniser is used, since that is learnt from the pairs.

/// A word counts as its first letters and, if it has more, its last. That stands in for stemming.
const STEM: usize = 5;

/// A stretch of one side's text.
#[derive(Clone)]
pub struct Unit {
    /// In characters.
    pub length: f32,
    /// Hashes, ascending and each once.
    pub words: Vec<u32>,
}

impl Unit {
    pub fn of(text: &str) -> Self {
        let mut words = Vec::with_capacity(text.len() / 4);
        let (mut length, mut letters, mut before) = (0, Vec::new(), [' '; 2]);
        for next in text.chars().chain([' ']) {
            length += 1;
            let kind = Kind::of(next);
            if !letters.is_empty() && kind != Kind::Letter && kind != Kind::Apostrophe {
                words.push(hash(&letters[..letters.len().min(STEM)]));
                words.extend(
                    (letters.len() > STEM).then(|| !hash(&letters[letters.len() - STEM..])),
                );
                letters.clear();
            }
            match kind {
                Kind::Letter if next.is_ascii() => letters.push(next.to_ascii_lowercase()),
                Kind::Letter => letters.extend(next.to_lowercase()),
                Kind::Word => words.push(hash(&[next])),
                Kind::Unspaced => {
                    words.push(hash(&[before[0], before[1], next]));
                    before = [before[1], next];
                }
                _ => {}
            }
        }
        words.sort_unstable();
        words.dedup();
        Self { length: length as f32, words }
    }
}

fn hash(letters: &[char]) -> u32 {
    let add = |hash: u32, &next: &char| {
        (hash.rotate_left(13) ^ u32::from(next)).wrapping_mul(0x9e37_79b1)
    };
    letters.iter().fold(0, add)
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Letter,
    /// It neither counts nor parts words, since it may be a letter or a quotation mark.
    Apostrophe,
    /// An ideograph, or a mark that a translation tends to keep.
    Word,
    /// A letter of a script without spaces, where every three in a row count as a word.
    Unspaced,
    Space,
}

impl Kind {
    fn of(character: char) -> Self {
        match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' => Self::Letter,
            '\'' | '’' | '‘' | 'ʼ' => Self::Apostrophe,
            '?' | '!' | '(' | '"' | '“' | '”' | '«' | '»' | '؟' | '？' | '！' | '「' | '」' => {
                Self::Word
            }
            '\u{3040}'..='\u{9fff}' => Self::Word,
            '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' => Self::Unspaced,
            '\0'..='¿' | '\u{2000}'..='\u{206f}' | '\u{3000}'..='\u{303f}' => Self::Space,
            '،' | '؛' | '۔' | '।' | '॥' | '፡'..='፨' | '，' | '：' | '；' => {
                Self::Space
            }
            _ => Self::Letter,
        }
    }
}
