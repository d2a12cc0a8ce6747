//! Reads source text into one syntax tree, whatever its language. Begin with `load`, which follows imports
//! and calls `parse` on each file: `preprocess` follows directives, pest parses, `build` makes the tree,
//! and `recovery` explains and repairs mistakes. `ast` is the tree, and `visit` walks it.

pub mod ast;
mod build;
mod clang;
pub mod comments;
mod files;
mod grammar;
mod left_out;
mod load;
mod lone_expression;
mod names;
mod notation;
mod parse;
mod parse_cache;
mod patched;
mod preprocess;
mod recovery;
mod rules_choice;
pub mod settings;
mod text;
pub mod tokens;
pub mod visit;

pub use files::{Access, FindSpelling, ReadFile};
pub use load::{Loader, Syntax};
pub use lone_expression::parse_expression;
pub use names::{Name, Names};
pub use notation::Notation;
pub use rules_choice::{RulesChoice, choose_rules};

/// The implied name that stands for the innermost function, whatever hides its own.
pub const RESULT: &str = "result";
