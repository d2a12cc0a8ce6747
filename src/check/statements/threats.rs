//! What may be changed: a read-only export may not, nor the variable of a `for` (ISO 6.8.3.9).

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::expressions::designators::Access;
use crate::check::types::ORDINAL_TYPES;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{Role, RoutineId, SymbolId, TypeId, typed};
use crate::source::{Language, Span};

#[derive(Default)]
pub struct Threats {
    /// The variables of the loops around the current statement, and where each loop names its own.
    loops: Vec<(SymbolId, Span)>,
    /// For a variable, the first place in a nested routine that may change it.
    from_inside: FxHashMap<SymbolId, (Span, RoutineId)>,
}

impl Checker<'_> {
    /// Notes that a statement may change a place, and gives the place.
    pub fn change(&mut self, Access { place, read_only }: Access) -> typed::Place {
        if let Some(mark) = read_only {
            let text = format!("`{}` is read-only outside its module", self.text(place.span));
            let diagnostic = Diagnostic::new(codes::READ_ONLY, place.span, text)
                .related(mark, "the module lets others only read this")
                .help("change it through a procedure that the module exports");
            self.report(diagnostic);
        }
        let Some(variable) = place.entire() else { return place };
        if let Some(&(_, header)) = self.threats.loops.iter().find(|(other, _)| *other == variable)
        {
            let text = format!(
                "`{}` controls a `for` loop, so the loop's body must not change it",
                self.model.spelling(variable)
            );
            let diagnostic = Diagnostic::new(codes::FOR_VARIABLE, place.span, text)
                .related(header, "the loop counts with it")
                .help("use another variable, or a `while` loop, which may count in any way");
            self.report(diagnostic);
        } else if self.model.owner(variable) != self.routine() {
            let routine = self.routine();
            self.threats.from_inside.entry(variable).or_insert((place.span, routine));
        }
        place
    }

    /// Checks the variable of a `for`, and then the body with that variable protected.
    pub fn controlled_by<T>(
        &mut self,
        access: Option<Access>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let protected = access.and_then(|access| self.control_variable(access));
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
            self.model.variable(variable).role == Role::Local
                && self.model.owner(variable) == self.routine()
        };
        let Some(variable) = access.place.entire().filter(is_local) else {
            let here = match self.routine() {
                RoutineId::MAIN => "the main program".to_owned(),
                routine => format!("`{}`", self.model.routine_name(routine)),
            };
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
        if ty != TypeId::ERROR && !self.model.is_ordinal(ty) {
            let text = format!(
                "`{name}` controls a `for` loop, so it must be ordinal, not {}",
                self.a_value_of(ty)
            );
            self.report(Diagnostic::new(codes::FOR_VARIABLE, span, text).note(ORDINAL_TYPES));
        }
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
