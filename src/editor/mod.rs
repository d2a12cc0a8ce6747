//! The language server. `server` speaks the protocol, `document` holds an open file and its
//! analysis, and the other modules each answer one kind of question about it.

mod completion;
mod diagnostics;
mod document;
mod hover;
mod navigation;
mod outline;
mod positions;
mod rename;
mod server;

pub use server::serve_language;
