//! The debug adapter. `adapter` takes a client as far as `launch`, and `session` from there on,
//! with the help of `configuration` and `views`. `motion` moves along a `timeline`, whose past is a
//! replay from the `journal`, until one of the `breakpoints` or `watchpoints` stops it.

mod adapter;
mod breakpoints;
mod configuration;
mod connection;
mod expressions;
mod journal;
mod lines;
mod motion;
mod recorded;
mod session;
mod timeline;
mod variables;
mod views;
mod watchpoints;

pub use adapter::{DebugAdapter, Launch};
