//! Lines the tiers up with the words of the text: by tabs, by columns, or by counting.
//!
//! Where none of these is sure there are no glosses, since a wrong one is worse.

use treegraft_syntax::is_word;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::record::{Item, JOINTS, Morph, joined};
use super::tiers::{Chosen, Role};
use crate::backslash::Field;

/// The roles whose tiers may be the one that gives the words, best first.
const TEXTS: [Role; 3] = [Role::Words, Role::Text, Role::Morphemes];
const BELOW: [Role; 4] = [Role::Morphemes, Role::Gloss, Role::Pos, Role::WordGloss];

/// Toolbox has counted columns in bytes and in letters, and the file may have had its accents apart.
const WIDTHS: [fn(&str) -> usize; 5] = [
    str::len,
    |text| text.chars().count(),
    |text| text.chars().filter(|&c| !is_combining_mark(c)).count(),
    |text| text.nfd().map(char::len_utf8).sum(),
    |text| text.nfd().count(),
];

/// For each word, the pieces of one tier that belong to it.
type Cells<'a> = Vec<Vec<&'a str>>;

/// The items of a record. If a tier does not line up, that tier too, and the items are bare.
pub fn items(fields: &[Field], chosen: &Chosen) -> (Vec<Item>, Option<Field>) {
    let filled = || fields.iter().filter(|field| !field.value.trim().is_empty());
    let is = |role, field: &Field| chosen.name(role) == Some(&field.marker);
    let Some(top) = TEXTS.into_iter().find(|&role| filled().any(|field| is(role, field))) else {
        return (Vec::new(), None);
    };
    // A long record is wrapped into blocks, each with a stretch of every tier.
    let mut blocks: Vec<(Vec<&Field>, [Vec<&Field>; 4])> = vec![Default::default()];
    let mut is_below = false;
    for field in filled() {
        if is(top, field) && is_below && blocks.last().is_some_and(|(text, _)| !text.is_empty()) {
            blocks.push(Default::default());
        }
        let Some((text, below)) = blocks.last_mut() else { continue };
        if let Some(tier) = BELOW.iter().position(|&role| is(role, field)) {
            below[tier].push(field);
            is_below = true;
        }
        if is(top, field) {
            text.push(field);
            is_below = top == Role::Morphemes;
        }
    }
    let (mut items, mut fault) = (Vec::new(), None);
    for (text, below) in blocks {
        let mut text = merged(&text).unwrap_or_default();
        if top == Role::Morphemes {
            text.value = unsegmented(&text.value);
        }
        let mut block = Vec::from_iter(
            text.value.split_whitespace().map(|form| Item { form: form.into(), ..Item::default() }),
        );
        let below = below.map(|fields| merged(&fields));
        fault = fault.or_else(|| fill(&mut block, &text, &below).err().cloned());
        items.extend(block);
    }
    if fault.is_some() {
        items = items.into_iter().map(|it| Item { form: it.form, ..Item::default() }).collect();
    }
    (items, fault)
}

fn merged(fields: &[&Field]) -> Option<Field> {
    let value = Vec::from_iter(fields.iter().map(|field| field.value.trim_end())).join("\n");
    Some(Field { value, ..(*fields.first()?).clone() })
}

/// The text that a tier of morphemes spells.
fn unsegmented(morphemes: &str) -> String {
    let words = grouped(&Vec::from_iter(morphemes.split_whitespace()), &['-']).into_iter();
    let bare =
        |word: String| if is_word(&word) { word.replace(['-', 'Ø', '∅'], "") } else { word };
    Vec::from_iter(words.map(|pieces| bare(pieces.concat()))).join(" ")
}

fn fill<'a>(
    items: &mut [Item],
    text: &Field,
    below: &'a [Option<Field>; 4],
) -> Result<(), &'a Field> {
    let words = Vec::from_iter(text.value.split_whitespace());
    let mut tiers: Vec<Cells<'_>> = Vec::new();
    for tier in below {
        let morphemes = tiers.first().filter(|_| below[0].is_some());
        let block = Block { text, words: &words, morphemes, is_spelling: tiers.is_empty() };
        let cells = tier.as_ref().map(|tier| block.cells(tier).ok_or(tier)).transpose()?;
        tiers.push(cells.unwrap_or_else(|| vec![Vec::new(); words.len()]));
    }
    for (word, item) in items.iter_mut().enumerate() {
        let [forms, glosses, categories, whole] = [0, 1, 2, 3].map(|tier| &tiers[tier][word][..]);
        item.gloss = whole.join(" ");
        let count = if forms.is_empty() { glosses.len() } else { forms.len() };
        if categories.len() != count {
            item.category = run_together(categories);
        }
        // With no morphemes above them, words that no hyphen joins are one gloss.
        let is_phrase = forms.is_empty() && grouped(glosses, &JOINTS).len() > 1;
        item.morphs = if glosses.is_empty() || glosses.len() == count && !is_phrase {
            let piece = |tier: &[&str], at: usize| match tier.len() == count {
                true => tier[at].to_owned(),
                false => String::new(),
            };
            let morph = |at| Morph {
                form: piece(forms, at),
                gloss: piece(glosses, at),
                category: piece(categories, at),
                lemma: String::new(),
            };
            (0..count).map(morph).collect()
        } else {
            let morphs = forms.iter().map(|&form| Morph { form: form.into(), ..Morph::default() });
            let form = joined(&Vec::from_iter(morphs), |morph| &morph.form);
            item.category = run_together(categories);
            vec![Morph { form, gloss: run_together(glosses), ..Morph::default() }]
        };
    }
    Ok(())
}

fn run_together(pieces: &[&str]) -> String {
    Vec::from_iter(grouped(pieces, &JOINTS).iter().map(|group| group.concat())).join(" ")
}

/// The pieces, with those together that one of the `joints` joins.
fn grouped<'a>(pieces: &[&'a str], joints: &[char]) -> Cells<'a> {
    let is_joined = |left: &&str, right: &&str| left.ends_with(joints) || right.starts_with(joints);
    pieces.chunk_by(is_joined).map(<[_]>::to_vec).collect()
}

/// What a tier is lined up with.
struct Block<'a, 'b> {
    text: &'a Field,
    words: &'a [&'a str],
    morphemes: Option<&'a Cells<'b>>,
    /// Whether the tier is that of the morphemes.
    is_spelling: bool,
}

impl Block<'_, '_> {
    fn cells<'a>(&self, tier: &'a Field) -> Option<Cells<'a>> {
        let mut cells = (self.by_tabs(&tier.value))
            .or_else(|| self.by_columns(tier))
            .or_else(|| self.by_counting(&tier.value))?;
        // Toolbox may give a hyphen a column of its own.
        for cell in cells.iter_mut().filter(|cell| cell.len() > 1) {
            cell.retain(|piece| *piece != "-");
        }
        Some(cells)
    }

    fn by_tabs<'a>(&self, tier: &'a str) -> Option<Cells<'a>> {
        let cell = |cell: &'a str| Vec::from_iter(Some(cell.trim()).filter(|it| !it.is_empty()));
        let cells = Vec::from_iter(tier.split('\t').map(cell));
        let is_padded = self.text.value.contains("\t\t") || tier.contains('\n');
        (tier.contains('\t') && !is_padded && cells.len() == self.words.len() && self.fits(&cells))
            .then_some(cells)
    }

    fn by_columns<'a>(&self, tier: &'a Field) -> Option<Cells<'a>> {
        let lines = [&self.text.value, &tier.value];
        if !lines.iter().any(|it| it.contains("  "))
            || lines.iter().any(|it| it.contains(['\n', '\t']))
        {
            return None;
        }
        // Columns start after the marker, or at the margin where a person has typed them.
        let margins = [[0, 0], [self.text.marker.len(), tier.marker.len()]];
        let ways = margins.into_iter().flat_map(|margins| WIDTHS.map(|width| (margins, width)));
        let found = ways.filter_map(|([above, below], width)| {
            let words = columns(&self.text.value, above, width);
            let (starts, ends): (Vec<_>, Vec<_>) =
                words.map(|(start, end, _)| (start, end)).unzip();
            self.in_columns([&starts, &ends], columns(&tier.value, below, width))
        });
        found.min_by_key(|cells| self.misfits(cells))
    }

    /// How many cells begin with a suffix, or have other pieces than the morphemes above them.
    /// A wrong way of counting columns may fit by chance, but has more of those.
    fn misfits(&self, cells: &Cells<'_>) -> usize {
        let is_misfit = |(word, cell): &(usize, &Vec<&str>)| {
            cell.first().is_some_and(|piece| is_suffix(piece))
                || self.morphemes.is_some_and(|all| all[*word].len() != cell.len())
        };
        cells.iter().enumerate().filter(is_misfit).count()
    }

    fn in_columns<'a>(
        &self,
        [starts, ends]: [&[usize]; 2],
        pieces: impl Iterator<Item = (usize, usize, &'a str)>,
    ) -> Option<Cells<'a>> {
        let mut cells: Cells<'a> = vec![Vec::new(); starts.len()];
        let mut last_end = 0;
        for (start, end, piece) in pieces {
            let word = starts.partition_point(|&it| it <= start).checked_sub(1)?;
            let follows_on = match cells[word].last() {
                None => start == starts[word],
                Some(last) => {
                    // The stems of a compound have no hyphen between them.
                    let is_stem = match self.morphemes {
                        Some(morphemes) => cells[word].len() < morphemes[word].len(),
                        None => self.is_spelling && start < ends[word],
                    };
                    is_stem
                        || last.ends_with(JOINTS)
                        || piece.starts_with(JOINTS)
                        || start == last_end + 1
                }
            };
            if !follows_on || starts.get(word + 1).is_some_and(|&next| end >= next) {
                return None;
            }
            cells[word].push(piece);
            last_end = end;
        }
        // A tier that ends early may have lost a piece anywhere.
        let is_due = |&word: &usize| {
            is_word(self.words[word]) && self.morphemes.is_none_or(|all| !all[word].is_empty())
        };
        let ends_early = (0..cells.len()).rfind(is_due).is_some_and(|last| cells[last].is_empty());
        (!ends_early && self.fits(&cells)).then_some(cells)
    }

    fn by_counting<'a>(&self, tier: &'a str) -> Option<Cells<'a>> {
        let all = Vec::from_iter(tier.split_whitespace());
        if let Some(morphemes) = self.morphemes
            && morphemes.iter().map(Vec::len).sum::<usize>() == all.len()
        {
            let mut rest = all.iter().copied();
            let like = |cell: &Vec<&str>| rest.by_ref().take(cell.len()).collect();
            let cells: Cells<'a> = morphemes.iter().map(like).collect();
            let is_opened = |(own, above): (&Vec<&str>, &Vec<&str>)| {
                own.first().is_none_or(|it| !is_suffix(it)) || above[0].contains('-')
            };
            if cells.iter().zip(morphemes).all(is_opened) && self.fits(&cells) {
                return Some(cells);
            }
        }
        let is_punctuation = |piece: &str| !is_word(piece) && self.text.value.contains(piece);
        let bare = Vec::from_iter(all.iter().copied().filter(|piece| !is_punctuation(piece)));
        let joints: [&[char]; 3] = [&[], &['-'], &JOINTS];
        let for_all = joints.into_iter().map(|joints| Some(grouped(&all, joints)));
        let for_words = joints.into_iter().map(|joints| self.spread(grouped(&bare, joints)));
        let mut ways = for_all.chain(for_words).flatten();
        ways.find(|cells| {
            cells.len() == self.words.len() && self.fits(cells) && self.is_whole(cells)
        })
    }

    /// Gives the `cells` to the words, and none to the punctuation, if they are as many.
    fn spread<'a>(&self, cells: Cells<'a>) -> Option<Cells<'a>> {
        let mut cells = cells.into_iter();
        let next = |word: &&str| if is_word(word) { cells.next() } else { Some(Vec::new()) };
        let spread = self.words.iter().map(next).collect::<Option<_>>()?;
        cells.next().is_none().then_some(spread)
    }

    /// Punctuation under a word, or a gloss under punctuation, shows that the tier has slid.
    fn fits(&self, cells: &Cells<'_>) -> bool {
        self.words.iter().zip(cells).enumerate().all(|(at, (word, cell))| {
            let Some(piece) = cell.first() else { return true };
            if is_word(word) {
                return is_word(piece) || word.contains(piece) || !self.words.contains(piece);
            }
            let is_borne_out = self.morphemes.is_some_and(|all| all[at] == [*word]);
            !is_word(piece) || is_borne_out || piece.to_lowercase().starts_with("pun")
        })
    }

    /// So does an affix that stands for a whole word.
    fn is_whole(&self, cells: &Cells<'_>) -> bool {
        self.words.iter().zip(cells).all(|(word, cell)| {
            let [piece] = cell[..] else { return true };
            let is_clitic = self.is_spelling && piece.starts_with('=') && is_word(piece);
            let is_prefix = piece.strip_suffix('-').is_some_and(is_morpheme);
            !(is_suffix(piece) || is_prefix || is_clitic)
                || word.contains(JOINTS)
                || word.to_lowercase().contains(piece.trim_matches(JOINTS))
        })
    }
}

fn is_suffix(piece: &str) -> bool {
    piece.strip_prefix('-').is_some_and(is_morpheme)
}

fn is_morpheme(text: &str) -> bool {
    is_word(text) && !text.contains('-')
}

/// Each piece of a line, after the columns in which it starts and ends.
fn columns(
    line: &str,
    margin: usize,
    width: fn(&str) -> usize,
) -> impl Iterator<Item = (usize, usize, &str)> {
    let mut next = margin;
    line.split(char::is_whitespace).filter_map(move |piece| {
        let (start, end) = (next, next + width(piece));
        next = end + 1;
        (!piece.is_empty()).then_some((start, end, piece))
    })
}
