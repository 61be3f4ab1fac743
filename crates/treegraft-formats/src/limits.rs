//! How much an input may hold. Each limit is far above real data; docs/limits.md lists them.

/// One mebibyte.
pub const MIB: usize = 1 << 20;

/// The longest line, in bytes.
pub const LINE_BYTES: usize = MIB;

/// The most bytes in one tree, CoNLL-U sentence, table row, JSON record or unit of XML.
pub const RECORD_BYTES: usize = 4 * MIB;

/// The most blank lines in a row: twice what a spreadsheet can hold.
pub const BLANK_LINES: usize = 1 << 21;

/// The deepest nesting of brackets. A binary tree over 1,000 words stays well inside it.
pub const NESTING: usize = 2500;

/// The most words in a sentence that `parse` is given. More is a document, not a sentence.
pub const SENTENCE_WORDS: usize = 10_000;

/// The most bytes of one Bible, with its markup. Its text is held in memory.
pub const BIBLE_BYTES: usize = 512 * MIB;

/// The most bytes that a dictionary's entries take in memory: about a million of them.
pub const DICTIONARY_BYTES: usize = 128 * MIB;

/// An archive may always unpack to this many bytes.
pub const UNPACKED_BYTES: usize = 64 * MIB;

/// Past [`UNPACKED_BYTES`], it may unpack to this many times its size. Text reaches about 20.
pub const UNPACKED_RATIO: usize = 500;

/// The most columns of a table, or keys of JSON records: as many as a spreadsheet has.
pub const COLUMNS: usize = 16_384;

/// The most files in an archive.
pub const MEMBERS: usize = 100_000;

/// The most bytes in memory of an archive from a pipe, an archive's books or a workbook's text.
pub const HELD_BYTES: usize = 256 * MIB;

/// The most bytes of a glossed file's tiers, which are held in memory.
pub const GLOSSED_BYTES: usize = 256 * MIB;

/// The most tiers of a glossed file.
pub const TIERS: usize = 1000;

/// The cause given for a `record` (a tree, a sentence) of more than [`RECORD_BYTES`].
pub(super) fn oversized(record: &str) -> String {
    format!("the {record} here is over the limit of {} MiB", RECORD_BYTES / MIB)
}
