//! Measures Ratpas side by side with Free Pascal, LuaJIT and Lua 5.4, and prints the ratios.
//!
//! `cargo bench` runs every part, and `cargo bench -- run`, `translate`, `marking`, `editor` or
//! `debugger` one of them.

#[path = "../../tests/dap_client/mod.rs"]
#[expect(dead_code, reason = "the tests use more of it")]
mod dap_client;
mod debugger;
mod editor;
mod flat_program;
mod large_program;
#[path = "../../tests/lsp_client/mod.rs"]
#[expect(dead_code, reason = "the tests use more of it")]
mod lsp_client;
mod marking;
mod measure;
mod run;
mod translate;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|a| !a.starts_with('-')).collect();
    let parts: [(&str, fn()); 5] = [
        ("run", run::report),
        ("translate", translate::report),
        ("marking", marking::report),
        ("editor", editor::report),
        ("debugger", debugger::report),
    ];
    for (name, report) in parts {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n## {name}\n");
            report();
        }
    }
}
