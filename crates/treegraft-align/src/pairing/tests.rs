//! The lattice against brute force, and planted gaps and slips in made-up text.

use std::sync::atomic::AtomicBool;

use rand::RngExt;

use super::lattice::{Costs, Lattice, log_odds, whole_band};
use super::*;
use treegraft_kernels::learn::random;

/// Sentences whose words follow Zipf's law, each with its translation into other letters.
fn bitext(sentences: usize, seed: u64) -> Vec<[String; 2]> {
    let mut draw = random(seed, &[]);
    let spelt = |ranks: &[usize], letters: &str| {
        let letters: Vec<char> = letters.chars().collect();
        let word = |&rank: &usize| -> String {
            let mut draw = random(letters[0].into(), &[rank]);
            (0..2 + rank.ilog2()).map(|_| letters[draw.random_range(0..letters.len())]).collect()
        };
        format!(
            "{} {}.",
            letters[0].to_uppercase(),
            Vec::from_iter(ranks.iter().map(word)).join(" ")
        )
    };
    let pair = |_| {
        let words = draw.random_range(4..25);
        let mut ranks =
            Vec::from_iter((0..words).map(|_| libm::exp(draw.random_range(2.0..7.0)) as usize));
        let source = spelt(&ranks, "aeioutnsrhld");
        ranks.retain(|_| draw.random_bool(0.9));
        ranks.reverse();
        [source, spelt(&ranks, "αειουτνσρκλδ")]
    };
    (0..sentences).map(pair).collect()
}

fn check(rows: &[[String; 2]]) -> Rows {
    let texts: Vec<[&str; 2]> = rows.iter().map(|row| row.each_ref().map(String::as_str)).collect();
    super::rows(&texts, &AtomicBool::new(false))
}

/// Every path from `place` on: its score, and its beads.
fn paths(
    units: [&[Reading]; 2],
    (lengths, costs): (&Lengths, Costs),
    place: [usize; 2],
    in_gap: bool,
) -> Vec<(f32, Vec<[Range<usize>; 2]>)> {
    let mut all = Vec::from_iter((place == units.map(<[_]>::len)).then(|| (0.0, Vec::new())));
    for shape in [[1, 0], [0, 1], [1, 1], [1, 2], [2, 1], [2, 2], [1, 3], [3, 1]] {
        let sides = [0, 1].map(|side| place[side]..place[side] + shape[side]);
        let [Some(source), Some(target)] = [0, 1].map(|side| units[side].get(sides[side].clone()))
        else {
            continue;
        };
        let is_gap = shape.contains(&0);
        let score = match is_gap {
            true => -costs.passing - if in_gap { 0.0 } else { costs.gap },
            false => {
                let joining = (0..2).map(|side| costs.joining[side] * (shape[side] - 1) as f32);
                log_odds([source, target], lengths).iter().sum::<f32>() - joining.sum::<f32>()
            }
        };
        for (rest, mut beads) in
            paths(units, (lengths, costs), [sides[0].end, sides[1].end], is_gap)
        {
            beads.splice(..0, (!is_gap).then(|| sides.clone()));
            all.push((score + rest, beads));
        }
    }
    all
}

#[test]
fn the_lattice_finds_the_best_of_all_paths_and_the_probabilities_of_its_edges() {
    let text = bitext(60, 1);
    let pairer = check(&text).pairer;
    let costs = Costs { largest: 4, joining: [0.5, 1.0], gap: 1.0, passing: 0.4 };
    for start in 0..12 {
        let read = |side: usize, rows: Range<usize>| {
            pairer.read(side, &Vec::from_iter(text[rows].iter().map(|row| Unit::of(&row[side]))))
        };
        let (source, target) = (read(0, start..start + 4), read(1, 2 * start..2 * start + 4));
        let units = [&source[..], &target];
        let all = paths(units, (&pairer.lengths, costs), [0, 0], false);
        let steps = Lattice::new(units, whole_band([4, 4]), &pairer.lengths, costs).weighed_path();
        let best = all.iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
        assert_eq!(Vec::from_iter(steps.iter().map(|step| step.sides.clone())), best.1);
        type Beads = [[Range<usize>; 2]];
        let mass = |holds: &dyn Fn(&Beads) -> bool| -> f32 {
            all.iter().filter(|path| holds(&path.1)).map(|path| (path.0 - best.0).exp()).sum()
        };
        let edges: [fn(Range<usize>) -> usize; 2] = [|side| side.start, |side| side.end];
        for (step, edge) in steps.iter().flat_map(|step| [(step, 0), (step, 1)]) {
            let place = step.sides.clone().map(edges[edge]);
            let there =
                mass(&|beads| beads.iter().any(|bead| bead.clone().map(edges[edge]) == place));
            assert!((step.edges[edge] - there / mass(&|_| true)).abs() < 0.01);
        }
    }
}

#[test]
fn sound_rows_stay_and_slipped_ones_meet_their_partners() {
    let sound = bitext(600, 2);
    assert_eq!(check(&sound).slips, []);
    for (rows, offset) in [(300..320, 1), (2..600, 1), (100..500, 150)] {
        let mut slipped = sound.clone();
        for row in rows.clone() {
            slipped[row][1] = sound[..rows.end].get(row + offset).map_or("", |it| &it[1]).into();
        }
        let Rows { slips, .. } = check(&slipped);
        let beads: Vec<&Bead> = slips.iter().flat_map(|slip| &slip.beads).collect();
        assert_eq!(beads.len(), rows.len() - offset);
        assert!(beads.iter().all(|bead| bead.sides[0].start == bead.sides[1].start + offset));
    }
}

#[test]
fn rows_whose_lengths_say_nothing_stay() {
    let alike = Vec::from_iter((0..300).map(|row| [format!("a{row:03}"), format!("b{row:03}")]));
    for rows in [
        alike,
        vec![[String::new(), String::new()]; 9],
        vec![["a".into(), "b c d".repeat(30)]],
        Vec::new(),
    ] {
        assert_eq!(check(&rows).slips, []);
    }
}

#[test]
fn documents_are_paired_across_gaps_of_any_size_and_unrelated_ones_are_not() {
    let text = bitext(1500, 3);
    let has =
        |row: usize, side: usize| row % 20 != 7 * side && (side == 0 || !(400..900).contains(&row));
    let side = |side: usize| {
        let rows = text.iter().enumerate().filter(|(row, _)| has(*row, side));
        Vec::from_iter(rows.map(|(_, row)| &*row[side])).join("\n")
    };
    let (source, target, go_on) = (side(0), side(1), AtomicBool::new(false));
    let parts = documents(&[[&source, &target]], &go_on).1.remove(0);
    let right = parts.iter().filter(|part| text.iter().any(|row| *row == part.texts)).count();
    assert!(right >= 885 && parts.len() - right < 10, "{right} of {} in 900", parts.len());

    let other = Vec::from_iter(bitext(700, 4).into_iter().map(|[_, target]| target)).join("\n");
    assert_eq!(documents(&[[&source, &other], ["", "a"]], &go_on).1, [[], []]);
}

#[test]
fn a_row_is_cut_where_both_sides_end_a_sentence_and_a_long_one_at_clauses() {
    let pairer = check(&[]).pairer;
    let texts =
        |parts: Vec<Part<'_>>| Vec::from_iter(parts.iter().map(|part| part.texts.join("|")));
    let source =
        "The boy ran all the way home. He was late. His mother waited by the door of the house.";
    let target =
        "El niño corrió a casa porque llegaba tarde. Su madre esperaba en la puerta de la casa.";
    let expected = [
        format!("{}|{}", &source[..42], &target[..45]),
        format!("{}|{}", &source[43..], &target[46..]),
    ];
    assert_eq!(texts(pairer.cut([source, target])), expected);

    let long = "word ".repeat(30);
    let (early, late) = (format!("Yes. The {long}ends."), format!("The {long}ends. Yes."));
    for whole in [["He came. He saw.", "Vino y vio."], [&early, &late]] {
        assert_eq!(texts(pairer.cut(whole)), [whole.join("|")]);
    }

    let whole = Part {
        texts: ["He said, “Go home,” and so we went.", "他说：“回家吧”，我们就走了。"],
        confidence: 1.0,
    };
    let parts = pairer.shorten(whole, &|[source, _]| source.len() > 30);
    assert_eq!(
        texts(parts),
        ["He said, “Go home,”|他说：“回家吧”，", "and so we went.|我们就走了。"]
    );
}
