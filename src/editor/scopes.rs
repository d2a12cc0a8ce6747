//! What the words before the cursor mean. What is being typed rarely parses, so they are read as
//! tokens and followed through the checked scopes.

use std::collections::BTreeMap;

use super::view::View;
use crate::limits;
use crate::model::{
    Model, RecordId, RoutineId, ScopeId, ScopeKind, Symbol, SymbolId, SymbolKind, TypeId, TypeKind,
};
use crate::syntax::tokens::{TokenKind, is_word_character, tokens};

/// The tokens before an offset, without comments. There are none inside a string or a comment.
pub fn words_before<'a>(view: View<'a>, offset: u32) -> Option<Vec<&'a str>> {
    let before = &view.file().text[..offset as usize];
    let all: Vec<_> = tokens(before, view.notation()).collect();
    let is_quoted = all.last().is_some_and(|last| {
        let is_open = last.end == offset && before[last.range()].starts_with("//");
        last.end == offset
            && matches!(last.kind, TokenKind::UnclosedText | TokenKind::UnclosedComment)
            || is_open
    });
    let words = all.iter().filter(|token| token.kind != TokenKind::Comment);
    (!is_quoted).then(|| words.map(|token| &before[token.range()]).collect())
}

/// The position of the bracket that is open at the end of some words, and the commas directly in it.
pub fn open_bracket(words: &[&str]) -> Option<(usize, usize)> {
    let (mut depth, mut commas) = (0, 0);
    let statement =
        words.iter().rposition(|&word| word == ";" || word == ":=").map_or(0, |end| end + 1);
    let opener = words[statement..].iter().rposition(|&word| {
        depth += i32::from(matches!(word, "]" | ")")) - i32::from(matches!(word, "[" | "("));
        commas += usize::from(depth == 0 && word == ",");
        depth < 0
    })?;
    Some((statement + opener, commas))
}

/// The names that can be seen from one place.
pub struct Surroundings<'a> {
    model: &'a Model,
    scope: ScopeId,
    /// By lower-case spelling, what each name means.
    pub visible: BTreeMap<&'a str, SymbolId>,
}

enum Meaning {
    Import(ScopeId),
    Value(TypeId),
}

impl<'a> Surroundings<'a> {
    pub fn at(view: View<'a>, offset: u32) -> Surroundings<'a> {
        let (model, names) = (&view.analysis.model, &view.analysis.syntax.names);
        let mut surroundings =
            Surroundings { model, scope: scope_at(view, offset), visible: BTreeMap::new() };
        for around in model.scope_chain(surroundings.scope).map(|around| &model.scopes[around]) {
            let named: Vec<_> = match around.kind {
                ScopeKind::With(_, record) => surroundings
                    .fields(record)
                    .into_iter()
                    .map(|field| (model.symbols[field].name, field))
                    .collect(),
                _ => around.entries.iter().map(|(&name, entry)| (name, entry.symbol)).collect(),
            };
            for (name, symbol) in
                named.into_iter().filter(|&(name, _)| names.implied_spelling(name).is_none())
            {
                surroundings.visible.entry(names.text(name)).or_insert(symbol);
            }
        }
        surroundings
    }

    fn fields(&self, record: RecordId) -> Vec<SymbolId> {
        let mut fields: Vec<SymbolId> =
            self.model.records[record].by_name.values().copied().collect();
        fields.retain(|&field| self.model.field_access(field, self.scope).is_some());
        fields.sort_unstable();
        fields
    }

    /// What may follow a dot after the variable, import or unit that ends these words.
    pub fn members(&self, words: &[&str]) -> Option<Vec<SymbolId>> {
        let model = self.model;
        // No selection is deeper than that, and each step recurses.
        match self.meaning(&words[words.len().saturating_sub(limits::NESTING)..])? {
            Meaning::Import(file) => {
                let mut exports: Vec<SymbolId> =
                    model.scopes[file].entries.values().map(|entry| entry.symbol).collect();
                exports.retain(|&symbol| {
                    model.scopes[file].kind != ScopeKind::File
                        || model.symbols[symbol].scope != file
                });
                exports.sort_unstable();
                exports.dedup();
                Some(exports)
            }
            Meaning::Value(ty) => match *model.type_kind(
                model
                    .pointer_target(ty)
                    .filter(|_| model.dialect.implicit_dereference)
                    .unwrap_or(ty),
            ) {
                TypeKind::Record(record) => Some(self.fields(record)),
                _ => None,
            },
        }
    }

    /// The symbol that the last of some words names.
    pub fn symbol(&self, words: &[&str]) -> Option<SymbolId> {
        match words {
            [rest @ .., ".", name] => {
                let is_named = |&symbol: &SymbolId| {
                    self.model.spelling(symbol).to_lowercase() == name.to_lowercase()
                };
                self.members(rest)?.into_iter().find(is_named)
            }
            [.., name] => self.visible.get(&*name.to_lowercase()).copied(),
            [] => None,
        }
    }

    fn type_of(&self, words: &[&str]) -> Option<TypeId> {
        if let Meaning::Value(ty) = self.meaning(words)? { Some(ty) } else { None }
    }

    fn meaning(&self, words: &[&str]) -> Option<Meaning> {
        let model = self.model;
        let ty = match words {
            [rest @ .., "^" | "↑" | "@"] => {
                let ty = self.type_of(rest)?;
                model.pointer_target(ty).or(model.file_component(ty))?
            }
            [rest @ .., "]"] => {
                let (opener, commas) = open_bracket(rest)?;
                (0..=commas).try_fold(self.type_of(&rest[..opener])?, |ty, _| model.element(ty))?
            }
            // A call or a cast has the type of its name, and other parentheses that of what they hold.
            [rest @ .., ")"] => match self.symbol(&rest[..open_bracket(rest)?.0]) {
                Some(name) => model.symbols[name].ty,
                None => self.type_of(rest)?,
            },
            _ => match &model.symbols[self.symbol(words)?] {
                Symbol { kind: SymbolKind::Import(file), .. } => {
                    return Some(Meaning::Import(*file));
                }
                symbol => symbol.ty,
            },
        };
        Some(Meaning::Value(ty))
    }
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
        ScopeKind::Block | ScopeKind::Module | ScopeKind::File => {
            scope.span.start <= offset && offset <= scope.span.end
        }
        ScopeKind::With(..) => scope.span.start <= offset && typed_from <= scope.span.end,
        _ => false,
    });
    let main = model.routines[RoutineId::MAIN].scope.unwrap_or(ScopeId::PREDECLARED);
    around.max_by_key(|&(id, scope)| (scope.span.start, id)).map_or(main, |(id, _)| id)
}
