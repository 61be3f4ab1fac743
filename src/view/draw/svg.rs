//! A pair as SVG, in which pointing at a word or a phrase lights up its counterpart.
//!
//! No script is needed: each thing that can be pointed at carries its own highlights, and the
//! stylesheet shows them on hover or focus. So it works in a page, a report and a lone file.

use askama::Template;

use super::counterpart::counterpart;
use super::half::{Arrangement, Half, Label, Stroke};
use super::{Marks, Picture};
use crate::api::{Side, Span, Structure, Tree};
use crate::view::text::{harmless, reads_right_to_left};

const PADDING: i64 = 16;

/// The height of the band of links.
const BAND: i64 = 56;

/// The room in a page on a screen of 1,280 pixels.
pub(crate) const USUAL_ROOM: i64 = 1210;

/// A pair is shrunk to this percentage of its size before it is folded.
const SMALLEST: i64 = 85;

/// The most characters of a gloss.
const LONGEST_GLOSS: usize = 14;

#[derive(Default, Template)]
#[template(path = "picture.svg", escape = "html")]
struct Scene {
    /// A lone file carries its own styles; a page's policy would forbid them.
    standalone: bool,
    description: String,
    width: i64,
    height: i64,
    strokes: Vec<Stroke>,
    labels: Vec<Label>,
    hotspots: Vec<Hotspot>,
    /// The first word of each line of the target, if it is folded.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the editor asks"))]
    folds: Vec<usize>,
}

/// Something to point at, with the outlines and lines that then light up.
struct Hotspot {
    /// `source` or `target`.
    side: &'static str,
    words: Span,
    /// For a phrase, the words of the phrase that answers to it.
    counterpart: Option<Span>,
    outline: String,
    lit_areas: String,
    lit_lines: String,
}

impl Picture {
    /// The picture as an SVG file.
    pub fn svg_file(&self) -> String {
        let scene = self.scene(&Marks::default(), USUAL_ROOM);
        format!("{}\n", Scene { standalone: true, ..scene })
    }

    /// The picture as an element of a page whose stylesheet includes `picture.css`.
    pub fn svg_element(&self) -> String {
        self.marked_svg(&Marks::default(), USUAL_ROOM)
    }

    /// The same with `marks` on the target, for a page that has `room` pixels.
    pub(crate) fn marked_svg(&self, marks: &Marks, room: i64) -> String {
        self.scene(marks, room).to_string()
    }

    /// Where that drawing folds the target, as [`Marks::folds`] takes it.
    #[cfg(feature = "cli")]
    pub(crate) fn folds(&self, marks: &Marks, room: i64) -> Vec<usize> {
        self.scene(marks, room).folds
    }

    fn scene(&self, marks: &Marks, room: i64) -> Scene {
        let is_paired = !self.source.sentence.is_empty();
        // A tree that is being corrected comes first, and stands the way up that UD's do.
        let is_target_first = marks.is_editable || !is_paired;
        let [source_arrangement, target_arrangement] = if is_target_first {
            [Arrangement::Hanging, Arrangement::Upright]
        } else {
            [Arrangement::Upright, Arrangement::Hanging]
        };
        let unmarked = Marks::default();
        let is_tangled = self.is_tangled();
        let glosses = if is_tangled { self.glosses() } else { Vec::new() };
        let mut source = Half::new(&self.source, &unmarked, &[], source_arrangement);
        let mut target = Half::new(&self.target, marks, &glosses, target_arrangement);
        let is_wide = (source.width().max(target.width()) + 2 * PADDING) * SMALLEST > room * 100;
        let is_folded = marks.folds.as_ref().map_or(is_wide, |folds| !folds.is_empty());
        if is_folded {
            let folded = Arrangement::Folded { room: room - 2 * PADDING };
            source = Half::new(&self.source, &unmarked, &[], folded);
            target = Half::new(&self.target, marks, &self.glosses(), folded);
        }

        let width = source.width().max(target.width()) + 2 * PADDING;
        let [first, second] =
            if is_target_first { [&mut target, &mut source] } else { [&mut source, &mut target] };
        let band = if is_paired { BAND } else { 0 };
        let middle = first.place(width, PADDING) + band / 2;
        let height = second.place(width, middle + band / 2) + PADDING;

        let description = harmless(&self.target.sentence.words.join(" ")).into_owned();
        let folds = if is_folded { target.folds() } else { Vec::new() };
        let mut scene = Scene { description, width, height, folds, ..Scene::default() };
        for &(side, words) in &marks.matched {
            let half = if side == Side::Source { &source } else { &target };
            scene.strokes.push(Stroke { class: "match".into(), path: half.words_outline(words) });
        }
        let links = self.links.iter().map(|link| (link.source, link.target)).collect();
        let down = Viewpoint { side: "source", here: &source, there: &target, links, is_folded };
        let links = self.links.iter().map(|link| (link.target, link.source)).collect();
        let up = Viewpoint { side: "target", here: &target, there: &source, links, is_folded };
        if !is_folded {
            let tangled = if is_tangled { " tangled" } else { "" };
            for link in &self.links {
                let unsure = if link.posterior < 0.5 { " unsure" } else { "" };
                let path = down.link((link.source, link.target));
                scene.strokes.push(Stroke { class: format!("link{tangled}{unsure}"), path });
            }
        } else if is_paired {
            let path = format!("M{PADDING} {middle}H{}", width - PADDING);
            scene.strokes.push(Stroke { class: "divider".into(), path });
        }
        scene.add(&down, self.rival_on(Side::Source));
        scene.add(&up, self.rival_on(Side::Target));
        scene
    }

    /// Whether the links cross too often for the eye to follow them, as they do between
    /// languages of opposite order or opposite directions of writing.
    fn is_tangled(&self) -> bool {
        let is_mirrored = reads_right_to_left(&self.source.sentence.words)
            != reads_right_to_left(&self.target.sentence.words);
        let mut crossings = 0;
        for a in &self.links {
            let later = self.links.iter().filter(|b| a.source < b.source && a.target != b.target);
            crossings += later.filter(|b| (a.target > b.target) != is_mirrored).count();
        }
        crossings > self.links.len()
    }

    /// The source words that each target word is linked to. They help where the lines are
    /// tangled, and replace them in a folded pair, where they would cut through the trees.
    fn glosses(&self) -> Vec<String> {
        let mut links = self.links.clone();
        links.sort_by_key(|link| link.source);
        let gloss = |word: usize| {
            let linked = links.iter().filter(|link| link.target == word);
            let words: Vec<_> = linked.map(|l| &*self.source.sentence.words[l.source]).collect();
            let gloss = words.join(" ");
            if gloss.chars().count() <= LONGEST_GLOSS {
                return gloss;
            }
            gloss.chars().take(LONGEST_GLOSS - 1).chain(['…']).collect()
        };
        let is_glossed = !self.target.sentence.glosses.is_empty();
        let glossed = if links.is_empty() || is_glossed { 0 } else { self.target.sentence.len() };
        (0..glossed).map(gloss).collect()
    }
}

impl Scene {
    fn add(&mut self, viewpoint: &Viewpoint, rival: Option<&Structure>) {
        let half = viewpoint.here;
        self.labels.extend(half.labels(rival));
        self.strokes.extend(half.strokes(rival));
        self.hotspots.extend((0..half.analysis.sentence.len()).map(|word| viewpoint.word(word)));
        if let Some(Structure::Tree(tree)) = &half.analysis.structure {
            let phrases = 0..tree.brackets().len();
            self.hotspots.extend(phrases.map(|bracket| viewpoint.phrase(tree, bracket)));
        }
    }
}

/// The picture as seen from one of its halves.
struct Viewpoint<'a> {
    side: &'static str,
    here: &'a Half<'a>,
    there: &'a Half<'a>,
    /// Each link as a word here and a word there.
    links: Vec<(usize, usize)>,
    is_folded: bool,
}

impl Viewpoint<'_> {
    fn link(&self, (here, there): (usize, usize)) -> String {
        let ((x, y), (end_x, end_y)) = (self.here.anchor(here), self.there.anchor(there));
        let middle = y.midpoint(end_y);
        format!("M{x} {y}C{x} {middle} {end_x} {middle} {end_x} {end_y}")
    }

    fn links_from(&self, words: Span) -> impl Iterator<Item = (usize, usize)> {
        self.links.iter().copied().filter(move |link| words.covers(link.0))
    }

    /// A hotspot that lights `words` and their links.
    fn hotspot(&self, words: Span, outline: String) -> Hotspot {
        let lit_areas = self.here.words_outline(words);
        let drawn = self.links_from(words).filter(|_| !self.is_folded);
        let lit_lines = drawn.map(|link| self.link(link)).collect();
        Hotspot { side: self.side, words, counterpart: None, outline, lit_areas, lit_lines }
    }

    /// A word lights the words linked to it, and the arcs that reach any of them.
    fn word(&self, word: usize) -> Hotspot {
        let mut hotspot = self.hotspot(Span::word(word), self.here.words_outline(Span::word(word)));
        hotspot.lit_lines += &self.here.arc(word);
        for (_, linked) in self.links_from(Span::word(word)) {
            hotspot.lit_areas += &self.there.words_outline(Span::word(linked));
            hotspot.lit_lines += &self.there.arc(linked);
        }
        hotspot
    }

    /// A phrase lights the phrase that shares most of its links.
    fn phrase(&self, tree: &Tree, index: usize) -> Hotspot {
        let bracket = &tree.brackets()[index];
        let mut hotspot = self.hotspot(bracket.span, self.here.label_outline(index));
        hotspot.lit_areas += &hotspot.outline;
        if let Some(Structure::Tree(other)) = &self.there.analysis.structure
            && let Some(found) = counterpart(bracket.span, &bracket.label, &self.links, other)
        {
            let words = other.brackets()[found].span;
            hotspot.counterpart = Some(words);
            hotspot.lit_areas += &self.there.words_outline(words);
            hotspot.lit_areas += &self.there.label_outline(found);
        }
        hotspot
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples::{black_cats, dependencies, pair, phrases};
    use super::*;

    fn scene_of(picture: &Picture) -> Scene {
        picture.scene(&Marks::default(), USUAL_ROOM)
    }

    fn x_of(scene: &Scene, text: &str) -> i64 {
        scene.labels.iter().find(|label| label.text == text).unwrap().point.0
    }

    fn disputed(picture: &Picture) -> Vec<String> {
        let labels = scene_of(picture).labels.into_iter();
        labels.filter(|label| label.class.ends_with("disputed")).map(|label| label.text).collect()
    }

    #[test]
    fn a_phrase_names_its_counterpart() {
        let svg = black_cats().svg_element();
        assert!(svg.contains(r#"data-side="source" data-words="2-3" data-counterpart="2-4""#));
        assert!(svg.contains(r#"data-side="target" data-words="2-4" data-counterpart="2-3""#));
    }

    #[test]
    fn a_right_to_left_sentence_starts_on_the_right() {
        let picture = pair(phrases("cats sleep", &[]), phrases("חתולים ישנים", &[]), &[]);
        let scene = scene_of(&picture);
        assert!(x_of(&scene, "cats") < x_of(&scene, "sleep"));
        assert!(x_of(&scene, "חתולים") > x_of(&scene, "ישנים"));
    }

    #[test]
    fn links_that_all_cross_get_glosses() {
        let links = [(0, 0), (1, 1), (2, 2), (3, 3)];
        let svg = |text| pair(phrases("a b c d", &[]), phrases(text, &[]), &links).svg_element();
        assert!(svg("א ב ג ד").contains("gloss") && !svg("w x y z").contains("gloss"));
    }

    #[test]
    fn a_relation_stands_between_the_two_ends_of_its_arc() {
        let target = dependencies("a b c", &[(3, "det"), (3, "amod"), (0, "root")]);
        let scene = scene_of(&Picture::of_parse(target));
        let order = ["a", "det", "amod", "c"].map(|text| x_of(&scene, text));
        assert!(order.is_sorted_by(|left, right| left < right), "{order:?}");
    }

    #[test]
    fn a_long_pair_is_folded_whole_and_glossed() {
        let text = |stem| (1..=40).map(|id| format!("{stem}{id} ")).collect::<String>();
        let heads: Vec<_> = (0..40).map(|word| (word.min(1), "conj")).collect();
        let source = phrases(&text("word"), &[("S", 0, 40)]);
        let scene = scene_of(&pair(source, dependencies(&text("sana"), &heads), &[(39, 0)]));
        assert!(scene.width <= USUAL_ROOM);
        let texts = |class| -> Vec<_> {
            scene.labels.iter().filter(|label| label.class == class).map(|l| &*l.text).collect()
        };
        assert_eq!((texts("word").len(), texts("relation").len()), (80, 40));
        assert_eq!(texts("gloss"), ["word40"]);
        assert_eq!(texts("phrase"), ["S…", "…S…", "…S"]);
        for Label { point: (x, y), .. } in &scene.labels {
            assert!((0..scene.width).contains(x) && (0..scene.height).contains(y));
        }
    }

    #[test]
    fn what_the_rival_lacks_is_marked() {
        let rival = phrases("", &[("X", 0, 4), ("X", 0, 2), ("X", 0, 3)])
            .structure
            .map(|tree| (Side::Target, tree));
        assert_eq!(disputed(&Picture { rival, ..black_cats() }), ["VP"]);
        let target = dependencies("a b c", &[(2, "det"), (0, "root"), (2, "amod")]);
        let rival = dependencies("", &[(3, "det"), (0, "root"), (2, "nmod")])
            .structure
            .map(|tree| (Side::Target, tree));
        assert_eq!(disputed(&Picture { rival, ..Picture::of_parse(target) }), ["det"]);
    }

    #[test]
    fn markup_in_words_stays_text_in_well_formed_xml() {
        let target = phrases("<script> \"&\u{1}", &[("]]><a>", 0, 2)]);
        let svg = Picture::of_parse(target).svg_file();
        let mut reader = quick_xml::Reader::from_str(&svg);
        while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
        assert!(!svg.contains("<script") && !svg.contains("<a>") && !svg.contains('\u{1}'));
    }
}
