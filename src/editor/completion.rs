//! The names that could stand at the cursor. What is being typed rarely parses, so the text
//! before the cursor is read as tokens and followed through the checked scopes.

use std::collections::BTreeMap;

use lsp_types::{CompletionItem, CompletionItemKind, Position};

use super::view::View;
use crate::model::{
    Model, RecordId, RoutineId, ScopeId, ScopeKind, Shape, SymbolId, SymbolKind, TypeId,
};
use crate::syntax::tokens::{TokenKind, is_word_character, reserved_words, tokens};

pub fn complete(view: View, position: Position) -> Vec<CompletionItem> {
    let (model, file) = (&view.analysis.model, view.file());
    let offset = view.offset(position);
    let before = file.text_before(offset).trim_end_matches(is_word_character);
    let line: Vec<_> = tokens(before, view.document.language).collect();
    let is_quoted = line.last().is_some_and(|last| {
        matches!(last.kind, TokenKind::UnclosedText | TokenKind::UnclosedComment)
            || before[last.range()].starts_with("//")
    });
    if is_quoted {
        return Vec::new();
    }
    let words: Vec<&str> = line.iter().map(|token| &before[token.range()]).collect();
    let scope = scope_at(view, offset);
    let visible = visible_from(model, scope);
    if let [selected @ .., "."] = &words[..] {
        return members(view, scope, &visible, selected)
            .unwrap_or_default()
            .into_iter()
            .map(|symbol| item(model, symbol))
            .collect();
    }
    let keywords = reserved_words(view.document.language);
    let keywords = keywords.map(|word| CompletionItem {
        label: word.to_owned(),
        kind: Some(CompletionItemKind::KEYWORD),
        ..CompletionItem::default()
    });
    visible.values().map(|&symbol| item(model, symbol)).chain(keywords).collect()
}

/// The protocol's first version had no kinds for constants and structures.
pub fn use_oldest_kinds(item: &mut CompletionItem) {
    item.kind = item.kind.map(|kind| match kind {
        CompletionItemKind::CONSTANT => CompletionItemKind::VALUE,
        CompletionItemKind::STRUCT => CompletionItemKind::CLASS,
        kind => kind,
    });
}

/// The innermost block, module or `with` around an offset.
fn scope_at(view: View, offset: u32) -> ScopeId {
    let model = &view.analysis.model;
    let text = &view.file().text;
    // A `with` reaches on to the end of the word being typed, and over the space before it.
    let typed_from = text[..offset as usize]
        .trim_end_matches(is_word_character)
        .trim_end_matches([' ', '\t'])
        .len() as u32;
    let around = model.scopes.iter().filter(|(_, scope)| match scope.kind {
        ScopeKind::Block | ScopeKind::Module => {
            scope.span.start <= offset && offset <= scope.span.end
        }
        ScopeKind::With(..) => scope.span.start <= offset && typed_from <= scope.span.end,
        _ => false,
    });
    let main = model.routines[RoutineId::MAIN].scope.unwrap_or(ScopeId::PREDECLARED);
    around.max_by_key(|&(id, scope)| (scope.span.start, id)).map_or(main, |(id, _)| id)
}

/// By lower-case spelling, what each name means in a scope.
fn visible_from(model: &Model, scope: ScopeId) -> BTreeMap<String, SymbolId> {
    let mut visible = BTreeMap::new();
    for around in model.scope_chain(scope).map(|around| &model.scopes[around]) {
        let symbols = match around.kind {
            ScopeKind::With(_, record) => fields(model, record, scope),
            _ => around.entries.values().map(|entry| entry.symbol).collect(),
        };
        symbols.into_iter().for_each(|symbol| {
            _ = visible.entry(model.spelling(symbol).to_lowercase()).or_insert(symbol)
        });
    }
    visible
}

fn fields(model: &Model, record: RecordId, scope: ScopeId) -> Vec<SymbolId> {
    let mut fields: Vec<SymbolId> = model.records[record].by_name.values().copied().collect();
    fields.retain(|&field| model.field_access(field, scope).is_some());
    fields.sort_unstable();
    fields
}

/// What may follow a dot after the variable or import that ends these tokens.
fn members(
    view: View,
    scope: ScopeId,
    visible: &BTreeMap<String, SymbolId>,
    words: &[&str],
) -> Option<Vec<SymbolId>> {
    let model = &view.analysis.model;
    match meaning(view, scope, visible, words)? {
        Meaning::Import(file) => {
            let mut exports: Vec<SymbolId> =
                model.scopes[file].entries.values().map(|entry| entry.symbol).collect();
            exports.retain(|&symbol| model.symbols[symbol].scope != file);
            exports.sort_unstable();
            Some(exports)
        }
        Meaning::Value(ty) if let Shape::Record(record) = *model.shape(ty) => {
            Some(fields(model, record, scope))
        }
        Meaning::Value(_) => None,
    }
}

enum Meaning {
    Import(ScopeId),
    Value(TypeId),
}

fn meaning(
    view: View,
    scope: ScopeId,
    visible: &BTreeMap<String, SymbolId>,
    words: &[&str],
) -> Option<Meaning> {
    let model = &view.analysis.model;
    let type_of = |words| {
        if let Meaning::Value(ty) = meaning(view, scope, visible, words)? { Some(ty) } else { None }
    };
    let symbol = match words {
        _ if words.len() > crate::limits::NESTING => return None,
        [rest @ .., "^" | "↑" | "@"] => {
            let ty = type_of(rest)?;
            return model.pointer_target(ty).or(model.file_component(ty)).map(Meaning::Value);
        }
        [.., "]"] => {
            let (mut depth, mut indices) = (0, 1);
            let opener = words.iter().rposition(|&word| {
                depth +=
                    i32::from(matches!(word, "]" | ")")) - i32::from(matches!(word, "[" | "("));
                indices += usize::from(depth == 1 && word == ",");
                depth == 0
            })?;
            return (0..indices)
                .try_fold(type_of(&words[..opener])?, |ty, _| Some(model.array_parts(ty)?.1))
                .map(Meaning::Value);
        }
        [rest @ .., ".", name] => members(view, scope, visible, rest)?
            .into_iter()
            .find(|&s| model.spelling(s).to_lowercase() == name.to_lowercase())?,
        [.., name] => *visible.get(&name.to_lowercase())?,
        [] => return None,
    };
    Some(match model.symbols[symbol].kind {
        SymbolKind::Import(file) => Meaning::Import(file),
        _ => Meaning::Value(model.symbols[symbol].ty),
    })
}

fn item(model: &Model, symbol: SymbolId) -> CompletionItem {
    let kind = match model.symbols[symbol].kind {
        SymbolKind::Constant(_) => CompletionItemKind::CONSTANT,
        SymbolKind::Type => CompletionItemKind::STRUCT,
        SymbolKind::Field(_) => CompletionItemKind::FIELD,
        SymbolKind::Import(_) => CompletionItemKind::MODULE,
        SymbolKind::Variable(_) | SymbolKind::Unknown => CompletionItemKind::VARIABLE,
        _ => CompletionItemKind::FUNCTION,
    };
    let detail = format!("{} {}", model.noun(symbol), model.describe_symbol(symbol));
    CompletionItem {
        label: model.spelling(symbol).to_owned(),
        kind: Some(kind),
        detail: Some(detail.trim_end().to_owned()),
        ..CompletionItem::default()
    }
}
