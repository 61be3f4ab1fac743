//! No modules of the store or the pipeline import each other in a ring, so each can be read after
//! those that it uses.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// For each module, those that it names.
type Imports = BTreeMap<String, BTreeSet<String>>;

/// The modules of one folder of `src`. Its `mod.rs` holds what they share, and is left out.
fn imports(folder: &str) -> Imports {
    let read = |path: &Path| fs::read_to_string(path).unwrap();
    let mut imports = Imports::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for entry in fs::read_dir(root.join(folder)).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().display().to_string();
        let mut used = BTreeSet::new();
        if path.is_dir() {
            for file in fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()) {
                // Below `mod.rs`, `super` is the module's own folder.
                let own = if file.ends_with("mod.rs") { "super::" } else { "self::" };
                used.extend(siblings(&read(&file).replace("super::", own), folder));
            }
        } else {
            used = siblings(&read(&path), folder);
        }
        used.remove(&name);
        imports.insert(name, used);
    }
    imports.remove("mod");
    imports
}

/// The names that follow `super::` or the name of the `folder`, alone or in braces.
fn siblings(text: &str, folder: &str) -> BTreeSet<String> {
    let code = text.split("#[cfg(test)]").next().unwrap();
    let code = code.replace(&format!("crate::{folder}::"), "super::");
    let mut names = BTreeSet::new();
    for rest in code.split("super::").skip(1) {
        let paths = match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap().split(',').collect(),
            None => vec![rest],
        };
        for path in paths {
            let name = path.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_');
            names.insert(name.collect());
        }
    }
    names
}

/// The modules that are in a ring, or import one.
fn tangled(mut imports: Imports) -> Vec<String> {
    loop {
        let left: Vec<String> = imports.keys().cloned().collect();
        imports.retain(|_, used| left.iter().any(|module| used.contains(module)));
        if imports.len() == left.len() {
            return left;
        }
    }
}

#[test]
fn the_store_and_the_pipeline_have_no_ring() {
    for (folder, module, used) in [("store", "layers", "stages"), ("pipeline", "papers", "context")]
    {
        let imports = imports(folder);
        assert!(imports[module].contains(used));
        assert_eq!(tangled(imports), [""; 0]);
    }
}

#[test]
fn a_ring_is_found() {
    let files = [
        ("a", "use super::b::B;"),
        ("b", "use super::{Db, c, d};"),
        ("c", "fn f() { crate::store::a::g() }"),
        ("d", "use super::Db;"),
    ];
    let imports = files.map(|(name, text)| (name.to_owned(), siblings(text, "store")));
    assert_eq!(tangled(imports.into()), ["a", "b", "c"]);
}
