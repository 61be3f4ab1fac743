//! Scores of arcs and siblings, from the vectors that each word has for its roles in them.
//!
//! Arcs are biaffine (Dozat and Manning 2017), with a dependent's vector for each direction and a
//! bias for each distance. Siblings are trilinear, of low rank (Wang, Huang and Tu 2019).

use treegraft_kernels::eisner::{ArcTable, Sibling};
use treegraft_kernels::vector::{add, add_scaled, dot, multiply};
use treegraft_kernels::vectorized;

const ARC: usize = 48;
const SIBLING: usize = 16;
const DISTANCES: usize = 16;
/// The width of the hidden layer that chooses a relation.
pub const RELATION: usize = 64;
/// Keeps the first scores small.
const ARC_SCALE: f32 = 0.5;
/// A slope below this is not worth a step back.
const NEGLIGIBLE: f32 = 1e-5;

/// The vectors of one word end to end, or their gradient.
pub type WordVectors = [f32; WIDTH];

// Where each vector starts. Those that come in twos are for a head to the left, then to the right.
const HEAD: usize = 0;
const DEPENDENT: usize = HEAD + ARC;
const HEAD_BY_DISTANCE: usize = DEPENDENT + 2 * ARC;
const DEPENDENT_BY_DISTANCE: usize = HEAD_BY_DISTANCE + DISTANCES;
const PARENT: usize = DEPENDENT_BY_DISTANCE + DISTANCES;
const INNER: usize = PARENT + SIBLING;
/// A head's stand-in for the inner sibling that its first dependent lacks.
const NO_INNER: usize = INNER + SIBLING;
const OUTER: usize = NO_INNER + SIBLING;
const RELATION_HEAD: usize = OUTER + 2 * SIBLING;
const RELATION_DEPENDENT: usize = RELATION_HEAD + RELATION;
/// The length of [`WordVectors`].
pub const WIDTH: usize = RELATION_DEPENDENT + RELATION;

/// The class of an arc's length and direction; 0 for the root.
#[inline(always)]
fn distance(head: usize, dependent: usize) -> usize {
    const CLASSES: [u8; 16] = [0, 1, 2, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 6, 6, 7];
    usize::from(CLASSES[head.abs_diff(dependent).min(15)]) + 8 * side(head, dependent)
}

#[inline(always)]
fn side(head: usize, dependent: usize) -> usize {
    usize::from(head > dependent)
}

#[inline(always)]
fn product(left: &[f32], right: &[f32]) -> [f32; SIBLING] {
    let mut product = [0.0; SIBLING];
    product.copy_from_slice(left);
    multiply(&mut product, right);
    product
}

/// Where the values for a head to the left start, and how many there are. As many follow for a head
/// to the right.
const SIDED: [(usize, usize); 4] = [
    (DEPENDENT, ARC),
    (HEAD_BY_DISTANCE, DISTANCES / 2),
    (DEPENDENT_BY_DISTANCE, DISTANCES / 2),
    (OUTER, SIBLING),
];

/// Makes each score the same for a head on either side.
pub fn ignore_sides(words: &mut [WordVectors]) {
    for word in words {
        for (left, length) in SIDED {
            word.copy_within(left..left + length, left + length);
        }
    }
}

/// Turns the gradient of the output of [`ignore_sides`] into that of its input.
pub fn ignore_sides_backward(d_words: &mut [WordVectors]) {
    for d_word in d_words {
        for (left, length) in SIDED {
            let (d_left, d_right) = d_word[left..][..2 * length].split_at_mut(length);
            add(d_left, d_right);
            d_right.fill(0.0);
        }
    }
}

/// The score of every arc among `words`.
pub fn arc_scores(words: &[WordVectors]) -> ArcTable {
    let mut scores = ArcTable::filled(words.len(), 0.0);
    vectorized(
        #[inline(always)]
        || {
            for (dependent, below) in words.iter().enumerate() {
                for (head, above) in words.iter().enumerate() {
                    let distance = distance(head, dependent);
                    let fit = dot(
                        &above[HEAD..][..ARC],
                        &below[DEPENDENT + side(head, dependent) * ARC..][..ARC],
                    );
                    scores[(head, dependent)] = ARC_SCALE * fit
                        + above[HEAD_BY_DISTANCE + distance]
                        + below[DEPENDENT_BY_DISTANCE + distance];
                }
            }
        },
    );
    scores
}

/// Adds to `d_words`, given the gradient of [`arc_scores`].
pub fn arc_scores_backward(
    words: &[WordVectors],
    d_scores: &ArcTable,
    d_words: &mut [WordVectors],
) {
    vectorized(
        #[inline(always)]
        || {
            for (dependent, below) in words.iter().enumerate() {
                for (head, above) in words.iter().enumerate() {
                    let slope = d_scores[(head, dependent)];
                    if slope.abs() < NEGLIGIBLE {
                        continue;
                    }
                    let facing = DEPENDENT + side(head, dependent) * ARC;
                    let distance = distance(head, dependent);
                    let (d_above, scaled) = (&mut d_words[head], ARC_SCALE * slope);
                    add_scaled(&mut d_above[HEAD..], scaled, &below[facing..][..ARC]);
                    d_above[HEAD_BY_DISTANCE + distance] += slope;
                    let d_below = &mut d_words[dependent];
                    add_scaled(&mut d_below[facing..][..ARC], scaled, &above[HEAD..][..ARC]);
                    d_below[DEPENDENT_BY_DISTANCE + distance] += slope;
                }
            }
        },
    );
}

/// The word and the place of each of the three vectors that score a part.
#[inline(always)]
fn factors(part: Sibling) -> [(usize, usize); 3] {
    [
        (part.head, PARENT),
        (part.inner, if part.inner == part.head { NO_INNER } else { INNER }),
        (part.dependent, OUTER + side(part.head, part.dependent) * SIBLING),
    ]
}

/// The score of each of `parts`.
pub fn sibling_scores(words: &[WordVectors], parts: &[Sibling]) -> Vec<f32> {
    let mut scores = vec![0.0; parts.len()];
    vectorized(
        #[inline(always)]
        || {
            for (score, &part) in scores.iter_mut().zip(parts) {
                let [parent, inner, outer] =
                    factors(part).map(|(word, at)| &words[word][at..][..SIBLING]);
                *score = dot(&product(parent, inner), outer);
            }
        },
    );
    scores
}

/// Adds to `d_words`, given the gradient of [`sibling_scores`].
pub fn sibling_scores_backward(
    words: &[WordVectors],
    parts: &[Sibling],
    d_scores: &[f32],
    d_words: &mut [WordVectors],
) {
    vectorized(
        #[inline(always)]
        || {
            for (&part, &slope) in parts.iter().zip(d_scores) {
                if slope.abs() < NEGLIGIBLE {
                    continue;
                }
                let [parent, inner, outer] =
                    factors(part).map(|(word, at)| &words[word][at..][..SIBLING]);
                let others =
                    [product(inner, outer), product(parent, outer), product(parent, inner)];
                for ((word, at), others) in factors(part).into_iter().zip(others) {
                    add_scaled(&mut d_words[word][at..][..SIBLING], slope, &others);
                }
            }
        },
    );
}

/// Adds what an arc's two words say of its relation to `hidden`.
pub fn relation_input(head: &WordVectors, dependent: &WordVectors, hidden: &mut [f32]) {
    add(hidden, &head[RELATION_HEAD..][..RELATION]);
    add(hidden, &dependent[RELATION_DEPENDENT..][..RELATION]);
}

/// Adds to `d_words`, given the gradient of [`relation_input`] for the arc between these rows.
pub fn relation_input_backward(
    head: usize,
    dependent: usize,
    d_hidden: &[f32],
    d_words: &mut [WordVectors],
) {
    add(&mut d_words[head][RELATION_HEAD..], d_hidden);
    add(&mut d_words[dependent][RELATION_DEPENDENT..], d_hidden);
}
