//! Names the formats that are not read, so that none of them is taken for plain text.

use super::BARS;
use super::yaml::Outline;

const AS_TEXT: &str = "save it as plain text, one sentence a line";
const AS_TABLE: &str = "write it as CSV or JSON Lines";
const AS_SHEET: &str = "save it as .xlsx, .ods or CSV";
const AS_TREES: &str = "convert it to bracketed trees or CoNLL-U";
const AS_LINKS: &str = "write one line of links a pair, as in 0-0 1-2";
const UNPACK: &str = "unpack it first";

/// How a file starts, what that makes it, and what to do with it.
const MAGIC: &[(&[u8], &str, &str)] = &[
    (b"PAR1\x15", "a Parquet file", AS_TABLE),
    (b"ARROW1\0", "an Arrow or Feather file", AS_TABLE),
    (b"\xFF\xFF\xFF\xFF", "an Arrow stream", AS_TABLE),
    (b"Obj\x01", "an Avro file", AS_TABLE),
    (b"\x89HDF", "an HDF5 file", AS_TABLE),
    (b"\x93NUMPY", "a NumPy array", AS_TABLE),
    (b"\x80\x02", "a Python pickle", AS_TABLE),
    (b"\x80\x03", "a Python pickle", AS_TABLE),
    (b"\x80\x04", "a Python pickle", AS_TABLE),
    (b"\x80\x05", "a Python pickle", AS_TABLE),
    (b"%PDF-", "a PDF document", AS_TEXT),
    (b"%!PS", "a PostScript document", AS_TEXT),
    (b"{\\rtf", "an RTF document", AS_TEXT),
    (b"\xD0\xCF\x11\xE0", "an old or locked Word or Excel file", "save it as text, CSV or .xlsx"),
    (b"\xDE\x12\x04\x95", "a compiled gettext (.mo) file", "give the .po file"),
    (b"\x95\x04\x12\xDE", "a compiled gettext (.mo) file", "give the .po file"),
    (b"7z\xBC\xAF", "a 7z archive", UNPACK),
    (b"Rar!\x1A", "a RAR archive", UNPACK),
    (b"\x04\x22\x4D\x18", "an LZ4 archive", UNPACK),
    (b"\x1F\x9D", "a .Z archive", UNPACK),
    (b"\x89PNG", "a PNG image", AS_TEXT),
    (b"\xFF\xD8\xFF", "a JPEG image", AS_TEXT),
    (b"SQLite format 3\0", "an SQLite database", "--db takes a project"),
];

/// A member that gives away a zip archive as a document.
const PACKAGES: &[(&str, &str, &str)] = &[
    ("word/document.xml", "a Word document", AS_TEXT),
    ("ppt/presentation.xml", "a PowerPoint presentation", AS_TEXT),
    ("xl/workbook.bin", "a binary Excel workbook (.xlsb)", AS_SHEET),
    ("Index/Document.iwa", "a Numbers or Pages document", "export it as .xlsx or plain text"),
    ("META-INF/container.xml", "an EPUB book", AS_TEXT),
    ("content.xml", "an OpenDocument text or presentation", AS_TEXT),
];

/// How one of a text file's first lines starts.
const FIRST_LINES: &[(&str, &str, &str)] = &[
    ("#BOS ", "the Negra export format", AS_TREES),
    ("#FORMAT ", "the Negra export format", AS_TREES),
    ("#BOT ORIGIN", "the Negra export format", AS_TREES),
    ("(<T ", "a CCGbank derivation", AS_TREES),
    ("# ::snt ", "AMR", AS_TREES),
    ("#begin document ", "the CoNLL-2012 format", AS_TREES),
    ("-DOCSTART-", "the CoNLL-2003 format", AS_TREES),
    ("#FORMAT=WebAnno", "WebAnno TSV", AS_TREES),
    ("SENT: 0", "the RWTH format of links", AS_LINKS),
    ("WEBVTT", "WebVTT subtitles", AS_TEXT),
    ("[Script Info]", "SubStation subtitles", AS_TEXT),
    ("@Begin", "a CHAT transcript", AS_TEXT),
    ("File type = \"ooTextFile", "a Praat TextGrid", AS_TEXT),
    ("\\_sh v", "a Toolbox file", AS_TABLE),
    ("%YAML ", "YAML", AS_TABLE),
    ("\\documentclass", "LaTeX", AS_TEXT),
    ("version https://git-lfs.", "a Git LFS pointer", "`git lfs pull` fetches the file itself"),
];

/// The outermost element of an XML or SGML document.
const ROOTS: &[(&str, &str, &str)] = &[
    ("html", "an HTML page", AS_TEXT),
    ("TEI", "TEI XML", AS_TEXT),
    ("cesDoc", "CES XML", AS_TEXT),
    ("cesAlign", "an XCES alignment", "take the corpus in its Moses or TMX form"),
    ("osis", "an OSIS Bible", AS_TEXT),
    ("usx", "a USX Bible", AS_TEXT),
    ("usfx", "a USFX Bible", AS_TEXT),
    ("XMLBIBLE", "a Zefania Bible", AS_TEXT),
    ("srcset", "a test set in SGML", AS_TEXT),
    ("refset", "a test set in SGML", AS_TEXT),
    ("tstset", "a test set in SGML", AS_TEXT),
    ("mteval", "a test set in XML", AS_TEXT),
    ("ANNOTATION_DOCUMENT", "an ELAN file", "export it as tab-delimited text"),
    ("alpino_ds", "Alpino XML", AS_TREES),
    ("martif", "a TBX termbase", AS_TABLE),
    ("Workbook", "an Excel 2003 XML workbook", AS_SHEET),
    ("office:document", "a flat OpenDocument file", AS_SHEET),
];

fn refusal(name: &str, advice: &str) -> String {
    format!("this is {name}, which treegraft does not read; {advice}")
}

/// Why a file that starts with these bytes is refused, if it is.
pub fn unread_binary(start: &[u8]) -> Option<String> {
    let (_, name, advice) = MAGIC.iter().find(|(magic, ..)| start.starts_with(magic))?;
    Some(refusal(name, advice))
}

/// Why a zip archive with these members is refused, if it is.
pub fn unread_package(members: &[&str]) -> Option<String> {
    let (_, name, advice) = PACKAGES.iter().find(|(member, ..)| members.contains(member))?;
    Some(refusal(name, advice))
}

/// Why a text that starts with `head` is refused, if it is. `lines` are its first filled ones.
pub fn unread_lines(head: &str, lines: &[&str]) -> Option<String> {
    if lines.get(1).is_some_and(|line| is_time_range(line)) && lines[0].parse::<u32>().is_ok() {
        return Some(refusal("SubRip (.srt) subtitles", AS_TEXT));
    }
    if super::most(lines, |line| {
        line.trim_start_matches('[').starts_with("{'") && line.contains("': ")
    }) {
        return Some(refusal("Python's notation for dictionaries", AS_TABLE));
    }
    if is_markdown_table(lines) {
        return Some(refusal("a Markdown table", AS_TABLE));
    }
    if Outline::of(head).is_some_and(|outline| outline.is_nested()) {
        return Some(refusal("YAML", AS_TABLE));
    }
    let starts_a_line = |start: &str| lines.iter().any(|line| line.starts_with(start));
    let (_, name, advice) = FIRST_LINES.iter().find(|(start, ..)| starts_a_line(start))?;
    Some(refusal(name, advice))
}

/// Why a text that would do as one side is refused as a table, if it is.
pub fn unread_table(head: &str) -> Option<String> {
    Outline::of(head)?.is_flat().then(|| refusal("YAML", AS_TABLE))
}

/// A title may stand above the table, but a small table inside a text does not make it one.
fn is_markdown_table(lines: &[&str]) -> bool {
    let is_rule = |line: &&str| is_table_rule(line);
    lines.get(1).is_some_and(is_rule)
        || lines.iter().any(is_rule)
            && super::most(lines, |line| line.contains('|') && !line.contains(BARS))
}

/// The line under the header of a Markdown table, such as `|---|:--|`.
fn is_table_rule(line: &str) -> bool {
    let cells: Vec<&str> = line.trim_matches('|').split('|').map(str::trim).collect();
    let is_rule = |cell: &&str| cell.contains("--") && cell.trim_matches(['-', ':']).is_empty();
    cells.len() > 1 && cells.iter().all(is_rule)
}

fn is_time_range(line: &str) -> bool {
    line.starts_with(|first: char| first.is_ascii_digit()) && line.contains(" --> ")
}

/// Why a text whose first element is `root` is refused, if it is a document and not merely a
/// sentence that starts with a tag.
pub fn unread_document(head: &str, root: &str) -> Option<String> {
    if head.contains("<terminals") {
        return Some(refusal("TIGER-XML", AS_TREES));
    }
    if head.contains("<interlinear-text") {
        return Some(refusal("a FLEx text", AS_TABLE));
    }
    if let Some((_, name, advice)) = ROOTS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(root))
    {
        return Some(refusal(name, advice));
    }
    let head = head.trim_ascii();
    let is_declared = head.starts_with("<?xml") || head.starts_with("<!DOCTYPE");
    let end = format!("</{root}>");
    let first_line = head.lines().next().unwrap_or_default();
    let is_enclosed = head.ends_with(&end) && !first_line.contains(&end);
    let has_segments = head.contains("<seg id=");
    (is_declared || is_enclosed || has_segments)
        .then(|| refusal(&format!("XML of the kind <{root:.40}>"), AS_TEXT))
}
