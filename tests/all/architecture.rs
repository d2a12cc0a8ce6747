//! The rules of `docs/architecture.md` that the compiler cannot keep.

use std::path::PathBuf;

use walkdir::WalkDir;

use crate::support::{project_path, read};

const MACHINE_LAYERS: [&str; 12] = [
    "host",
    "fault",
    "memory",
    "numerals",
    "values",
    "files",
    "builtins",
    "interpreter",
    "native",
    "inspect",
    "report",
    "post_mortem",
];

/// Each source file under a folder, from there, with its text before its tests.
fn sources_in(folder: &str) -> Vec<(PathBuf, String)> {
    let root = project_path(folder);
    let paths = WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path());
    let source = |path: PathBuf| {
        let text = read(&path).split("#[cfg(test)]\nmod tests").next().unwrap().to_owned();
        (path.strip_prefix(&root).unwrap().to_owned(), text)
    };
    paths.filter(|path| path.extension().is_some_and(|end| end == "rs")).map(source).collect()
}

#[test]
fn each_layer_of_the_machine_imports_only_from_those_before_it() {
    for (path, text) in sources_in("src/machine") {
        let top = path.with_extension("");
        let top = top.iter().next().unwrap();
        if top == "mod" || top == "evaluator" {
            continue;
        }
        let own = MACHINE_LAYERS.iter().position(|layer| top == *layer).expect("a known layer");

        // From a layer's own file, `super` is the machine.
        let is_root = path.iter().count() - usize::from(path.ends_with("mod.rs")) == 1;
        let text =
            text.replace(if is_root { "super::" } else { "super::super::" }, "crate::machine::");
        for import in text.split("crate::machine::").skip(1) {
            let import = import.split(';').next().unwrap();
            let is_allowed =
                |name: &str| MACHINE_LAYERS[..=own].iter().any(|&l| name.trim().starts_with(l));
            let names =
                import.strip_prefix('{').map_or(vec![import], |list| list.split(',').collect());
            assert!(names.into_iter().all(is_allowed), "{} imports {import}", path.display());
        }
    }
}

#[test]
fn the_machine_reaches_the_world_only_through_its_host() {
    let outside = [
        "std::fs::read",
        "std::env",
        "std::thread",
        "std::process",
        "stdin()",
        "stdout()",
        "Instant",
        "SystemTime",
        "RandomState",
        "memmap2",
    ];
    for (path, text) in sources_in("src/machine") {
        let found = outside.iter().find(|name| text.contains(*name));
        // Native code needs a thread and executable memory, and is left out where there are none.
        let makes_code =
            ["native/backend.rs", "native/stubs.rs"].iter().any(|file| path.ends_with(file));
        assert!(found.is_none() || makes_code, "{path:?} has {found:?}");
    }
}
