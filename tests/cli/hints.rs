//! The hints file: its mistakes, and the guesses that are exported in its form.

use crate::support::{ARCS, Scratch, TREES, assert_says};

#[test]
fn a_mistake_is_refused_with_its_line_before_any_work() {
    let scratch = Scratch::new();
    scratch.write("hints.toml", "[order]\nobj = \"after\"\ncase = \"left\"\n");
    let run = |file| scratch.refused(&format!("run --hints {file} {ARCS}"));
    assert_says(&run("hints.toml"), &["hints.toml:3: `left` is not a side"]);
    assert_says(&run("absent.toml"), &["absent.toml"]);
    assert_eq!(scratch.files(), ["hints.toml"]);
}

#[test]
fn guesses_come_with_counts_and_are_read_back() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --epochs 1 {ARCS}"));
    let guesses = scratch.ok("export hints");
    assert_says(
        &guesses,
        &["\nobj = \"after\"", " before, ", "\"DET det\" = [", "\"el\",", " uses"],
    );

    scratch.write("hints.toml", &guesses);
    scratch.ok("run --hints hints.toml --epochs 1");
    let facts = |text: &str| {
        let lines = text.lines().map(|line| line.split('#').next().unwrap().trim().to_owned());
        lines.filter(|line| !line.is_empty()).collect::<Vec<_>>()
    };
    let again = scratch.ok("export hints");
    assert_says(&again, &["from your hints"]);
    assert!(facts(&guesses).iter().all(|fact| facts(&again).contains(fact)), "{again}");

    // Only what the file says counts, and not how it is laid out.
    let stages = scratch.rows("SELECT key FROM stages");
    scratch.write("hints.toml", format!("# checked\n{}\n", guesses.replace("    ", " ")));
    scratch.ok("run");
    assert_eq!(scratch.rows("SELECT key FROM stages"), stages);
}

#[test]
fn a_hint_on_order_decides_the_links_that_the_words_leave_open() {
    let scratch = Scratch::new();
    scratch.ok("add --source $E/en.conllu --target $E/es.conllu");
    // Only the first pair has `warm`, whose translation follows its noun.
    for (side, is_linked) in [("before", false), ("after", true)] {
        scratch.write("hints.toml", format!("[order]\namod = '{side}'\n"));
        scratch.ok("run --hints hints.toml --until align");
        let links = scratch.ok("export links");
        assert_eq!(links.lines().next().unwrap().contains("4-5"), is_linked, "{side}");
    }
}

#[test]
fn hinted_clitics_and_splits_are_exported_again() {
    let scratch = Scratch::new();
    scratch.write("hints.toml", "[words]\nPRON = [\"-lo\"]\n[split]\ndel = [\"de\", \"el\"]\n");
    scratch.ok("train dependency $E/en.conllu --epochs 2 -o en.model");
    scratch.ok("run --bitext $E/raw.tsv --source-parser en.model --hints hints.toml --epochs 1");
    assert_says(&scratch.ok("export hints"), &["\"-lo\",", "\n\"del\" = [\"de\", \"el\"]"]);
}

#[test]
fn a_run_without_guesses_says_which_method_makes_them() {
    let scratch = Scratch::new();
    scratch.ok(&format!("run --method rca --epochs 1 {TREES}"));
    assert_says(&scratch.refused("export hints"), &["`rca`", "--method arcs"]);
}

#[test]
fn only_an_arcs_run_leads_on_to_hints_and_the_editor() {
    let scratch = Scratch::new();
    let said = scratch.ok(&format!("run {ARCS} --name mine --epochs 1"));
    assert_says(&said, &["  treegraft export hints --run mine\n", "  treegraft serve --edit\n"]);
    assert_says(&scratch.ok("export hints --run mine"), &["[order]"]);
    let said = scratch.ok("run --method dpa --epochs 1");
    assert!(said.ends_with("  treegraft serve\n") && !said.contains("hints"), "{said}");
}

#[test]
fn a_run_suggests_the_encoder_for_a_language_that_it_has_read() {
    let scratch = Scratch::new();
    let run = |flags: &str| scratch.ok(&format!("run {ARCS} --epochs 1 {flags}"));
    assert!(!run("").contains("--encoder"));
    assert!(!run("--target-language wo").contains("--encoder"));
    assert_says(
        &run("--target-language spa_Latn"),
        &["has read Spanish", "  treegraft run --encoder FacebookAI/xlm-roberta-base\n"],
    );
    assert!(!run("--method dpa").contains("--encoder"));
}
