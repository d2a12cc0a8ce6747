//! Ratpas is ISO 7185 Pascal's meaning under a light, top-down syntax.
//! This library checks Ratpas and Pascal, translates them to Pascal, and runs them.
//!
//! It does no I/O of its own: it takes sources and streams, and returns values and [`Message`]s.
//!
//! ```
//! use ratpas::{CheckOptions, Ending, RunOptions, Source, TranslateOptions};
//!
//! let source = Source::new("double.rat", "read (n)  writeln (2 * n:1)  n = var integer");
//! let program = ratpas::check(&source, &CheckOptions::default()).into_program().unwrap();
//!
//! let mut output = Vec::new();
//! let outcome = program.run(&mut "21".as_bytes(), &mut output, &RunOptions::default());
//! assert!(matches!(outcome.ending, Ending::Finished));
//! assert_eq!(output, b"42\n");
//!
//! let pascal = program.translate(&TranslateOptions::default());
//! assert!(pascal.contains("program double(input, output);"));
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(
    not(all(feature = "native", target_arch = "x86_64")),
    allow(dead_code, reason = "some items serve native code alone")
)]

mod analysis;
mod api;
mod bytecode;
mod check;
mod compile;
mod debugger;
mod diagnostic;
mod dialect;
mod editor;
mod extended;
mod framing;
mod library;
mod limits;
mod machine;
mod model;
mod optimize;
mod order;
mod print;
mod source;
mod syntax;
mod translate;
mod view;

pub use api::*;
pub use debugger::{DebugAdapter, Launch};
pub use diagnostic::codes::{explain, message_codes};
pub use diagnostic::{Location, Message, MessageFormat};
pub use dialect::Rules;
pub use editor::{LanguageServer, serve_language, serve_language_under};
pub use limits::SOURCE_BYTES as MAX_SOURCE_BYTES;
pub use machine::Allowance;
pub use print::pascal::NameStyle;
pub use source::{CodePage, Language, OutputDecoder};
pub use translate::Target;
pub use view::{GraphFormat, GraphPart, SymbolsFormat};
