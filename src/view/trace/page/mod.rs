//! The page that replays a run, as one file.

use crate::view::escape_markup;

/// Each after those that it imports.
const MODULES: [&str; 8] = [
    include_str!("dom.js"),
    include_str!("replay.js"),
    include_str!("values.js"),
    include_str!("heap.js"),
    include_str!("arrows.js"),
    include_str!("memory.js"),
    include_str!("texts.js"),
    include_str!("main.js"),
];

pub fn assemble(title: &str, json: &str) -> String {
    // In one script, the modules see each other's names without importing them.
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
    // With no `<` in it, nothing in the data can end its element.
    let data = json.replace('<', "\\u003c");
    let parts = [&*escape_markup(title), include_str!("page.css"), &data, &script, ""];
    let frame = include_str!("page.html").split("/*part*/");
    frame.zip(parts).flat_map(|(fixed, part)| [fixed, part]).collect()
}
