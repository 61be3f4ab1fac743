//! Picks the bracketing with the most expected correct brackets (Goodman 1996), less a fixed
//! price for each bracket, so that doubtful structure is left flat.

use treegraft_kernels::brackets::Chart;
use treegraft_syntax::Span;

/// The spans that do not cross and have the greatest sum of `posterior - threshold`. The whole
/// sentence is always among them, unless it is one word.
pub fn most_expected(posteriors: &Chart, threshold: f32) -> Vec<Span> {
    let whole = Span::new(0, posteriors.words());
    let mut best = Chart::new(whole.end);
    for span in posteriors.spans() {
        best[span] = best_split(&best, span).1 + (posteriors[span] - threshold).max(0.0);
    }
    let (mut spans, mut open) = (Vec::new(), vec![whole]);
    while let Some(span) = open.pop() {
        if span.width() > 1 {
            spans.extend((span == whole || posteriors[span] > threshold).then_some(span));
            let middle = best_split(&best, span).0;
            open.extend([Span::new(span.start, middle), Span::new(middle, span.end)]);
        }
    }
    spans
}

/// About the F1 to expect of `spans`. The whole sentence is a bracket that cannot be wrong, so it
/// is not counted as right: a tree with nothing else gets 0.
pub fn expected_f1(posteriors: &Chart, spans: &[Span]) -> f32 {
    let inner = spans.iter().filter(|span| span.width() < posteriors.words());
    let right = inner.fold(0.0, |sum, &span| sum + posteriors[span]);
    let all: f32 = posteriors.spans().map(|span| posteriors[span]).sum();
    2.0 * right / (all + spans.len() as f32).max(1.0)
}

fn best_split(best: &Chart, Span { start, end }: Span) -> (usize, f32) {
    let gain = |middle| (middle, best[Span::new(start, middle)] + best[Span::new(middle, end)]);
    (start + 2..end).map(gain).fold(gain(start + 1), |a, b| if b.1 > a.1 { b } else { a })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_likely_brackets_beat_a_likelier_one_that_crosses_both() {
        let mut posteriors = Chart::new(5);
        for (start, end, posterior) in [(0, 2, 0.45), (2, 4, 0.45), (1, 3, 0.55), (0, 4, 0.2)] {
            posteriors[Span::new(start, end)] = posterior;
        }
        let found = |threshold| most_expected(&posteriors, threshold);
        assert_eq!(found(0.3), [Span::new(0, 5), Span::new(2, 4), Span::new(0, 2)]);
        assert_eq!(found(0.4), [Span::new(0, 5), Span::new(1, 3)]);
    }
}
