//! What translators' tools put into XLIFF and gettext files.

use super::*;

fn unit(attributes: &str, source: &str, target: &str) -> String {
    format!("<trans-unit {attributes}><source>{source}</source>{target}</trans-unit>\n")
}

fn version_1(header: &str, body: &str) -> String {
    format!(
        "<xliff version='1.2'><file source-language='en' target-language='es'>\n\
         <header>{header}</header><body>\n{body}</body></file></xliff>"
    )
}

#[test]
fn drafts_deletions_and_untranslated_groups_of_xliff_1_are_left_out() {
    let tracked = "<target>El <mrk mtype='x-sdl-deleted'>gato</mrk>\
                   <mrk mtype='x-sdl-added'>perro</mrk> duerme.</target>";
    let body = [
        unit("", "The dog sleeps.", tracked),
        "<group translate='no'><group>".into(),
        unit("", "Leave this.", "<target>Deja esto.</target>"),
        unit("translate='yes'", "She sings.", "<target>Ella canta.</target>"),
        "</group></group>".into(),
        unit("", "The girl reads.", "<target state='needs-adaptation'>Un texto.</target>"),
        unit("", "It rains.", "<target state='needs-l10n'>Otro texto.</target>"),
        unit("", "He eats.", "<target state='needs-review-translation'>Él come.</target>"),
    ];
    assert_eq!(
        added(version_1("", &body.concat()), "").0,
        ["The dog sleeps.|El perro duerme.", "She sings.|Ella canta.", "He eats.|Él come."]
    );
}

#[test]
fn xliff_2_has_its_state_on_the_segment() {
    let file = r#"<xliff version="2.0" srcLang="en" trgLang="es"><file id="f"><skeleton href="a"/>
        <unit><segment state="initial"><source>The dog sleeps.</source><target>Vieja.</target></segment></unit>
        <group translate="no"><unit><segment><source>Leave it.</source><target>Déjalo.</target></segment></unit></group>
        <unit><segment state="final"><source>She reads a book.</source><target>Lee<cp hex="000B"/>un libro.</target></segment></unit>
        <unit><segment><source>It rains.</source><target>Llueve.</target></segment></unit>
        </file></xliff>"#;
    assert_eq!(added(file, "").0, ["She reads a book.|Lee un libro.", "It rains.|Llueve."]);
}

#[test]
fn an_embedded_original_may_have_any_size() {
    let body = unit("", "A cat.", "<target>Un gato.</target>") + &unit("", "A dog.", "");
    for (line, lines) in [("QUJD".repeat(1 << 21), 1), ("QUJD".repeat(19), 80_000)] {
        let original = format!("{line}\n").repeat(lines);
        let file = version_1(&format!("<internal-file form='x'>{original}</internal-file>"), &body);
        assert_eq!(added(&file, "").0, ["A cat.|Un gato."]);
        assert_bitext_refused(&file, "--strict", &[&format!("file:{}:", lines + 4)]);
        assert_bitext_refused(&file[..5 << 20], "", &["cut off"]);
    }
}

fn catalogue(header: &str, entries: &str) -> String {
    format!("msgid \"\"\nmsgstr \"\"\n\"{header}\\n\"\n\n{entries}")
}

#[test]
fn a_catalogue_is_read_in_the_charset_of_its_header() {
    let entries = "msgid \"All changes.\"\nmsgstr \"Ĉio ŝan\\370iĝas.\"\n";
    let file = catalogue("Content-Type: text/plain; charset=ISO-8859-3", entries);
    let bytes = encoding_rs::ISO_8859_3.encode(&file).0;
    assert_eq!(added(bytes, "").0, ["All changes.|Ĉio ŝanĝiĝas."]);
}

#[test]
fn escapes_are_bytes_and_strings_are_joined() {
    let entries = r#"msgid "The girl " "reads \"it\"."
                     msgstr "La ni\303" "\261a lo le\xc3"
                     "\xADa.""#;
    let file = catalogue("Content-Type: text/plain; charset=UTF-8", entries);
    assert_eq!(added(&file, "").0, ["The girl reads \"it\".|La niña lo leía."]);
    assert_bitext_refused(file.replace("\\261", ""), "", &["file:5:", "not valid UTF-8"]);
    assert_bitext_refused(file.replace("\" \"reads", "\" reads"), "", &["file:5:", "in quotes"]);
}

#[test]
fn the_singular_is_the_form_that_the_header_gives_for_one() {
    let entries = "msgid \"One file.\"\nmsgid_plural \"%d files.\"\n\
                   msgstr[0] \"لا ملف.\"\nmsgstr[1] \"ملف واحد.\"\nmsgstr[2] \"ملفات.\"\n";
    let file = catalogue("Plural-Forms: nplurals=3; plural=n==0 ? 0 : n==1 ? 1 : 2;", entries);
    assert_eq!(added(file, "").0, ["One file.|ملف واحد."]);
}
