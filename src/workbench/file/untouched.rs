//! Which untouched guesses in a file a person has read and found right.
//!
//! Nothing in the tree tells. But a person who reads changes something every few sentences.

/// More untouched guesses than this in a row were skipped, not read.
const MAX_IN_A_ROW: usize = 5;

/// For each of the trees that a file brings, in order, whether it counts as read.
pub fn were_read(is_untouched: &[bool]) -> Vec<bool> {
    let untouched = is_untouched.iter().filter(|&&it| it).count();
    let touched = is_untouched.len() - untouched;
    let is_worked_through = touched > 0 && untouched <= MAX_IN_A_ROW.max(3 * touched);
    let of_stretch = |stretch: &[bool]| {
        vec![!stretch[0] || is_worked_through && stretch.len() <= MAX_IN_A_ROW; stretch.len()]
    };
    is_untouched.chunk_by(|one, next| one == next).flat_map(of_stretch).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn guesses_count_as_read_only_among_changes() {
        // `x` is a changed tree, `.` a guess that is taken and `-` one that is left out.
        for file in
            ["-", "-----", "x.....", "xxx------", "..x.x------xx.", "---x---", "x..x..x....."]
        {
            let is_untouched: Vec<bool> = file.chars().map(|it| it != 'x').collect();
            let expected: Vec<bool> = file.chars().map(|it| it != '-').collect();
            assert_eq!(super::were_read(&is_untouched), expected, "{file}");
        }
    }
}
