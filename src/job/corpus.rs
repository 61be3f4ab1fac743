//! The settings that name a corpus, and say how to parse, tag and align it.

use super::choice::Choice;
use super::setting::Allowed::{Any, NotEmpty, OneOf, Whole};
use super::setting::Setting;
use treegraft_align::Symmetrization;

pub(super) const INPUTS: &[Setting] = &[
    Setting {
        name: "bitext",
        placeholder: "FILE",
        help: "Both sides as text: a table, `source ||| target`, JSON, TMX, XLIFF, gettext, or a zip of two files",
        allowed: Any,
        field: |job| &mut job.inputs.bitext,
    },
    Setting {
        name: "source",
        placeholder: "FILE",
        help: "The source side: bracketed trees, CoNLL-U, plain text or a Bible. Twice for both kinds of tree",
        allowed: Any,
        field: |job| &mut job.inputs.source,
    },
    Setting {
        name: "target",
        placeholder: "FILE",
        help: "The target side: plain text, one sentence a line, a Bible, or CoNLL-U for words with tags",
        allowed: Any,
        field: |job| &mut job.inputs.target,
    },
    Setting {
        name: "text",
        placeholder: "FILE",
        help: "Your own sentences, with no translation: one a line, or CoNLL-U whose words and ids are kept",
        allowed: Any,
        field: |job| &mut job.inputs.text,
    },
    Setting {
        name: "glossed",
        placeholder: "FILE",
        help: "Interlinear glossed text: FLEx, Toolbox, ELAN, CLDF, a sheet or CoNLL-U",
        allowed: Any,
        field: |job| &mut job.inputs.glossed,
    },
    Setting {
        name: "tiers",
        placeholder: "ROLE=TIER,...",
        help: "The tiers of --glossed that lack their usual names, as in text=orth,gloss=gn",
        allowed: Any,
        field: |job| &mut job.inputs.tiers,
    },
    Setting {
        name: "paragraphs",
        placeholder: "",
        help: "Split the running text of --text into sentences",
        allowed: Any,
        field: |job| &mut job.inputs.paragraphs,
    },
    Setting {
        name: "documents",
        placeholder: "",
        help: "--source and --target are running text, or folders matched by file name: pair their sentences",
        allowed: Any,
        field: |job| &mut job.inputs.documents,
    },
    Setting {
        name: "columns",
        placeholder: "S,T",
        help: "The columns of the source and the target in --bitext, counted from 1 [default: a guess]",
        allowed: Any,
        field: |job| &mut job.inputs.columns,
    },
    Setting {
        name: "links",
        placeholder: "FILE",
        help: "Word links, `source-target`. Implies --tokenized. Without it the built-in aligner runs",
        allowed: Any,
        field: |job| &mut job.inputs.links,
    },
    Setting {
        name: "links-base",
        placeholder: "0|1",
        help: "The number that --links gives the first word",
        allowed: Whole(0..=1),
        field: |job| &mut job.inputs.links_base,
    },
    Setting {
        name: "links-reversed",
        placeholder: "",
        help: "The links are `target-source`",
        allowed: Any,
        field: |job| &mut job.inputs.links_reversed,
    },
    Setting {
        name: "tokenized",
        placeholder: "",
        help: "Plain text is already split at spaces",
        allowed: Any,
        field: |job| &mut job.inputs.tokenized,
    },
    Setting {
        name: "keep-rows",
        placeholder: "",
        help: "Keep each row or verse one pair as it stands: never cut, and never paired anew",
        allowed: Any,
        field: |job| &mut job.inputs.keep_rows,
    },
    Setting {
        name: "encoding",
        placeholder: "NAME",
        help: "The encoding of files that are not UTF-8, such as windows-1252",
        allowed: Any,
        field: |job| &mut job.inputs.encoding,
    },
    Setting {
        name: "source-language",
        placeholder: "CODE",
        help: "The source's language, such as en. It chooses in --bitext, and names `# text_en` [default: en or und]",
        allowed: Any,
        field: |job| &mut job.inputs.source_language,
    },
    Setting {
        name: "target-language",
        placeholder: "CODE",
        help: "The target's language, such as hi. It chooses in --bitext, and the project remembers it",
        allowed: Any,
        field: |job| &mut job.inputs.target_language,
    },
    Setting {
        name: "corpus",
        placeholder: "NAME",
        help: "A name for the corpus [default: from the target file]",
        allowed: NotEmpty,
        field: |job| &mut job.inputs.corpus,
    },
    Setting {
        name: "strict",
        placeholder: "",
        help: "Fail if any pair would be skipped, or at any warning",
        allowed: Any,
        field: |job| &mut job.inputs.strict,
    },
    Setting {
        name: "as-is",
        placeholder: "",
        help: "Take input that would be refused or skipped as unsound; with no files, all of the project's",
        allowed: Any,
        field: |job| &mut job.inputs.as_is,
    },
];

pub(super) const ANNOTATORS: &[Setting] = &[
    Setting {
        name: "source-treebank",
        placeholder: "FILE|NAME",
        help: "Train the source parser on these trees, or download a UD treebank such as UD_English-EWT",
        allowed: Any,
        field: |job| &mut job.annotators.source_treebank,
    },
    Setting {
        name: "source-parser",
        placeholder: "MODEL",
        help: "Parse a plain-text source with this model",
        allowed: Any,
        field: |job| &mut job.annotators.source_parser,
    },
    Setting {
        name: "source-command",
        placeholder: "CMD",
        help: "Parse it with this shell command: tokenised lines in, brackets or CoNLL-U out",
        allowed: Any,
        field: |job| &mut job.annotators.source_command,
    },
    Setting {
        name: "source-timeout",
        placeholder: "SECONDS",
        help: "Give up on --source-command when one batch takes longer than this [default: 1800]",
        allowed: Any,
        field: |job| &mut job.annotators.source_timeout,
    },
    Setting {
        name: "tagger",
        placeholder: "MODEL",
        help: "Tag an untagged target with this model. Without it, tags are projected from the source",
        allowed: Any,
        field: |job| &mut job.annotators.tagger,
    },
];

pub(super) const ALIGNMENT: &[Setting] = &[
    Setting {
        name: "symmetrize",
        placeholder: "HOW",
        help: "How to combine the two directions. Links that were combined another way are made again",
        allowed: OneOf(Symmetrization::listing),
        field: |job| &mut job.alignment.symmetrize,
    },
    Setting {
        name: "realign",
        placeholder: "",
        help: "Train the aligner afresh on all corpora, and replace every link that did not come from a file",
        allowed: Any,
        field: |job| &mut job.alignment.realign,
    },
];
