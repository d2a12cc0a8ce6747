//! Finds the program among the tabs, and translates it.

use std::path::Path;

use ratpas::{
    Analysis, CheckOptions, Ending, GraphFormat, GraphPart, Language, Message, MessageFormat,
    Outcome, Program, Source, TranslateOptions,
};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::files::Tab;
use crate::folder::MemoryFolder;
use crate::{Answer, answer};

/// The command line shows as many.
const MAX_REPORTS: usize = 50;

/// A message, as the page shows it.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    is_error: bool,
    code: &'static str,
    text: String,
    file: String,
    line: usize,
    /// As the command line draws it on a terminal, with any post-mortem.
    drawn: String,
}

pub fn reports(messages: &[Message]) -> Vec<Report> {
    let shown = messages.iter().filter(|message| !message.is_advice()).take(MAX_REPORTS);
    let report = |message: &Message| Report {
        is_error: message.is_error(),
        code: message.code(),
        text: message.text().to_owned(),
        file: message.location().path.display().to_string(),
        line: message.location().line,
        drawn: message.render(MessageFormat::Colored),
    };
    shown.map(report).collect()
}

/// The warnings of a run, and then its error.
pub fn reports_of(Outcome { ending, warnings, .. }: &Outcome) -> Vec<Report> {
    let mut all = reports(warnings);
    if let Ending::Failed(error) | Ending::FileFailed(error) = ending {
        all.extend(reports(std::slice::from_ref(error)));
    }
    all
}

fn check(folder: &MemoryFolder, name: &str) -> Analysis {
    let read = |path: &Path| folder.read(path);
    let mut options = CheckOptions::default();
    options.read_import = Some(&read);
    options.chooses_rules = true;
    ratpas::check(&Source::new(name, read(name.as_ref()).unwrap_or_default()), &options)
}

/// The first of the named sources. If that is a module or a unit, the first program that uses it.
pub fn compile(folder: &MemoryFolder, names: &[String]) -> (String, Result<Program, Vec<Message>>) {
    let mut sources = names.iter().filter(|name| Language::of_path(name.as_ref()).is_some());
    let Some(first) = sources.next() else { return (String::new(), Err(Vec::new())) };
    let is_module = |result: &Result<Program, Vec<Message>>| {
        result.as_ref().is_err_and(|messages| messages[0].code() == "not-a-program")
    };
    let own = check(folder, first).into_program();
    let mut users = sources.filter_map(|name| {
        let analysis = check(folder, name);
        let uses_first = analysis.paths().any(|path| path.as_os_str().eq_ignore_ascii_case(first));
        uses_first.then(|| (name.clone(), analysis.into_program()))
    });
    let user = is_module(&own).then(|| users.find(|(_, result)| !is_module(result)));
    user.flatten().unwrap_or((first.clone(), own))
}

#[derive(Serialize, Tsify)]
pub struct Translation {
    /// The name of the program's file. Empty if there is no source.
    main: String,
    #[tsify(optional)]
    result: Option<Tab>,
    /// Why there is no result, or where it may differ.
    reports: Vec<Report>,
}

/// Pascal becomes Ratpas, and the other languages become Pascal.
#[wasm_bindgen]
pub fn translate(tabs: Vec<Ts<Tab>>, candidates: Vec<String>) -> Answer<Translation> {
    let (main, program) = compile(&MemoryFolder::new(tabs)?, &candidates);
    let path = Path::new(&main);
    let translated = program.and_then(|program| match Language::of_path(path) {
        Some(Language::Pascal) => {
            program.conversion().map(|done| ("rat", done.text, done.warnings))
        }
        _ => {
            let done = program.translation(&TranslateOptions::default());
            Ok(("pas", done.text, done.messages))
        }
    });
    let (result, messages) = match translated {
        Ok((extension, text, messages)) => {
            let name = path.with_extension(extension).display().to_string();
            (Some(Tab::new(name, text.into())), messages)
        }
        Err(messages) => (None, messages),
    };
    answer(Translation { main, result, reports: reports(&messages) })
}

/// The graph of a program's declarations as SVG, or of its types alone, unless it is too large.
#[wasm_bindgen]
pub fn picture(
    tabs: Vec<Ts<Tab>>,
    main: &str,
    only_types: bool,
) -> Result<Option<String>, JsError> {
    let part = if only_types { GraphPart::Types } else { GraphPart::All };
    Ok(check(&MemoryFolder::new(tabs)?, main).graph_of(part, GraphFormat::Svg))
}
