//! The debug adapter.

mod breakpoints;
mod connection;
mod expressions;
mod journal;
mod lines;
mod motion;
mod recorded;
mod timeline;
mod variables;
mod watchpoints;
