//! Which settings go with which command.

use super::Setting;
use super::table::GROUPS;

/// What a [`Job`](crate::Job) is given to. Each takes the flags of the command of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// Adding a corpus.
    Add,
    /// Adding a corpus and aligning it.
    Align,
    /// The main job, which takes every setting.
    Run,
    /// A sweep, whose axes give all but the files.
    Sweep,
}

/// What the settings of a group are about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Run,
    Inputs,
    Annotators,
    Alignment,
    Encoder,
    Length,
    Method,
}

/// Settings that stand together in help.
pub struct Group {
    /// Their heading, unless they come before the first.
    pub heading: Option<&'static str>,
    /// The settings.
    pub settings: &'static [Setting],
    pub(super) part: Part,
}

impl Group {
    pub(super) const fn new(
        heading: Option<&'static str>,
        part: Part,
        settings: &'static [Setting],
    ) -> Self {
        Self { heading, settings, part }
    }
}

impl Task {
    /// The settings that it takes, under their headings.
    pub fn groups(self) -> impl Iterator<Item = &'static Group> {
        GROUPS.iter().filter(move |group| match group.part {
            Part::Inputs => true,
            Part::Annotators | Part::Length => self != Self::Sweep,
            Part::Alignment | Part::Encoder => matches!(self, Self::Align | Self::Run),
            Part::Run | Part::Method => self == Self::Run,
        })
    }

    /// The settings that it takes.
    pub fn settings(self) -> impl Iterator<Item = &'static Setting> {
        self.groups().flat_map(|group| group.settings)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Align => "align",
            Self::Run => "run",
            Self::Sweep => "sweep",
        }
    }
}
