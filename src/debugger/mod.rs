//! The debug adapter.

mod expressions;
mod journal;
mod recorded;
mod timeline;
mod variables;
