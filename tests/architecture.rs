//! Imports point one way, SQL lives only in the store, and printing only in the command line.

use std::fs;
use std::path::Path;

/// The root package's modules from the bottom up. Each may import only those before it. Between
/// crates, the compiler holds the direction.
const ORDER: [&str; 16] = [
    "error",
    "store",
    "engine",
    "project",
    "resources",
    "job",
    "inspection",
    "pipeline",
    "upkeep",
    "workbench",
    "results",
    "api",
    "view",
    "cli",
    "lib",
    "main",
];

const PACKAGES: [&str; 10] = [
    ".",
    "crates/treegraft-align",
    "crates/treegraft-grew",
    "crates/treegraft-induction",
    "crates/treegraft-kernels",
    "crates/treegraft-models",
    "crates/treegraft-papers",
    "crates/treegraft-projection",
    "crates/treegraft-quick",
    "crates/treegraft-syntax",
];

const FORMATS: &str = "crates/treegraft-formats";

/// A source file without its comments and unit tests.
struct Source {
    package: String,
    path: String,
    module: String,
    code: String,
}

fn sources(package: &str) -> Vec<Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(package).join("src");
    let (mut pending, mut found) = (vec![root.clone()], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs")
            && !path.ends_with("tests.rs")
        {
            let (text, path) =
                (fs::read_to_string(&path).unwrap(), path.strip_prefix(&root).unwrap());
            assert!(
                text.starts_with("//! "),
                "{} does not start by saying its job",
                path.display()
            );
            let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let code = product
                .lines()
                .filter(|line| !is_prose(line.trim_start()))
                .collect::<Vec<_>>()
                .join("\n");
            let module =
                Path::new(path.iter().next().unwrap()).file_stem().unwrap().display().to_string();
            found.push(Source {
                package: package.into(),
                path: path.display().to_string(),
                module,
                code,
            });
        }
    }
    assert!(found.len() > 5);
    found
}

/// A comment, or an example in `--help`.
fn is_prose(line: &str) -> bool {
    ["//", "treegraft ", "sqlite3 "].iter().any(|start| line.starts_with(start))
}

fn level(module: &str) -> Option<usize> {
    ORDER.iter().position(|&name| name == module)
}

/// The modules named after `crate::`, alone or in braces.
fn imports(code: &str) -> impl Iterator<Item = &str> {
    code.split("crate::").skip(1).flat_map(|rest| {
        let names = rest
            .strip_prefix('{')
            .map_or(vec![rest], |list| list.split('}').next().unwrap().split(',').collect());
        names
            .into_iter()
            .filter_map(|name| name.trim_start().split(|c: char| !c.is_alphanumeric()).next())
    })
}

#[track_caller]
fn assert_confined(needles: &[&str], is_allowed: impl Fn(&Source) -> bool) {
    let sources: Vec<Source> = PACKAGES.into_iter().chain([FORMATS]).flat_map(sources).collect();
    assert!(sources.iter().any(|source| needles.iter().any(|needle| source.code.contains(needle))));
    for source in sources.iter().filter(|source| !is_allowed(source)) {
        for needle in needles {
            assert!(!source.code.contains(needle), "{} has `{needle}`", source.path);
        }
    }
}

#[test]
fn imports_point_one_way() {
    for Source { path, module, code, .. } in sources(".") {
        let own = level(&module).unwrap_or_else(|| panic!("{module} has no level"));
        for import in imports(&code) {
            assert!(level(import).is_none_or(|other| other <= own), "{path} imports {import}");
        }
    }
}

#[test]
fn the_command_line_and_the_pages_use_only_the_api() {
    let clients: Vec<Source> = sources(".")
        .into_iter()
        .filter(|source| ["cli", "view"].contains(&source.module.as_str()))
        .collect();
    assert!(clients.iter().any(|client| imports(&client.code).any(|import| import == "api")));
    for Source { path, code, .. } in clients {
        let product = code.split("#[cfg(test)]").next().unwrap();
        for import in imports(product) {
            assert!(!ORDER[1..level("api").unwrap()].contains(&import), "{path} imports {import}");
        }
        assert!(!product.contains("treegraft_"), "{path} goes round the API to another crate");
    }
}

#[test]
fn clap_lives_only_in_the_command_line() {
    assert_confined(&["clap"], |source| source.module == "cli");
}

#[test]
fn sql_lives_only_in_the_store() {
    let sql = ["rusqlite", "SELECT ", "INSERT ", "UPDATE ", "DELETE ", "PRAGMA "];
    assert_confined(&sql, |source| source.module == "store");
}

#[test]
fn printing_lives_only_in_the_command_line() {
    let printing = ["print!", "println!", "dbg!", "stdout()", "stderr()", "indicatif"];
    // `-o -` names standard output as a file.
    assert_confined(&printing, |source| {
        source.module == "cli" || (source.package == FORMATS && source.module == "output")
    });
}

#[test]
fn algorithms_touch_no_files() {
    let outside = ["std::fs", "std::io", "std::env", "std::process"];
    assert_confined(&outside, |source| {
        [".", FORMATS].contains(&source.package.as_str()) || source.module == "error"
    });
}
