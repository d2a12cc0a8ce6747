//! The files that a program heading lists (ISO 6.10).

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::Place;
use crate::model::{Entry, ScopeId, SymbolId, SymbolKind, UseKind};
use crate::source::Span;
use crate::syntax::ast::{self, Ident};

const STANDARD_FILES: [SymbolId; 2] = [SymbolId::INPUT, SymbolId::OUTPUT];

/// Where the heading declares files: the heading, and which of `input` and `output` it lists.
#[derive(Default)]
pub struct ListedFiles<'a> {
    listed: Option<(&'a ast::ProgramHeading, Vec<SymbolId>)>,
}

impl<'a> Checker<'a> {
    /// ISO 6.10: listing `input` or `output` in the heading declares it.
    pub fn declare_standard_files(&mut self, heading: &'a ast::ProgramHeading) {
        let mut listed = Vec::new();
        for parameter in &heading.parameters {
            if let Some(symbol) = self.standard_file(parameter) {
                self.enter(parameter.span, Entry::of(symbol));
                listed.push(symbol);
            }
        }
        self.heading.listed = Some((heading, listed));
    }

    fn standard_file(&self, ident: &Ident) -> Option<SymbolId> {
        STANDARD_FILES.into_iter().find(|&file| self.model.symbols[file].name == ident.name)
    }

    pub fn check_program_parameters(&mut self, heading: &ast::ProgramHeading) {
        if self.dialect.heading_is_ignored {
            return;
        }
        let mut seen = FxHashSet::default();
        for parameter in &heading.parameters {
            let variable =
                self.search(parameter.name).map(|(found, _)| found.symbol).filter(|&symbol| {
                    matches!(self.model.symbols[symbol].kind, SymbolKind::Variable(_))
                });
            let problem = match variable {
                _ if !seen.insert(parameter.name) => "is listed twice",
                Some(variable) => {
                    self.bind(parameter, variable, UseKind::Listed);
                    continue;
                }
                None if self.unknown.incomplete.contains(&self.scope) => continue,
                None => "must be declared as a variable of the main program",
            };
            let text = format!("the program parameter `{}` {problem}", self.text(parameter.span));
            self.error(codes::PROGRAM_PARAMETER, parameter.span, text);
        }
    }

    /// Reports a mention of `input` or `output` that the heading does not list, and declares it.
    pub fn unlisted_file(&mut self, ident: &Ident) -> Option<SymbolId> {
        let file = self.standard_file(ident).filter(|_| self.heading.listed.is_some())?;
        let entry = Entry::of(file);
        self.within(ScopeId::PREDECLARED, |checker| checker.enter(ident.span, entry));
        let message = self.listing_error(file, ident.span);
        self.diagnostics.extend(message);
        Some(file)
    }

    /// Gives the message once, and then takes the file as listed.
    fn listing_error(&mut self, file: SymbolId, used_at: Span) -> Option<Diagnostic> {
        let (heading, listed) =
            self.heading.listed.as_mut().filter(|(_, listed)| !listed.contains(&file))?;
        listed.push(file);
        let name = self.model.spelling(file);
        let (end, addition) = match heading.parameters.last() {
            Some(last) => (last.span.end, format!(", {name}")),
            None => (heading.name.span.end, "(input, output)".to_owned()),
        };
        if heading.parameters.is_empty() {
            listed.extend(STANDARD_FILES);
        }
        let text = format!(
            "this uses the file `{name}`, which ISO 7185 requires the program heading to list"
        );
        Some(Diagnostic::new(codes::PROGRAM_PARAMETER, used_at, text).insert(
            "list it in the heading",
            end,
            addition,
        ))
    }

    /// The standard file that a call without a file argument works on.
    pub fn default_file(&mut self, file: SymbolId, call: Span) -> Place {
        let unlisted = self.listing_error(file, call);
        self.diagnostics.extend(unlisted);
        self.entire_variable(file, call)
    }
}
