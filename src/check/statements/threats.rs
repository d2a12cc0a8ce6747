//! What may be changed: a read-only export may not, nor the variable of a `for` (ISO 6.8.3.9).

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::expressions::designators::{Access, ReadOnly};
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{Role, RoutineId, SymbolId, typed};
use crate::source::{Language, Span};

#[derive(Default)]
pub struct Threats {
    /// The variables of the loops around the current statement, and where each loop names its own.
    loops: Vec<(SymbolId, Span)>,
    /// For a variable, the first place in a nested routine that may change it.
    from_inside: FxHashMap<SymbolId, (Span, RoutineId)>,
}

impl Threats {
    /// Where a loop around the current statement names this variable as its own.
    pub fn loop_of(&self, variable: SymbolId) -> Option<Span> {
        self.loops.iter().find(|&&(other, _)| other == variable).map(|&(_, header)| header)
    }
}

impl Checker<'_> {
    /// Notes that a statement may change a place, and gives the place.
    pub fn change(&mut self, Access { place, read_only }: Access) -> typed::Place {
        match read_only {
            Some(ReadOnly::Element(_)) if place.entire().is_some() => {}
            Some(reason) => self.report(self.cannot_change(place.span, reason)),
            None => {}
        }
        let Some(variable) = place.entire() else { return place };
        if let Some(header) = self.threats.loop_of(variable) {
            let text = format!(
                "`{}` controls a `for` loop, so the loop's body must not change it",
                self.model.spelling(variable)
            );
            let diagnostic = Diagnostic::new(codes::FOR_VARIABLE, place.span, text)
                .related(header, "the loop counts with it")
                .help("use another variable, or a `while` loop, which may count in any way");
            self.report(diagnostic);
        } else if self.model.owner(variable) != self.routine() && !self.dialect.loose_for_variable {
            let routine = self.routine();
            self.threats.from_inside.entry(variable).or_insert((place.span, routine));
        }
        place
    }

    fn cannot_change(&self, span: Span, reason: ReadOnly) -> Diagnostic {
        let error = |problem: &str| {
            Diagnostic::new(codes::READ_ONLY, span, format!("`{}` {problem}", self.text(span)))
        };
        match reason {
            ReadOnly::Export(export) => error("is read-only outside its module")
                .related(export, "the module lets others only read this")
                .help("change it through a procedure that the module exports"),
            ReadOnly::Constant(symbol) => {
                let (name, noun) = (self.model.spelling(symbol), self.model.noun(symbol));
                self.with_declaration(
                    error(&format!("cannot be changed, as `{name}` is a {noun}")),
                    symbol,
                )
                .help("copy it into a variable, and change that")
            }
            ReadOnly::Element(header) => {
                error("is part of a copy, so changing it would not change the array")
                    .related(header, "this gets a copy of each element")
                    .help("count through the indices, and change the array's own element")
            }
            ReadOnly::Value => error("is part of a value that is in no variable")
                .help("put the value into a variable first"),
        }
    }

    pub fn routine_in_words(&self, routine: RoutineId) -> String {
        match routine {
            RoutineId::MAIN => "the main program".to_owned(),
            _ => format!("`{}`", self.model.routine_name(routine)),
        }
    }

    /// Checks the variable of a `for`, and then the body with that variable protected.
    pub fn controlled_by<T>(
        &mut self,
        access: Option<Access>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let protected = access
            .and_then(|access| self.control_variable(access))
            .filter(|_| !self.dialect.for_variable_can_change);
        self.threats.loops.extend(protected);
        let checked = body(self);
        if protected.is_some() {
            self.threats.loops.pop();
        }
        checked
    }

    fn control_variable(&mut self, access: Access) -> Option<(SymbolId, Span)> {
        let (span, ty) = (access.place.span, access.place.ty);
        let name = self.text(span);
        let is_local = |&variable: &SymbolId| {
            self.dialect.loose_for_variable
                || self.model.variable(variable).role == Role::Local
                    && self.model.owner(variable) == self.routine()
        };

        let Some(variable) = access.place.entire().filter(is_local) else {
            let here = self.routine_in_words(self.routine());
            let text = format!(
                "`{name}` controls a `for` loop, so it must be a variable declared in {here} itself"
            );
            let mut diagnostic = Diagnostic::new(codes::FOR_VARIABLE, span, text);
            if let Some(symbol) = access.place.entire().or(access.place.last_field()) {
                diagnostic = self.with_declaration(diagnostic, symbol);
            }
            let separator =
                if self.dialect.language == Language::Ratpas { " = var " } else { ": " };
            let declaration = format!("{name}{separator}{}", self.model.describe(ty));
            self.report(
                diagnostic.help(format!(
                    "give {here} a variable of its own for the loop: `{declaration}`"
                )),
            );
            return None;
        };

        if let Some((threat, routine)) = self.threats.from_inside.remove(&variable) {
            let routine = self.model.routine_name(routine);
            let text = format!("`{name}` controls a `for` loop, so `{routine}` must not change it");
            let diagnostic = Diagnostic::new(codes::FOR_VARIABLE, threat, text)
                .related(span, "the loop counts with it")
                .help(format!("give `{routine}` a variable of its own"));
            self.report(diagnostic);
        }

        self.change(access);
        Some((variable, span))
    }
}
