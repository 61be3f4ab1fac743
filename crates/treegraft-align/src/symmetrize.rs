//! Turns the posteriors of the two directions into one set of links: by posterior decoding
//! (Liang et al. 2006), or by the heuristics of Koehn, Och and Marcu (2003).

use serde::{Deserialize, Serialize};

use super::posteriors::Posteriors;
use treegraft_syntax::Link;

/// The least posterior of a link that [`Symmetrization::Posterior`] keeps.
const THRESHOLD: f32 = 0.45;

/// How the links of the two directions are combined.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Symmetrization {
    /// Links that the two directions believe in, on average
    #[default]
    Posterior,
    /// Links that both directions choose
    Intersect,
    /// Links that either direction chooses
    Union,
    /// The intersection, grown into neighbouring links of the union
    GrowDiag,
    /// Then also links of the union with one word still unlinked
    GrowDiagFinal,
    /// Then also links of the union with both words still unlinked
    GrowDiagFinalAnd,
    /// At most one link for each target word
    Forward,
    /// At most one link for each source word
    Reverse,
}

/// A source position and a target position.
type Point = (usize, usize);

impl Symmetrization {
    /// The links of a pair with these `lengths`, sorted.
    pub(super) fn links(
        self,
        [forward, reverse]: &[Posteriors; 2],
        lengths: [usize; 2],
    ) -> Vec<Link> {
        let [sources, targets] = lengths;
        let posterior = |(i, j): Point| (forward.of_word(j)[i] + reverse.of_word(i)[j]) / 2.0;
        let mut points: Vec<Point> = if self == Self::Posterior {
            let all = (0..sources).flat_map(|i| (0..targets).map(move |j| (i, j)));
            all.filter(|&point| posterior(point) >= THRESHOLD).collect()
        } else {
            let forward: Vec<_> =
                (0..targets).filter_map(|j| Some((forward.choice(j)?, j))).collect();
            let reverse: Vec<_> =
                (0..sources).filter_map(|i| Some((i, reverse.choice(i)?))).collect();
            self.combine(&forward, &reverse, lengths)
        };
        points.sort_unstable();
        points.dedup();
        let link = |point: Point| Link {
            source: point.0,
            target: point.1,
            posterior: posterior(point).min(1.0),
        };
        points.into_iter().map(link).collect()
    }

    /// The heuristics of Och and Ney (2003) and Koehn et al. (2003).
    pub(super) fn combine(
        self,
        forward: &[Point],
        reverse: &[Point],
        lengths: [usize; 2],
    ) -> Vec<Point> {
        let union = [forward, reverse].concat();
        let mut growth =
            Growth { points: Vec::new(), linked: lengths.map(|length| vec![false; length]) };
        forward.iter().filter(|point| reverse.contains(point)).for_each(|&point| growth.add(point));
        match self {
            Self::Forward => return forward.to_vec(),
            Self::Reverse => return reverse.to_vec(),
            Self::Union => return union,
            Self::Intersect | Self::Posterior => {}
            Self::GrowDiag => growth.grow(&union),
            Self::GrowDiagFinal | Self::GrowDiagFinalAnd => {
                growth.grow(&union);
                let needed = if self == Self::GrowDiagFinal { 1 } else { 2 };
                for point in union {
                    if growth.unlinked_words(point) >= needed {
                        growth.add(point);
                    }
                }
            }
        }
        growth.points
    }
}

/// A growing set of links, and the words that it covers.
struct Growth {
    points: Vec<Point>,
    linked: [Vec<bool>; 2],
}

impl Growth {
    fn add(&mut self, (i, j): Point) {
        self.points.push((i, j));
        (self.linked[0][i], self.linked[1][j]) = (true, true);
    }

    fn unlinked_words(&self, (i, j): Point) -> usize {
        usize::from(!self.linked[0][i]) + usize::from(!self.linked[1][j])
    }

    /// Adds the `candidates` that touch a link and cover a new word, until none is left.
    fn grow(&mut self, candidates: &[Point]) {
        let mut visited = 0;
        while let Some(&(i, j)) = self.points.get(visited) {
            for &point in candidates {
                if point.0.abs_diff(i) <= 1
                    && point.1.abs_diff(j) <= 1
                    && self.unlinked_words(point) > 0
                {
                    self.add(point);
                }
            }
            visited += 1;
        }
    }
}
