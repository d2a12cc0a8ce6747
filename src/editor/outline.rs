//! A file's declarations as a tree, or as a list.

use lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind};

use super::client::Client;
use super::view::View;
use crate::source::Span;
use crate::syntax::ast::{Declaration, DeclarationKind, Ident, RoutineBody};

pub fn outline(view: View, client: Client) -> DocumentSymbolResponse {
    let main = view.analysis.syntax.units.first();
    let mut tree = main.map_or(Vec::new(), |main| entries(view, &main.block.declarations));
    if !client.knows_newer_symbol_kinds {
        use_oldest_kinds(&mut tree);
    }
    if client.nests_symbols { tree.into() } else { flatten(view, tree, None).into() }
}

/// The protocol's first version had no kind for structures.
fn use_oldest_kinds(tree: &mut [DocumentSymbol]) {
    for entry in tree {
        if entry.kind == SymbolKind::STRUCT {
            entry.kind = SymbolKind::CLASS;
        }
        use_oldest_kinds(entry.children.as_deref_mut().unwrap_or_default());
    }
}

#[expect(deprecated, reason = "the protocol's type still has the field")]
fn flatten(
    view: View,
    tree: Vec<DocumentSymbol>,
    container: Option<&str>,
) -> Vec<SymbolInformation> {
    let mut list = Vec::new();
    for DocumentSymbol { name, kind, range, children, .. } in tree {
        let inner = flatten(view, children.unwrap_or_default(), Some(&name));
        list.push(SymbolInformation {
            name,
            kind,
            tags: None,
            deprecated: None,
            location: Location::new(view.document.uri.clone(), range),
            container_name: container.map(str::to_owned),
        });
        list.extend(inner);
    }
    list
}

fn entries(view: View, declarations: &[Declaration]) -> Vec<DocumentSymbol> {
    let mut all = Vec::new();
    for declaration in declarations.iter().filter(|declaration| view.is_here(declaration.span)) {
        let span = declaration.span;
        let mut children = match &declaration.kind {
            DeclarationKind::Module(module) => {
                let keyword = Span::new(span.start, span.start + "module".len() as u32);
                let inner = entries(view, &module.declarations);
                all.push(entry(view, "module", None, SymbolKind::MODULE, (keyword, span), inner));
                continue;
            }
            DeclarationKind::Routine(routine) if let RoutineBody::Block(block) = &routine.body => {
                entries(view, &block.declarations)
            }
            DeclarationKind::Type { definition, .. } => {
                let fields = definition.field_names();
                fields.filter_map(|name| named(view, name, name.span, Vec::new())).collect()
            }
            _ => Vec::new(),
        };

        let names = declaration.names().iter();
        all.extend(names.filter_map(|name| named(view, name, span, std::mem::take(&mut children))));
    }
    all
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
        "constant" | "table" => SymbolKind::CONSTANT,
        "type" => SymbolKind::STRUCT,
        "field" => SymbolKind::FIELD,
        "module" => SymbolKind::MODULE,
        _ => SymbolKind::VARIABLE,
    };

    let spelling = Some(model.spelling(symbol)).filter(|spelling| {
        !spelling.is_empty() && whole.contains(name.span) && view.is_here(name.span)
    })?;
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
