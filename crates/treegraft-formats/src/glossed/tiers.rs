//! Which tier of a file holds what: by its usual name, or as `--tiers` says.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use crate::guess::{Tag, Wanted};

const USUAL_NAMES: &str = include_str!("../../rules/tiers.txt");

/// What a tier holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Id,
    Document,
    Words,
    Text,
    Morphemes,
    Gloss,
    WordGloss,
    Pos,
    MorphemePos,
    Lemma,
    Translation,
    Speaker,
    Start,
    End,
}

const ROLES: [(Role, &str); 14] = [
    (Role::Id, "id"),
    (Role::Document, "document"),
    (Role::Words, "words"),
    (Role::Text, "text"),
    (Role::Morphemes, "morphemes"),
    (Role::Gloss, "gloss"),
    (Role::WordGloss, "word-gloss"),
    (Role::Pos, "pos"),
    (Role::MorphemePos, "morpheme-pos"),
    (Role::Lemma, "lemma"),
    (Role::Translation, "translation"),
    (Role::Speaker, "speaker"),
    (Role::Start, "start"),
    (Role::End, "end"),
];

impl Role {
    fn named(name: &str) -> Option<Self> {
        let is_it = |own: &str| own == name || name.strip_suffix("es") == Some(own);
        ROLES.iter().find(|(_, own)| is_it(own)).map(|(role, _)| *role)
    }

    fn name(self) -> &'static str {
        ROLES[self as usize].1
    }

    fn is_vernacular(self) -> bool {
        matches!(self, Self::Words | Self::Text | Self::Morphemes | Self::Lemma)
    }
}

/// The tiers that the user has named, as in `text=orth,gloss=gn`. An empty name stands for none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tiers(Vec<(Role, String)>);

impl FromStr for Tiers {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let entry = |entry: &str| {
            let (role, name) = entry.split_once('=')?;
            Some((Role::named(role.trim())?, name.trim().trim_start_matches('\\').to_owned()))
        };
        text.split(',').map(entry).collect::<Option<_>>().map(Self).ok_or_else(|| {
            let roles = ROLES.map(|(_, name)| name).join(", ");
            format!("expected ROLE=TIER, as in text=orth,gloss=gn; the roles are {roles}")
        })
    }
}

impl fmt::Display for Tiers {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.0.iter().map(|(role, name)| format!("{}={name}", role.name()));
        out.write_str(&Vec::from_iter(entries).join(","))
    }
}

/// A tier of a file, and what it seems to hold.
#[derive(Clone, Debug, PartialEq)]
pub struct Tier {
    pub name: String,
    pub role: Option<Role>,
    pub language: Option<String>,
    pub rank: Rank,
}

/// How good a claim a tier has to its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Named,
    Usual,
    Fallback,
}

impl Tier {
    /// What the usual names say of a tier.
    pub fn usual(name: &str) -> Self {
        let plain = name.split('@').next().unwrap_or(name).to_lowercase();
        let mut parts = Vec::from_iter(plain.split(|c: char| !c.is_alphanumeric()));
        parts.retain(|part| !part.is_empty());
        // FLEx's tiers in ELAN start with a letter for the speaker.
        if parts.len() > 2 && parts[0].len() == 1 {
            parts.remove(0);
        }
        let found = (1..=parts.len().min(4)).rev().find_map(|length| {
            let (start, rest) = parts.split_at(length);
            let (role, rank, own) = usual_name(&start.join("-"))?;
            let is_flex = ["txt", "gls", "lit", "pos", "msa", "cf", "segnum"]
                .contains(start.get(1).unwrap_or(&""));
            let language = match rest {
                [] => own.map(String::from),
                _ if is_flex => Some(rest.join("-")),
                [code] if *code != "id" && Tag::of(code).is_major() => Some((*code).into()),
                // A speaker's initials or number.
                [mark] if *mark != "id" && mark.len() <= 2 && start[0].len() > 1 => None,
                _ => return None,
            };
            Some((Some(role), rank, language))
        });
        let (role, rank, language) = found.unwrap_or((None, Rank::Fallback, None));
        Self { name: name.into(), role, language, rank }
    }

    fn is_called(&self, name: &str) -> bool {
        let without_speaker = self.name.split('@').next().unwrap_or_default();
        self.name.eq_ignore_ascii_case(name) || without_speaker.eq_ignore_ascii_case(name)
    }

    fn is_in(&self, language: &str) -> bool {
        self.language.as_ref().is_some_and(|own| Tag::of(own).has_language_of(&Tag::of(language)))
    }
}

fn usual_name(name: &str) -> Option<(Role, Rank, Option<&'static str>)> {
    USUAL_NAMES.lines().find_map(|line| {
        let mut entries = line.split_whitespace();
        let role = Role::named(entries.next()?)?;
        let mut rank = Rank::Usual;
        entries.find_map(|entry| {
            if entry == "|" {
                rank = Rank::Fallback;
            }
            let (own, language) =
                entry.split_once(':').map_or((entry, None), |(a, b)| (a, Some(b)));
            (own == name).then_some((role, rank, language))
        })
    })
}

/// The tier that was taken for each role.
#[derive(Clone, Debug, Default)]
pub struct Chosen {
    pub roles: BTreeMap<Role, Tier>,
    /// The translations that are kept, but not projected from.
    pub other_translations: Vec<Tier>,
}

impl Chosen {
    pub fn name(&self, role: Role) -> Option<&str> {
        self.roles.get(&role).map(|tier| tier.name.as_str())
    }
}

/// Chooses among the tiers of a file, or of each of its texts or speakers in turn.
pub struct Chooser<'a> {
    named: &'a Tiers,
    wanted: &'a Wanted,
    /// Every tier so far, and the role that it was taken for.
    seen: Vec<(Tier, Option<Role>)>,
}

impl<'a> Chooser<'a> {
    pub fn new(named: &'a Tiers, wanted: &'a Wanted) -> Self {
        Self { named, wanted, seen: Vec::new() }
    }

    /// Makes a tier known, with the role that the user gives it in place of its usual one.
    pub fn meet(&mut self, mut tier: Tier) -> Tier {
        if let Some((role, _)) = self.named.0.iter().find(|(_, name)| tier.is_called(name)) {
            (tier.role, tier.rank) = (Some(*role), Rank::Named);
        }
        if self.named.0.iter().any(|(role, name)| name.is_empty() && tier.role == Some(*role)) {
            tier.role = None;
        }
        if self.seen.iter().all(|(seen, _)| seen.name != tier.name) {
            self.seen.push((tier.clone(), None));
        }
        tier
    }

    /// The same for tiers of which only the names are known, and then [`Self::choose`].
    pub fn choose_named<'b>(
        &mut self,
        names: impl IntoIterator<Item = &'b String>,
    ) -> Result<Chosen, String> {
        let tiers = Vec::from_iter(names.into_iter().map(|name| self.meet(Tier::usual(name))));
        self.choose(&tiers)
    }

    /// Gives each role one of these `tiers`, or says which ones it could have.
    pub fn choose(&mut self, tiers: &[Tier]) -> Result<Chosen, String> {
        let mut chosen = Chosen::default();
        for (role, _) in ROLES {
            let Some(tier) = self.choose_one(role, tiers, &chosen)? else { continue };
            chosen.roles.insert(role, tier.clone());
            let seen = self.seen.iter_mut().filter(|(seen, _)| seen.name == tier.name);
            seen.for_each(|(_, taken)| *taken = Some(role));
        }
        let is_other = |tier: &&Tier| {
            tier.role == Some(Role::Translation)
                && chosen.name(Role::Translation) != Some(&tier.name)
        };
        chosen.other_translations = tiers.iter().filter(is_other).cloned().collect();
        Ok(chosen)
    }

    fn choose_one<'b>(
        &self,
        role: Role,
        tiers: &'b [Tier],
        so_far: &Chosen,
    ) -> Result<Option<&'b Tier>, String> {
        let source = self.wanted.source.as_ref().map_or("en", |it| it.as_str());
        let mut rivals = Vec::from_iter(tiers.iter().filter(|tier| tier.role == Some(role)));
        let Some(best) = rivals.iter().map(|tier| tier.rank).min() else { return Ok(None) };
        // Beside a source in another language, `\gn` has as good a claim as `\ge`.
        let is_open = best == Rank::Usual
            && matches!(role, Role::Gloss | Role::Translation)
            && !Tag::of(source).is_english()
            && !rivals.iter().any(|tier| tier.is_in(source));
        rivals.retain(|tier| tier.rank == best || is_open);
        let words = so_far.roles.get(&Role::Words).and_then(|tier| tier.language.as_deref());
        let target = self.wanted.target.as_ref().map(|it| it.as_str());
        let language = if role.is_vernacular() { words.or(target) } else { Some(source) };
        let is_exact = |tier: &Tier| language.is_some() && tier.language.as_deref() == language;
        let fits = |tier: &Tier| language.is_some_and(|language| tier.is_in(language));
        if rivals.iter().all(|tier| tier.language.is_some()) {
            for test in [&is_exact as &dyn Fn(&Tier) -> bool, &fits] {
                if rivals.iter().any(|tier| test(tier)) {
                    rivals.retain(|tier| test(tier));
                }
            }
        }
        match rivals[..] {
            [only] => Ok(Some(only)),
            // Any of a text's titles will do.
            [first, ..] if role == Role::Document => Ok(Some(first)),
            _ => Err(rivalry(role, &rivals)),
        }
    }

    /// Refuses a file in which a named tier, or all that is needed, was not found.
    pub fn check(&self) -> Result<(), String> {
        let has = |role| self.seen.iter().any(|(_, taken)| *taken == Some(role));
        let is_absent = |name: &str| self.seen.iter().all(|(tier, _)| !tier.is_called(name));
        let unknown = self.named.0.iter().find(|(_, name)| !name.is_empty() && is_absent(name));
        let cause = if let Some((_, name)) = unknown {
            format!("--tiers names `{name}`, but no such tier holds anything")
        } else if ![Role::Text, Role::Words, Role::Morphemes].into_iter().any(has) {
            "found no tier with the text; name it with --tiers text=TIER".into()
        } else if ![Role::Gloss, Role::WordGloss, Role::Translation].into_iter().any(has)
            && self.seen.iter().any(|(tier, _)| tier.role.is_none())
        {
            "found no glosses or translation; name them with --tiers gloss=TIER,translation=TIER"
                .into()
        } else {
            return Ok(());
        };
        Err(format!("{cause}. The tiers are {}", listing(self.seen.iter().map(|(tier, _)| tier))))
    }

    /// What was taken for what.
    pub fn note(&self) -> String {
        let taken = ROLES.iter().filter_map(|(role, name)| {
            let tiers = self.seen.iter().filter(|(_, taken)| *taken == Some(*role));
            let tiers = listing(tiers.map(|(tier, _)| tier));
            (!tiers.is_empty()).then(|| format!("{tiers} as the {name}"))
        });
        let mut note = format!("took {}", Vec::from_iter(taken).join(", "));
        let left = |is_kept: bool| {
            let left = self.seen.iter().filter(|(_, taken)| taken.is_none()).map(|(tier, _)| tier);
            listing(left.filter(|tier| (tier.role == Some(Role::Translation)) == is_kept))
        };
        for (what, tiers) in
            [("kept as further translations", left(true)), ("not read", left(false))]
        {
            if !tiers.is_empty() {
                note += &format!("; {what}: {tiers}");
            }
        }
        note + "; --tiers chooses otherwise"
    }
}

/// The refusal of a file in which several tiers could have one role.
pub fn rivalry(role: Role, rivals: &[&Tier]) -> String {
    let (role, tiers) = (role.name(), listing(rivals.iter().copied()));
    format!("the {role} could be in any of the tiers {tiers}; choose with --tiers {role}=TIER")
}

fn listing<'a>(tiers: impl Iterator<Item = &'a Tier>) -> String {
    Vec::from_iter(tiers.take(60).map(|tier| format!("`{}`", tier.name))).join(", ")
}
