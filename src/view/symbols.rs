//! The symbol table: nested scopes with what each declares.

use serde_json::{Value as Json, json};

use super::scope_title;
use crate::model::{
    Entry, Field, Model, ScopeId, ScopeKind, SymbolId, SymbolKind, Table, Variable,
};
use crate::source::Sources;

/// How [`Analysis::symbols`](crate::Analysis::symbols) writes the scopes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolsFormat {
    /// Aligned columns, indented by scope.
    Table,
    /// One JSON object.
    Json,
}

const COLUMNS: [&str; 6] = ["name", "kind", "type", "level", "offset", "visibility"];
const MAX_COLUMN_WIDTH: usize = 44;

struct Scopes<'a> {
    model: &'a Model,
    sources: &'a Sources,
    declared: Table<ScopeId, Vec<SymbolId>>,
    inner: Table<ScopeId, Vec<ScopeId>>,
}

pub fn symbols(model: &Model, sources: &Sources, format: SymbolsFormat) -> String {
    let scopes = Scopes::gather(model, sources);
    let outermost = &scopes.inner[ScopeId::PREDECLARED];
    match format {
        SymbolsFormat::Json => format!(
            "{:#}\n",
            json!({ "scopes": outermost.iter().map(|&scope| scopes.json(scope)).collect::<Json>() })
        ),
        SymbolsFormat::Table => {
            let mut rows = vec![Row::Symbol(COLUMNS.map(str::to_owned))];
            outermost.iter().for_each(|&scope| scopes.rows(scope, 0, &mut rows));
            align(&rows)
        }
    }
}

enum Row {
    Title(String),
    Symbol([String; 6]),
}

fn align(rows: &[Row]) -> String {
    let cells = |column: usize| {
        rows.iter().filter_map(move |row| {
            if let Row::Symbol(cells) = row { Some(cells[column].chars().count()) } else { None }
        })
    };
    let widths: [usize; 6] = std::array::from_fn(|column| {
        cells(column).filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0)
    });
    let lines = rows.iter().map(|row| match row {
        Row::Title(title) => format!("\n{title}\n"),
        Row::Symbol(cells) => {
            let padded: String =
                cells.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
            format!("{}\n", padded.trim_end())
        }
    });
    lines.collect()
}

impl<'a> Scopes<'a> {
    fn gather(model: &'a Model, sources: &'a Sources) -> Scopes<'a> {
        let mut scopes = Scopes {
            model,
            sources,
            declared: model.scopes.map(|_| Vec::new()),
            inner: model.scopes.map(|_| Vec::new()),
        };

        // A routine's parameters are shown in its block.
        let shown_in = |id: ScopeId| match model.scopes[id].kind {
            ScopeKind::Parameters => {
                let routine = &model.routines[model.scopes[id].routine];
                routine.scope.filter(|_| routine.signature.scope == Some(id))
            }
            ScopeKind::Used => Some(ScopeId::PREDECLARED),
            _ => Some(id),
        };

        for (id, symbol) in model.symbols.iter().filter(|(_, symbol)| symbol.span.is_some()) {
            shown_in(symbol.scope).into_iter().for_each(|scope| scopes.declared[scope].push(id));
        }
        for (id, scope) in model.scopes.iter() {
            let has_names = match scope.kind {
                ScopeKind::Record => !scopes.declared[id].is_empty(),
                kind => matches!(kind, ScopeKind::Block | ScopeKind::Module | ScopeKind::File),
            };
            scope
                .parent
                .and_then(shown_in)
                .filter(|_| has_names)
                .into_iter()
                .for_each(|parent| scopes.inner[parent].push(id));
        }

        for id in model.scopes.ids() {
            scopes.declared[id].sort_by_key(|&symbol| model.symbols[symbol].span);
            scopes.inner[id].sort_by_key(|&inner| model.scopes[inner].span);
        }
        scopes
    }

    fn title(&self, id: ScopeId) -> String {
        match self.model.scopes[id].kind {
            ScopeKind::Record => {
                format!("record on line {}", self.sources.line(self.model.scopes[id].span))
            }
            _ => scope_title(id, self.model, self.sources),
        }
    }

    fn level(&self, scope: ScopeId) -> u16 {
        self.model.routines[self.model.scopes[scope].routine].level
    }

    fn offset(&self, symbol: SymbolId) -> Option<u32> {
        match self.model.symbols[symbol].kind {
            SymbolKind::Variable(Variable { offset, .. })
            | SymbolKind::Field(Field { offset, .. })
            | SymbolKind::Formal { offset, .. } => Some(offset),
            _ => None,
        }
    }

    /// How far the symbol is seen from outside the module or unit that declares it.
    fn visibility(&self, id: SymbolId) -> &'static str {
        let (model, symbol) = (self.model, &self.model.symbols[id]);
        let mut around = model.scope_chain(symbol.scope).map(|scope| &model.scopes[scope]);
        if model.dialect.units_and_modes && model.scopes[symbol.scope].kind == ScopeKind::File {
            // What a unit shows is copied into a scope of its own, which is inside no program.
            let mut shown =
                model.scopes.values().iter().filter(|scope| scope.kind == ScopeKind::Predeclared);
            let is_own = |entry: &Entry| model.symbols[entry.symbol].scope == symbol.scope;
            let is_shown = shown.any(|scope| scope.entries.get(&symbol.name).is_some_and(is_own));
            return if is_shown { "exported" } else { "hidden" };
        }

        let Some(module) = around
            .find(|scope| scope.kind != ScopeKind::Record)
            .filter(|scope| scope.kind == ScopeKind::Module)
        else {
            return "local";
        };
        let is_exported = match symbol.kind {
            SymbolKind::Field(field) => [symbol.name]
                .iter()
                .chain(&model.records[field.record].declared_with)
                .any(|name| module.exports.contains(name)),
            _ => module
                .parent
                .and_then(|outer| model.scopes[outer].entries.get(&symbol.name))
                .is_some_and(|entry| entry.symbol == id),
        };

        match (is_exported, module.read_only_exports.contains(&symbol.name)) {
            (false, _) => "hidden",
            (true, true) => "read-only",
            (true, false) => "exported",
        }
    }

    fn rows(&self, scope: ScopeId, depth: usize, rows: &mut Vec<Row>) {
        let margin = "  ".repeat(depth);
        rows.push(Row::Title(format!("{margin}{}", self.title(scope))));
        for &symbol in &self.declared[scope] {
            rows.push(Row::Symbol([
                format!("{margin}  {}", self.model.spelling(symbol)),
                self.model.noun(symbol).to_owned(),
                self.model.describe_symbol(symbol).replace(char::is_control, "?"),
                self.level(scope).to_string(),
                self.offset(symbol).map_or("-".to_owned(), |offset| offset.to_string()),
                self.visibility(symbol).to_owned(),
            ]));
        }
        self.inner[scope].iter().for_each(|&inner| self.rows(inner, depth + 1, rows));
    }

    fn json(&self, id: ScopeId) -> Json {
        let span = self.model.scopes[id].span;
        let symbols = self.declared[id].iter().map(|&symbol| {
            json!({
                "name": self.model.spelling(symbol),
                "kind": self.model.noun(symbol),
                "type": self.model.describe_symbol(symbol),
                "level": self.level(id),
                "offset": self.offset(symbol),
                "visibility": self.visibility(symbol),
                "line": self.model.symbols[symbol].span.map(|span| self.sources.line(span)),
            })
        });
        let mut scope = json!({ "name": self.title(id), "file": self.sources.file(span).name(), "line": self.sources.line(span), "level": self.level(id) });
        // Moved in, as `json!` would copy each level again for every level around it.
        scope["symbols"] = symbols.collect();
        scope["scopes"] = self.inner[id].iter().map(|&inner| self.json(inner)).collect();
        scope
    }
}
