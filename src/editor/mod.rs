//! The language server. `streams` and `transport` carry messages, `server` keeps to the protocol's
//! life cycle, and `workspace` holds the open files. A `view` of one answers the questions in
//! `requests`, with a module for each kind.

mod client;
mod completion;
mod describe;
mod diagnostics;
mod document;
mod formatting;
mod highlighting;
mod hover;
mod navigation;
mod outline;
mod positions;
mod rename;
mod requests;
mod scopes;
mod server;
mod signatures;
mod streams;
mod transport;
mod uris;
mod view;
mod workspace;

pub use server::LanguageServer;
pub use streams::{serve_language, serve_language_under};
