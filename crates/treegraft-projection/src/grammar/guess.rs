//! Guesses what each function word is.
//!
//! A word with a steady counterpart in the source is what that is. One without is judged by what it
//! leans on: after a noun it marks case, and beside a verb it is an auxiliary.

use std::collections::BTreeMap;

use treegraft_syntax::hints::Role;
use treegraft_syntax::tokenize::is_unspaced;

use super::function_words::{FunctionWord, Reason, Sense};
use super::leaning::Leaning;
use super::usage::{Hosts, LEFT, RIGHT, Usage, Usages};

/// The least share of a word's uses that must link to one kind of word, if its head is on the
/// left and on the right. Words after their heads pick up more stray links.
const STEADY: [f32; 2] = [0.25, 0.15];
/// A further role needs this share of the links of the first.
const FURTHER_ROLE: f32 = 0.35;
/// A word that has a case marker after it this often is no marker itself.
const MARKED: f32 = 0.55;
/// A word that has a number on one side this often is no adposition.
const COUNTED: f32 = 0.6;
/// A word that opens clauses this many times as often as others belongs to no neighbour.
const OPENS_CLAUSES: f32 = 2.5;
/// A language that is this head-final has postpositions, and any other prepositions.
pub const POSTPOSITIONS: f32 = 0.4;
/// An adposition that also marks clauses stays one if it has this many nouns for each clause.
const NOUNS_PER_CLAUSE: f32 = 0.5;
/// A word is a subject if this share of the predicates after it have none in the source.
const DROPPED: f32 = 0.2;
/// An article says this many times as much of its noun's determiner as of its relation.
const ARTICLE: f32 = 1.5;
/// A light verb has this share of its hosts right beside it, and they translate verbs less often
/// than the second.
const LIGHT_ADJACENT: f32 = 0.25;
const LIGHT_VERBAL: f32 = 0.75;

type Guess = (Vec<Role>, Reason);

/// What the word of this `rank` seems to be. It has no senses if nothing shows.
pub fn guess(
    rank: usize,
    usages: &Usages,
    leanings: &[Leaning],
    head_finality: f32,
) -> FunctionWord {
    let (form, usage) = &usages.words[rank];
    let Leaning { before, is_two_sided } = leanings[rank];
    let side = leanings[rank].side();
    let count = usage.count as u32;
    let share = if is_two_sided { 0.5 } else { 1.0 };
    let is_stray = |(roles, _): &Guess| roles[0].tag == "ADP" && is_article(usage, side, usages);
    let (roles, reason) = by_markers(rank, usages, leanings)
        .or_else(|| by_links(usage, side, share).filter(|guess| !is_stray(guess)))
        .or_else(|| by_hosts(form, usage, side, usages, head_finality))
        .unwrap_or_default();
    let is_adposition = roles.first().is_some_and(|role| role.tag == "ADP");
    if is_adposition && let Some(counted) = counted_uses(usage) {
        let senses = vec![Sense { role: Role::new("NOUN", None), before }];
        return FunctionWord { senses, count, reason: Reason::Numbers(counted) };
    }
    let mut senses: Vec<_> = roles.into_iter().map(|role| Sense { role, before }).collect();
    if is_two_sided && let Some((roles, _)) = by_links(usage, 1 - side, share) {
        for role in roles {
            match senses.iter_mut().find(|sense| sense.role == role) {
                Some(sense) => sense.before = 0.5,
                None => senses.push(Sense { role, before: 1.0 - before }),
            }
        }
    }
    FunctionWord { senses, count, reason }
}

/// How often a word stands beside a number, if it mostly does. Many languages say "the year 2016"
/// where English says "in 2016", so their noun links to the preposition. What has numbers on both
/// sides joins them, as `to` does.
fn counted_uses(usage: &Usage) -> Option<u32> {
    let is_counted = |side: usize| usage.numbers[side] > COUNTED * usage.count;
    let counted = usage.numbers[LEFT].max(usage.numbers[RIGHT]);
    (is_counted(LEFT) != is_counted(RIGHT)).then_some(counted as u32)
}

/// What stands between a noun and its case marker is part of the noun phrase, as a title is.
fn by_markers(rank: usize, usages: &Usages, leanings: &[Leaning]) -> Option<Guess> {
    let follows_nouns = |rank: usize| {
        let Hosts { nouns, all, .. } = usages.words[rank].1.hosts[LEFT];
        leanings[rank].side() == LEFT && nouns > all / 2.0
    };
    let usage = &usages.words[rank].1;
    let markers = usage.followers.iter().filter(|&(&follower, _)| follows_nouns(follower));
    let marked: u32 = markers.map(|(_, count)| count).sum();
    let is_noun = follows_nouns(rank) && marked as f32 > MARKED * usage.count;
    is_noun.then(|| (vec![Role::new("NOUN", None)], Reason::Marked(marked)))
}

/// The roles of the source words that a word links to, in the `share` of its uses that lean to `side`.
fn by_links(usage: &Usage, side: usize, share: f32) -> Option<Guess> {
    let mut masses = BTreeMap::<Role, f32>::new();
    for ((tag, relation), links) in &usage.links {
        let role = match (tag.as_str(), relation.as_str()) {
            ("PUNCT", _) | (_, "compound") => continue,
            ("ADP", _) | ("PART", "case") => Role::new("ADP", Some("case")),
            ("SCONJ", _) | ("PART", "mark") => Role::new("SCONJ", Some("mark")),
            ("AUX", _) => Role::new("AUX", Some("aux")),
            ("CCONJ", _) => Role::new("CCONJ", Some("cc")),
            ("DET", _) => Role::new("DET", Some("det")),
            ("PART", _) => Role::new("ADV", Some("advmod")),
            (tag, _) => Role::new(tag, None),
        };
        // Only a role with a relation has a head, which must be on the side that this word leans to.
        let mass = match role.relation {
            Some(_) => links.for_side(side),
            None => links.total(),
        };
        *masses.entry(role).or_default() += mass;
    }
    let (case, mark) = (Role::new("ADP", Some("case")), Role::new("SCONJ", Some("mark")));
    if let (Some(&nouns), Some(&clauses)) = (masses.get(&case), masses.get(&mark))
        && nouns > NOUNS_PER_CLAUSE * clauses
    {
        masses.remove(&mark);
        masses.insert(case, nouns + clauses);
    }
    let mut ranked: Vec<_> = masses.into_iter().collect();
    ranked.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    let most = ranked.first()?.1;
    ranked.retain(|&(_, mass)| mass >= FURTHER_ROLE * most);
    let roles = ranked.into_iter().map(|(role, _)| role).collect();
    (most >= STEADY[side] * share * usage.count).then_some((roles, Reason::Links(most as u32)))
}

/// An article goes with the source's determiners, and says little of its noun's relation. Its links
/// cannot show that: the aligner is as ready to link it to prepositions.
fn is_article(usage: &Usage, side: usize, usages: &Usages) -> bool {
    let (own, usual) = (usage.hosts[side], usages.hosts);
    let determined = own.determined / own.nouns - usual.determined / usual.nouns;
    let obliques = own.obliques / own.nouns - usual.obliques / usual.nouns;
    own.nouns > own.all / 2.0 && determined > ARTICLE * obliques.abs()
}

fn by_hosts(
    form: &str,
    usage: &Usage,
    side: usize,
    usages: &Usages,
    head_finality: f32,
) -> Option<Guess> {
    let Hosts { all, nouns, obliques, predicates, subjectless, verbs, verbal, .. } =
        usage.hosts[side];
    let opens_clauses = usage.boundaries[LEFT] > OPENS_CLAUSES * usages.boundary_rate * usage.count;
    if nouns > all / 2.0 && !opens_clauses {
        let role = if is_article(usage, side, usages) || side == RIGHT && obliques <= nouns / 2.0 {
            Role::new("DET", Some("det"))
        } else if (side == LEFT) == (head_finality > POSTPOSITIONS) {
            Role::new("ADP", Some("case"))
        } else {
            return None;
        };
        return Some((vec![role], Reason::Nouns(nouns as u32)));
    }
    if predicates <= nouns {
        return None;
    }
    // A source such as Spanish leaves out the pronoun that this word would link to.
    if side == RIGHT && subjectless > DROPPED * predicates {
        return Some((vec![Role::new("PRON", None)], Reason::Verbs(subjectless as u32)));
    }
    // Where no spaces part words, what follows a stem is its ending and no verb of its own.
    let may_be_verb = side == LEFT && !form.starts_with(is_unspaced);
    let role = match may_be_verb && verbs > LIGHT_ADJACENT * all && verbal < LIGHT_VERBAL * verbs {
        true => Role::new("VERB", None),
        false => Role::new("AUX", Some("aux")),
    };
    Some((vec![role], Reason::Verbs(predicates as u32)))
}
