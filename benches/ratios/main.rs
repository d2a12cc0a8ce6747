//! Measures Ratpas side by side with Free Pascal, LuaJIT and Lua 5.4, and prints the ratios.
//!
//! `cargo bench` runs every part, and `cargo bench -- run`, `translate`, `marking` or `editor` one of them.

mod editor;
mod flat_program;
mod large_program;
mod marking;
mod measure;
mod run;
mod translate;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|a| !a.starts_with('-')).collect();
    let parts: [(&str, fn()); 4] = [
        ("run", run::report),
        ("translate", translate::report),
        ("marking", marking::report),
        ("editor", editor::report),
    ];
    for (name, report) in parts {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n## {name}\n");
            report();
        }
    }
}
