//! Reads source text into one syntax tree, whatever its language.
//! pest parses, `build` makes the tree, `recovery` explains and repairs mistakes, and `load` follows imports.

#![allow(dead_code, reason = "the checker does not yet read all of the tree")]

pub mod ast;
mod build;
mod clang;
pub mod comments;
mod draft;
mod grammar;
mod load;
mod names;
mod parse;
mod recovery;
pub mod settings;
pub mod tokens;
pub mod visit;

pub use load::{Loader, ReadFile, Syntax};
pub use names::{Name, Names};

/// The implied name that stands for the innermost function, whatever hides its own.
pub const RESULT: &str = "result";
