//! The `ratpas` library for the playground's workers. Like the command line, it only lends the
//! library files, a terminal and a clock.
//!
//! A run has an instance of the module to itself, which is thrown away after it. So a run's parts
//! are leaked where that spares them a lifetime.

mod browser;
mod editor;
mod files;
mod folder;
mod program;
mod run;
mod terminal;
mod trace;

use tsify::{Ts, Tsify};
use wasm_bindgen::JsError;

/// What a function gives to JavaScript.
type Answer<T> = Result<Ts<T>, JsError>;

fn answer<T: Tsify + serde::Serialize>(value: T) -> Answer<T> {
    Ok(Ts::from_rust(&value)?)
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
