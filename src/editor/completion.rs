//! The names that could stand at the cursor.

use lsp_types::{CompletionItem, CompletionItemKind, Documentation, Position};
use strum::VariantArray;

use super::describe;
use super::scopes::{Surroundings, words_before};
use super::view::View;
use crate::library::Unit;
use crate::model::{SymbolId, SymbolKind};
use crate::syntax::Notation;
use crate::syntax::tokens::{is_reserved, is_word_character};

pub fn complete(view: View, position: Position) -> Vec<CompletionItem> {
    let (model, offset) = (&view.analysis.model, view.offset(position));
    let Some(mut words) = words_before(view, offset) else { return Vec::new() };
    if view.file().text[..offset as usize].ends_with(is_word_character) {
        words.pop();
    }

    if is_in_uses(view, &words) {
        let units = Unit::VARIANTS.iter().filter(|&&unit| unit != Unit::System);
        let units = units.filter_map(|unit| Unit::named(unit.name()));
        return units.map(|unit| word_item(unit.name(), CompletionItemKind::MODULE)).collect();
    }

    let surroundings = Surroundings::at(view, offset);
    if let [selected @ .., "."] = &words[..] {
        let members = surroundings.members(selected).unwrap_or_default();
        return members
            .into_iter()
            .map(|symbol| item(view, model.spelling(symbol), symbol))
            .collect();
    }

    let names = surroundings.visible.iter().map(|(&name, &symbol)| {
        let own = model.spelling(symbol);
        item(view, if own.to_lowercase() == name { own } else { name }, symbol)
    });
    let keywords = view.notation().reserved_words();
    names.chain(keywords.map(|word| word_item(word, CompletionItemKind::KEYWORD))).collect()
}

fn is_in_uses(view: View, words: &[&str]) -> bool {
    let before_names = words.iter().rfind(|&&word| word == ";" || is_reserved(word, Notation::Fpc));
    view.notation() == Notation::Fpc
        && before_names.is_some_and(|word| word.eq_ignore_ascii_case("uses"))
}

/// The protocol's first version had no kinds for constants and structures.
pub fn use_oldest_kinds(item: &mut CompletionItem) {
    item.kind = item.kind.map(|kind| match kind {
        CompletionItemKind::CONSTANT => CompletionItemKind::VALUE,
        CompletionItemKind::STRUCT => CompletionItemKind::CLASS,
        kind => kind,
    });
}

fn word_item(word: &str, kind: CompletionItemKind) -> CompletionItem {
    CompletionItem { label: word.to_owned(), kind: Some(kind), ..CompletionItem::default() }
}

fn item(view: View, label: &str, symbol: SymbolId) -> CompletionItem {
    let model = &view.analysis.model;
    let kind = match model.symbols[symbol].kind {
        SymbolKind::Constant(_) => CompletionItemKind::CONSTANT,
        SymbolKind::Variable(variable) if variable.is_constant => CompletionItemKind::CONSTANT,
        SymbolKind::Type => CompletionItemKind::STRUCT,
        SymbolKind::Field(_) => CompletionItemKind::FIELD,
        SymbolKind::Import(_) => CompletionItemKind::MODULE,
        SymbolKind::Variable(_) | SymbolKind::Unknown => CompletionItemKind::VARIABLE,
        _ => CompletionItemKind::FUNCTION,
    };
    let detail = format!("{} {}", describe::noun(view, symbol), model.describe_symbol(symbol));
    CompletionItem {
        detail: Some(detail.trim_end().to_owned()),
        documentation: describe::help(view, symbol).map(Documentation::String),
        ..word_item(label, kind)
    }
}
