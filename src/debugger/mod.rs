//! The debug adapter.

mod journal;
mod recorded;
mod timeline;
