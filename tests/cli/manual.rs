//! The manual and `--help` keep up with the command line.

use std::fs;
use std::path::Path;

use crate::support::{Scratch, assert_says};

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

fn commands(scratch: &Scratch) -> Vec<String> {
    let help = scratch.ok("--help");
    let listing = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = listing
        .lines()
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    names.filter(|name| *name != "help").map(String::from).collect()
}

#[test]
fn every_command_has_an_example_and_every_flag_is_in_the_manual() {
    let (scratch, manual) = (Scratch::new(), page("docs/commands.md"));
    let words: Vec<&str> = manual.split(|c: char| !c.is_ascii_alphanumeric() && c != '-').collect();
    let commands = commands(&scratch);
    assert!(commands.len() > 10);
    for command in commands {
        let help = scratch.ok(&format!("{command} --help"));
        assert_says(&help, &["Example", &format!("treegraft {command}")]);
        assert!(manual.contains(&format!("`{command}`")), "docs/commands.md lacks `{command}`");
        let declarations = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
        for flag in declarations
            .filter_map(|line| line.split([' ', '[']).take(2).find(|word| word.starts_with("--")))
        {
            assert!(words.contains(&flag), "docs/commands.md lacks `{command} {flag}`");
        }
    }
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
    words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        docs.chain(["README.md", "ARCHITECTURE.md", "CHANGELOG.md"].map(|it| root.join(it)));
    let mut broken = Vec::new();
    for page in pages.filter(|path| path.extension().is_some_and(|it| it == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let content = fs::read_to_string(&file).unwrap_or_default();
            let mut headings = content.lines().filter(|line| line.starts_with('#'));
            if !(file.exists() && (wanted.is_empty() || headings.any(|it| anchor(it) == wanted))) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn help_lists_each_setting_under_its_own_method() {
    let help = Scratch::new().ok("run --help");
    for (flag, method) in
        [("--lambda", "rca"), ("--max-links", "dpa"), ("--prune", "soft"), ("--sweeps", "ccm")]
    {
        let above = help.split_once(&format!("  {flag} <")).unwrap().0;
        let heading = above.lines().rfind(|line| line.starts_with(char::is_alphabetic)).unwrap();
        assert_says(heading, &[method]);
    }
}

#[test]
fn every_table_and_view_is_on_the_schema_page() {
    let (scratch, manual) = (Scratch::new(), page("docs/schema.md"));
    scratch.ok("add --bitext $E/raw.tsv");
    for name in scratch
        .rows("SELECT name FROM sqlite_schema WHERE type <> 'index' AND name NOT LIKE 'sqlite%'")
    {
        assert!(manual.contains(&format!("`{name}`")), "docs/schema.md lacks `{name}`");
    }
}

/// Runs the `sh` blocks of these pages in order, as one script, and gives what it printed.
#[cfg(unix)]
fn run_as_typed(scratch: &Scratch, names: &[&str]) -> String {
    let pages: String = names.iter().map(|name| page(name)).collect();
    let blocks = pages.split("```sh\n").skip(1).filter_map(|block| block.split("```").next());
    let script: String = blocks.collect();
    let programs = Path::new(env!("CARGO_BIN_EXE_treegraft")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let mut shell = std::process::Command::new("sh");
    scratch.isolate(&mut shell);
    let output =
        shell.args(["-ec", &script]).env("PATH", path).current_dir(scratch.path("")).output();
    crate::support::Outcome::from(output.unwrap()).ok()
}

#[cfg(unix)]
#[test]
fn the_ud_tutorial_works_as_typed_and_ends_in_valid_files() {
    use treegraft::ud::UdSentence;

    let scratch = Scratch::new();
    let printed = run_as_typed(&scratch, &["docs/tutorial.md", "docs/judging.md"]);
    assert_says(
        &printed,
        &["\tnegro\tADJ\t_\t_\t2\tamod\t", "4-5\tdel\t", "# sent_id = 118\n", "\tniña\t"],
    );
    for (name, count) in [("checked.conllu", 1), ("draft.conllu", 306)] {
        let conllu = String::from_utf8(scratch.read(name)).unwrap();
        assert_says(&conllu, &["2\thay\thaber\tVERB\t_\t_\t0\troot\t"]);
        assert_eq!(conllu.split_terminator("\n\n").count(), count);
        for sentence in conllu.split_terminator("\n\n") {
            assert!(UdSentence::from_conllu(sentence).violations().is_empty(), "{sentence}");
        }
    }
}

#[cfg(unix)]
#[test]
fn the_glossed_tutorial_works_as_typed_and_ends_in_valid_trees() {
    let scratch = Scratch::new();
    let printed = run_as_typed(&scratch, &["docs/glossed.md"]);
    assert_says(&printed, &["fish-PL-ACC", "# \"INFER\" = \"\""]);
    for (name, count) in [("checked.conllu", 3), ("draft.conllu", 10)] {
        let conllu = String::from_utf8(scratch.read(name)).unwrap();
        let trees = conllu.split_terminator("\n\n").map(treegraft::ud::UdSentence::from_conllu);
        assert_eq!(trees.filter(|tree| tree.violations().is_empty()).count(), count);
    }
    let draft = String::from_utf8(scratch.read("draft.conllu")).unwrap();
    assert_says(&draft, &["\tyemiş\tye\tVERB\tv\tEvident=Nfh|Tense=Past\t0\troot\t"]);
}

#[cfg(unix)]
#[test]
fn the_phrase_tutorial_works_as_typed() {
    let scratch = Scratch::new();
    let printed = run_as_typed(&scratch, &["docs/phrase-trees.md"]);
    assert_says(&printed, &["F1", "(NN perro)", "(NOUN perro)"]);
    assert_eq!(String::from_utf8(scratch.read("es.ptb")).unwrap().lines().count(), 153);
}

#[test]
fn completions_and_man_pages_name_the_commands() {
    let scratch = Scratch::new();
    assert_says(&scratch.ok("completions bash"), &["--source-parser"]);
    assert_says(&scratch.ok("man"), &[".TH treegraft"]);
    scratch.ok("man pages");
    assert!(
        commands(&scratch)
            .iter()
            .all(|command| scratch.path(&format!("pages/treegraft-{command}.1")).exists())
    );
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let scratch = Scratch::new();
    let is_coloured = |variables: &[&str]| {
        let mut command = scratch.command("status");
        command
            .env_remove("NO_COLOR")
            .env_remove("CLICOLOR_FORCE")
            .envs(variables.iter().map(|name| (name, "1")));
        command.output().unwrap().stderr.contains(&0x1b)
    };
    assert_eq!(
        [&[][..], &["CLICOLOR_FORCE"], &["CLICOLOR_FORCE", "NO_COLOR"]].map(is_coloured),
        [false, true, false]
    );
}
