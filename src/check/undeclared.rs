//! Explains a name that is not found: a misspelling, a hidden name, or a habit from elsewhere.

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::model::{RoutineId, ScopeId, ScopeKind, Symbol, SymbolId, SymbolKind};
use crate::source::{Language, Span};
use crate::syntax::Name;
use crate::syntax::ast::Ident;
use crate::syntax::tokens::{is_reserved, is_word_character};

/// Each suggestion compares against every visible name, so only the first messages get one.
const MOST_SUGGESTIONS: usize = 200;

#[derive(Default)]
pub(super) struct UnknownNames {
    reported: FxHashSet<(RoutineId, Name)>,
    /// Scopes that may have more names than the tree shows, because of an earlier error.
    pub incomplete: FxHashSet<ScopeId>,
    /// The words of declarations that a syntax error has cut short. Any may have been declared.
    lost: FxHashSet<String>,
    /// Types that have been used as variables, most likely for want of one `var`.
    pub taken_for_variables: FxHashSet<SymbolId>,
    /// Symbols whose name was declared twice.
    pub ambiguous: FxHashSet<SymbolId>,
}

impl Checker<'_> {
    /// Reports a name once in each routine, and gives the position of the message.
    pub(super) fn undeclared(&mut self, ident: &Ident) -> Option<usize> {
        let is_incomplete = |scope| self.unknown.incomplete.contains(&scope);
        if self.model.scope_chain(self.scope).any(is_incomplete)
            || self.is_casualty(ident)
            || !self.unknown.reported.insert((self.routine(), ident.name))
        {
            return None;
        }
        if self.unlisted_file(ident).is_some() {
            return None;
        }
        let name = self.sources.text(ident.span);
        let plain =
            Diagnostic::new(codes::UNDECLARED, ident.span, format!("`{name}` is not declared"));
        let diagnostic = if self.unknown.reported.len() > MOST_SUGGESTIONS {
            plain
        } else {
            self.hidden_name(ident)
                .or_else(|| self.foreign_name(ident))
                .or_else(|| self.misspelling(ident))
                .unwrap_or_else(|| self.how_to_declare(plain, ident))
        };
        self.report(diagnostic);
        Some(self.diagnostics.len() - 1)
    }

    /// Notes a constant or a type that the parser has given up on.
    pub(super) fn lose_names_in(&mut self, damaged: Span) {
        let words = self.sources.text(damaged).split(|c| !is_word_character(c));
        self.unknown.lost.extend(words.map(str::to_lowercase));
    }

    /// Whether a name may be unknown only because of a syntax error that has been reported.
    pub(super) fn is_casualty(&self, ident: &Ident) -> bool {
        self.unknown.lost.contains(self.syntax.names.text(ident.name))
            || is_reserved(self.sources.text(ident.span), self.dialect.language)
    }

    fn namesakes(&self, ident: &Ident) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.model.symbols.iter().filter(|(_, symbol)| symbol.name == ident.name)
    }

    fn hidden_name(&self, ident: &Ident) -> Option<Diagnostic> {
        let name = self.sources.text(ident.span);
        for scope in self.model.scope_chain(self.scope).map(|scope| &self.model.scopes[scope]) {
            if let ScopeKind::With(_, record) = scope.kind
                && let Some(&field) = self.model.records[record].by_name.get(&ident.name)
            {
                return Some(self.hidden_field(field, ident.span));
            }
            let imports = scope.entries.values().filter(|entry| {
                matches!(self.model.symbols[entry.symbol].kind, SymbolKind::Import(file)
                    if self.model.scopes[file].entries.contains_key(&ident.name))
            });
            if let Some(import) = imports.map(|entry| entry.symbol).min() {
                let full = format!("{}.{name}", self.model.spelling(import));
                let text = format!("`{name}` is not declared here; the imported one is `{full}`");
                let diagnostic = Diagnostic::new(codes::UNDECLARED, ident.span, text);
                return Some(diagnostic.replace("name the module too", ident.span, full));
            }
        }
        let (hidden, _) = self.namesakes(ident).find(|&(id, symbol)| {
            self.model.scopes[symbol.scope].kind == ScopeKind::Module
                && self.model.routine_chain(self.routine()).any(|r| r == self.model.owner(id))
                && self.sources.file(symbol.declaration).base == self.sources.file(ident.span).base
        })?;
        Some(self.hidden_symbol(hidden, ident.span))
    }

    fn foreign_name(&self, ident: &Ident) -> Option<Diagnostic> {
        let name = self.sources.text(ident.span);
        if !self.dialect.predeclared_names {
            return None;
        }
        let (is_extension, help) =
            foreign_advice(self.syntax.names.text(ident.name), self.dialect.language)?;
        let text = if is_extension {
            format!(
                "`{name}` is not declared; it is a Turbo or Free Pascal extension, outside ISO 7185"
            )
        } else {
            format!("`{name}` is not declared")
        };
        let diagnostic = Diagnostic::new(codes::UNDECLARED, ident.span, text).help(help);
        // `cout` may as well be a slip for `count`.
        Some(match self.near_name(ident).filter(|_| !is_extension) {
            Some(near) => diagnostic.note(format!("`{near}` is declared, if you meant that")),
            None => diagnostic,
        })
    }

    fn near_name(&self, ident: &Ident) -> Option<&str> {
        let visible = self.model.scope_chain(self.scope).flat_map(|scope| {
            let scope = &self.model.scopes[scope];
            let fields = match scope.kind {
                ScopeKind::With(_, record) => Some(self.model.records[record].by_name.values()),
                _ => None,
            };
            let entries = scope.entries.values().map(|entry| entry.symbol);
            entries.chain(fields.into_iter().flatten().copied())
        });
        let name = self.sources.text(ident.span);
        prose::near_spelling(name, visible.map(|symbol| self.model.spelling(symbol)))
    }

    fn misspelling(&self, ident: &Ident) -> Option<Diagnostic> {
        let (name, near) = (self.sources.text(ident.span), self.near_name(ident)?);
        let text = format!("`{name}` is not declared; did you mean `{near}`?");
        let diagnostic = Diagnostic::new(codes::UNDECLARED, ident.span, text);
        Some(diagnostic.replace(format!("write `{near}`"), ident.span, near))
    }

    fn how_to_declare(&self, diagnostic: Diagnostic, ident: &Ident) -> Diagnostic {
        let name = self.sources.text(ident.span);
        let elsewhere = self.namesakes(ident).find(|(_, symbol)| symbol.span.is_some());
        match elsewhere {
            Some((field, Symbol { kind: SymbolKind::Field(_), .. })) => self
                .with_declaration(diagnostic, field)
                .help(format!("`{name}` is a field; say whose, as in `variable.{name}`")),
            Some((local, _)) if self.model.owner(local) != RoutineId::MAIN => {
                let owner = self.model.routine_name(self.model.owner(local));
                self.with_declaration(diagnostic, local).help(format!(
                    "that `{name}` exists only inside `{owner}`; pass it as a parameter, \
                     or declare it further out"
                ))
            }
            _ if self.dialect.language == Language::Ratpas => diagnostic.help(format!(
                "declare it after the statements: a variable is `{name} = var integer`, \
                 a procedure `{name} = {{ ... }}`"
            )),
            _ => diagnostic.help("declare it above the statements that use it"),
        }
    }

    /// Adds the likely fix when a name is of the wrong kind.
    pub(super) fn advise_on_kind(
        &self,
        message: Diagnostic,
        id: SymbolId,
        wanted: &str,
    ) -> Diagnostic {
        let symbol = &self.model.symbols[id];
        let name = &symbol.spelling;
        let is_ratpas = self.dialect.language == Language::Ratpas;
        match (&symbol.kind, symbol.span) {
            (SymbolKind::Type, Some(_)) if is_ratpas && !wanted.contains("constant") => message
                .help(format!("without `var`, `{name} = ...` declares a type; a variable is `{name} = var ...`")),
            (SymbolKind::Constant(_), Some(_)) if is_ratpas && wanted == "a variable" => message.help(
                format!("`{name} = ...` declares a constant; a variable is `{name} = var` and a type, and `:=` sets it"),
            ),
            (SymbolKind::Variable(_), _) if wanted.contains("constant") => message.note(
                "constants, bounds and case labels are fixed before the program runs, so they cannot depend on a variable",
            ),
            (SymbolKind::Variable(_) | SymbolKind::Field(_), _) if wanted == "a procedure" => {
                message.help(format!("to give it a value, write `{name} := ...`"))
            }
            (SymbolKind::Routine(_) | SymbolKind::Builtin(_), _) if wanted == "a procedure" => {
                message.help("a function's result must be used: assign it to a variable, or write it")
            }
            (SymbolKind::Routine(_), _) if wanted == "a value" || wanted == "a variable" => {
                message.help("only a function has a result; its heading ends with `:` and a type")
            }
            (SymbolKind::Builtin(_), _) if wanted == "a value" && self.sources.file(message.primary.span).starts_line(message.primary.span.start) => {
                message.help("the line above may be unfinished: a line end does not end a statement")
            }
            (SymbolKind::Import(_), _) => message.help(format!("name one of its exports, as in `{name}.x`")),
            _ => message,
        }
    }
}

/// Whether a name is a known extension of Pascal, and what to write in its place.
fn foreign_advice(name: &str, language: Language) -> Option<(bool, &'static str)> {
    let is_ratpas = language == Language::Ratpas;
    let extension = match name {
        "string" | "shortstring" | "ansistring" => {
            "a string has a fixed length: `packed array [1..20] of char`"
        }
        "longint" | "smallint" | "shortint" | "int64" | "cardinal" | "longword" | "word"
        | "byte" => "use `integer`, or a subrange such as `0..255`",
        "double" | "single" | "extended" => "use `real`",
        "inc" => "write `n := n + 1`",
        "dec" => "write `n := n - 1`",
        "halt" if is_ratpas => "`abort` ends the program",
        "halt" => "`goto` a label on the program's last statement",
        "exit" | "break" | "continue" => {
            "put what should be left out under an `if`, or into the loop's condition"
        }
        "result" => "a function sets its result by assigning to its own name",
        "length" | "high" | "low" => "an array's bounds are fixed; name them as constants",
        "pi" => "declare the constant `pi = 3.141592653589793`",
        "random" | "randomize" => "write a generator: `seed := seed * 16807 mod 2147483647`",
        "assign" | "assignfile" => "bind a file variable to a path with `--file NAME=PATH`",
        "close" | "closefile" | "flush" => "leave it out; a file is closed when its variable goes",
        "clrscr" | "gotoxy" | "readkey" | "textcolor" | "delay" => {
            "a program has only text files; use `read` and `write`"
        }
        "upcase" => "write `chr(ord(c) - ord('a') + ord('A'))` for a small letter",
        "sizeof" | "copy" | "concat" | "pos" | "str" | "inttostr" | "setlength" | "fillchar" => {
            "declare a routine of your own for it"
        }
        _ => "",
    };
    let habit = match name {
        "print" | "println" | "printf" | "puts" | "cout" => {
            "`writeln` prints a line, and `write` part of one"
        }
        "scanf" | "cin" => "`read` and `readln` read input",
        "int" | "long" => "the type of whole numbers is `integer`",
        "float" => "the type of fractional numbers is `real`",
        "bool" => "the type of `true` and `false` is `boolean`",
        "null" | "none" | "nullptr" => "the pointer to nothing is `nil`",
        "pass" if is_ratpas => "the statement that does nothing is `skip`",
        "return" => "a function sets its result by assigning to its own name",
        "import" if is_ratpas => "`import` is a declaration, so it stands after the statements",
        _ => return (!extension.is_empty()).then_some((true, extension)),
    };
    Some((false, habit))
}
