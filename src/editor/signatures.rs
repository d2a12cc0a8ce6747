//! The headings of the routine whose arguments are being typed.

use lsp_types::{
    Documentation, ParameterInformation, ParameterLabel, Position, SignatureHelp,
    SignatureInformation,
};

use super::describe;
use super::scopes::{Surroundings, open_bracket, words_before};
use super::view::View;
use crate::model::{Model, SymbolId, SymbolKind};

pub fn signatures(view: View, position: Position) -> Option<SignatureHelp> {
    let offset = view.offset(position);
    let words = words_before(view, offset)?;
    let (opener, commas) = open_bracket(&words).filter(|&(opener, _)| words[opener] == "(")?;
    let routine = Surroundings::at(view, offset).symbol(&words[..opener])?;
    let help = describe::help(view, routine).unwrap_or_else(|| describe::comment(view, routine));
    let forms = forms(&view.analysis.model, routine);
    let fitting = forms.iter().position(|(_, parameters)| parameters.len() > commas);
    let signatures = forms.into_iter().map(|(label, parameters)| SignatureInformation {
        label,
        documentation: (!help.is_empty()).then(|| Documentation::String(help.clone())),
        parameters: Some(parameters.into_iter().map(parameter).collect()),
        active_parameter: None,
    });
    let signatures: Vec<_> = signatures.collect();
    (!signatures.is_empty()).then(|| SignatureHelp {
        signatures,
        active_signature: Some(fitting.unwrap_or(0) as u32),
        active_parameter: Some(commas as u32),
    })
}

fn parameter(name: &str) -> ParameterInformation {
    ParameterInformation { label: ParameterLabel::Simple(name.to_owned()), documentation: None }
}

/// Each heading of a routine and of its overloads, with the names of its parameters.
fn forms(model: &Model, routine: SymbolId) -> Vec<(String, Vec<&str>)> {
    let first = &model.symbols[routine];
    if let SymbolKind::Builtin(builtin) = first.kind {
        let names =
            builtin.overloads().map(|form| form.parameters.iter().map(|p| p.name).collect());
        return builtin.headings().zip(names).collect();
    }
    let namesakes = model
        .symbols
        .iter()
        .filter(|(_, other)| other.name == first.name && other.scope == first.scope);
    let form = |(symbol, _)| {
        let names =
            model.signature(symbol)?.parameters().map(|parameter| model.spelling(parameter));
        Some((format!("{} {}", first.spelling, model.describe_symbol(symbol)), names.collect()))
    };
    namesakes.filter_map(form).collect()
}
