//! A recorded run, as the page that `ratpas trace` makes.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::browser::Browser;
use crate::files::Tab;
use crate::folder::MemoryFolder;
use crate::program::{Report, compile, reports};
use crate::terminal::Terminal;
use crate::{Answer, answer};

/// As on the command line.
const MAX_STEPS: usize = 10_000;

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Recording {
    #[tsify(optional)]
    page: Option<String>,
    needs_input: bool,
    /// Why there is no page.
    reports: Vec<Report>,
}

/// Records as far as the input reaches. With the same `started` and more input, a recording begins
/// with the same steps. What it writes to files is dropped.
#[wasm_bindgen]
pub fn record(
    tabs: Vec<Ts<Tab>>,
    candidates: Vec<String>,
    input: &str,
    has_input_ended: bool,
    started: f64,
) -> Answer<Recording> {
    let folder = MemoryFolder::new(tabs)?;
    let program = match compile(&folder, &candidates).1 {
        Ok(program) => program,
        Err(messages) => {
            return answer(Recording { reports: reports(&messages), ..Recording::default() });
        }
    };

    let (browser, terminal) = (Browser::repeatable(started), Terminal::default());
    terminal.input.replace(program.code_page().encode(input).into());
    terminal.has_input_ended.set(has_input_ended);
    let mut options = browser.options();
    options.folder = Some(&folder);
    let trace = program.trace(&mut &terminal, &mut std::io::sink(), &options, MAX_STEPS);
    answer(Recording {
        page: Some(trace.page),
        needs_input: trace.needs_input,
        reports: Vec::new(),
    })
}
