//! A file's declarations as a tree.

use lsp_types::{DocumentSymbol, SymbolKind};

use super::document::View;
use crate::source::Span;
use crate::syntax::ast::{Declaration, DeclarationKind, Ident, RoutineBody};
use crate::syntax::visit::TypePart;

pub fn outline(view: View) -> Vec<DocumentSymbol> {
    view.analysis
        .syntax
        .units
        .first()
        .map_or(Vec::new(), |main| entries(view, &main.block.declarations))
}

fn entries(view: View, declarations: &[Declaration]) -> Vec<DocumentSymbol> {
    let entries = declarations.iter().flat_map(|declaration| {
        let span = declaration.span;
        let children = match &declaration.kind {
            DeclarationKind::Module(module) => {
                let keyword = Span::new(span.start, span.start + "module".len() as u32);
                return vec![entry(
                    view,
                    "module",
                    None,
                    SymbolKind::MODULE,
                    (keyword, span),
                    entries(view, &module.declarations),
                )];
            }
            DeclarationKind::Routine(routine) if let RoutineBody::Block(block) = &routine.body => {
                entries(view, &block.declarations)
            }
            DeclarationKind::Type { definition, .. } => {
                let fields = definition.parts().into_iter().filter_map(|part| {
                    if let TypePart::Field(name) = part { Some(name) } else { None }
                });
                fields.filter_map(|name| named(view, name, name.span, Vec::new())).collect()
            }
            _ => Vec::new(),
        };
        let mut children = Some(children);
        declaration
            .names()
            .iter()
            .filter_map(|name| named(view, name, span, children.take().unwrap_or_default()))
            .collect()
    });
    entries.collect()
}

fn named(
    view: View,
    name: &Ident,
    whole: Span,
    children: Vec<DocumentSymbol>,
) -> Option<DocumentSymbol> {
    let model = &view.analysis.model;
    let symbol = model.binding(name)?;
    let kind = match model.noun(symbol) {
        "procedure" | "function" => SymbolKind::FUNCTION,
        "constant" => SymbolKind::CONSTANT,
        "type" => SymbolKind::STRUCT,
        "field" => SymbolKind::FIELD,
        "module" => SymbolKind::MODULE,
        _ => SymbolKind::VARIABLE,
    };
    let spelling = Some(model.spelling(symbol))
        .filter(|spelling| !spelling.is_empty() && whole.contains(name.span))?;
    Some(entry(
        view,
        spelling,
        Some(model.describe_symbol(symbol)),
        kind,
        (name.span, whole),
        children,
    ))
}

#[expect(deprecated, reason = "the protocol's type still has the field")]
fn entry(
    view: View,
    name: &str,
    detail: Option<String>,
    kind: SymbolKind,
    (selected, whole): (Span, Span),
    children: Vec<DocumentSymbol>,
) -> DocumentSymbol {
    let (range, selection_range) = (view.range(whole), view.range(selected));
    DocumentSymbol {
        name: name.to_owned(),
        detail,
        kind,
        tags: None,
        deprecated: None,
        range,
        selection_range,
        children: Some(children).filter(|children| !children.is_empty()),
    }
}
