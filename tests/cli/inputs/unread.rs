//! Formats that are not read are refused with what shows them, and never taken for plain text.

use super::*;

#[test]
fn each_is_refused() {
    let scratch = reading("--model", "");
    for (content, sign) in [
        (&b"PAR1\x15\x04\x15\0\x12 a cat"[..], "binary"),
        (b"{'en': 'a cat', 'fr': 'un chat'}\n", "{'en'"),
        (b"- en: yes, a cat\n  fr: oui, un chat\n", "- en:"),
        (b"| en | fr |\n|---|---|\n| yes, a cat | oui, un chat |\n", "|---|"),
        (b"%PDF-1.7\n1 0 obj\n", "PDF"),
        (b"{\\rtf1\\ansi a cat}", "rtf1"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0\0", "binary"),
        (b"%% word tag\n#BOS 1\nKatze\tNN\t--\tSB\t500\n#EOS 1\n", "#BOS"),
        (b"<?xml version=\"1.0\"?>\n<corpus><s><graph><terminals>\n", "<corpus>"),
        (b"<!DOCTYPE html>\n<html><body>a cat</body></html>\n", "<html>"),
        (b"<book>\n<verse>a cat</verse>\n</book>\n", "<book>"),
        (b"1\n00:00:01,000 --> 00:00:02,000\na cat\n", " --> "),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", "git-lfs"),
    ] {
        scratch.write("file", content);
        for command in [
            "add --bitext file",
            "add --source source --target file",
            "parse file --model model",
            "eval file source",
            "train tagger file -o made",
        ] {
            assert_says(&scratch.refused(command), &["file:1:", sign, "does not read"]);
        }
    }
}

#[test]
fn text_that_starts_like_another_format_is_text() {
    for first in
        ["<i>Le chat</i>", "[\"Le chat\"] dort", "{Le chat}", "# 1 chat", "[Musique]", "PAR1 chat"]
    {
        let scratch = corpus_with("file", format!("{first}\nelle part\n<i>une idée</i>\n"));
        scratch.ok("add --source source --target file --strict");
    }
}
