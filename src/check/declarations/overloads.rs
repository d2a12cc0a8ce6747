//! Routines that share a name, and telling a forward routine's body from one more of them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{
    Entry, Role, RoutineId, Signature, Symbol, SymbolId, SymbolKind, TypeId, UseKind,
};
use crate::syntax::ast::{self, Ident, ParameterGroup, Passing, TypeExpr, TypeExprKind};

#[derive(Default)]
pub struct Overloads {
    /// The routines of one name in one scope, by the first of them, which is the one it shows.
    sets: FxHashMap<SymbolId, Vec<SymbolId>>,
    /// The sets in which a routine is marked `overload`, so that it hides no outer one.
    reaching_out: FxHashSet<SymbolId>,
}

impl<'a> Checker<'a> {
    /// The routines of one scope that the name of this one stands for.
    pub fn overloads_of(&self, first: SymbolId) -> Vec<SymbolId> {
        self.overloads.sets.get(&first).cloned().unwrap_or_else(|| vec![first])
    }

    /// The routines that a call of this name may mean, the innermost first.
    pub fn candidates(&self, first: SymbolId) -> Vec<SymbolId> {
        let mut all = self.overloads_of(first);
        let name = self.model.symbols[first].name;
        let shown = self
            .model
            .scope_chain(self.scope)
            .filter_map(|scope| self.model.scopes[scope].entries.get(&name));
        let mut inner = first;
        for outer in shown.map(|entry| entry.symbol).skip_while(|&symbol| symbol != first).skip(1) {
            let is_routine = match self.model.symbols[outer].kind {
                SymbolKind::Builtin(routine) => self.has_plain_signatures(routine),
                ref other => matches!(other, SymbolKind::Routine(_)),
            };
            if !is_routine || !self.overloads.reaching_out.contains(&inner) {
                break;
            }
            all.extend(self.overloads_of(outer));
            inner = outer;
        }
        all
    }

    /// Shows a routine whose heading has been checked.
    pub fn enter_overload(&mut self, symbol: SymbolId, heading: &ast::Heading) {
        let earlier =
            self.model.scopes[self.scope].entries.get(&heading.name.name).map(|entry| entry.symbol);
        let is_other = |&one: &SymbolId| {
            let signatures = self.model.signature(one).zip(self.model.signature(symbol));
            self.model.routine_of(one).is_some()
                && signatures.is_some_and(|(a, b)| self.can_be_told_apart(a, b))
        };
        let first = earlier.filter(|&first| self.overloads_of(first).iter().all(is_other));
        match first {
            Some(first) => {
                self.overloads.sets.entry(first).or_insert_with(|| vec![first]).push(symbol)
            }
            None => self.enter(heading.name.span, Entry::of(symbol)),
        }
        if heading.overloads {
            self.overloads.reaching_out.insert(first.unwrap_or(symbol));
        }
    }

    fn can_be_told_apart(&self, a: &Signature, b: &Signature) -> bool {
        let named_type = |parameter| {
            Some(self.model.symbols[parameter].ty).filter(|&ty| self.model.types[ty].name.is_some())
        };
        let differ_by_name = a.parameters().map(named_type).ne(b.parameters().map(named_type));
        a.is_damaged || b.is_damaged || differ_by_name || !self.model.congruent(a, b)
    }

    /// Whether a heading has the parameters of a routine. This looks, but notes and reports nothing.
    pub fn repeats_heading(&self, heading: &ast::Heading, routine: RoutineId) -> bool {
        let signature = &self.model.routines[routine].signature;
        let written = written_parameters(heading);
        let agrees = |((_, passing, ty), parameter): (&(&Ident, Passing, &TypeExpr), SymbolId)| {
            let Symbol { kind: SymbolKind::Variable(variable), ty: declared, .. } =
                self.model.symbols[parameter]
            else {
                return false;
            };
            passing.is_by_reference()
                == (variable.role == Role::VarParameter && !variable.is_constant)
                && self.denotes(ty, declared)
        };
        let results_agree = match (&heading.result, signature.result) {
            (Some(written), Some(declared)) => self.denotes(written, declared),
            (_, declared) => heading.is_function == declared.is_some(),
        };
        heading.is_damaged
            || signature.is_damaged
            || results_agree
                && written.len() == signature.parameters().count()
                && written.iter().zip(signature.parameters()).all(agrees)
    }

    fn denotes(&self, written: &TypeExpr, ty: TypeId) -> bool {
        match &written.kind {
            TypeExprKind::Named(path) if path.qualifiers.is_empty() => {
                self.search(path.name.name).is_none_or(|(found, _)| {
                    !matches!(self.model.symbols[found.symbol].kind, SymbolKind::Type)
                        || self.model.same(self.type_of_symbol(found.symbol, written.span), ty)
                })
            }
            TypeExprKind::Dynamic(inner) if self.model.is_open_array(ty) => {
                self.model.element(ty).is_some_and(|element| self.denotes(inner, element))
            }
            TypeExprKind::Dynamic(_) => ty == TypeId::ERROR,
            TypeExprKind::Untyped => ty == TypeId::UNTYPED,
            _ => true,
        }
    }

    /// Notes the names in the second heading of a forward routine as uses of the first one's.
    pub fn bind_repeated_heading(&mut self, heading: &'a ast::Heading, routine: RoutineId) {
        let signature = self.model.routines[routine].signature.clone();
        for ((name, ..), symbol) in
            written_parameters(heading).into_iter().zip(signature.parameters())
        {
            if name.name == self.model.symbols[symbol].name {
                self.bind(name, symbol, UseKind::Listed);
            } else {
                let text = format!(
                    "this parameter is `{}` in the routine's first heading",
                    self.model.spelling(symbol)
                );
                self.report(self.with_declaration(
                    Diagnostic::new(codes::BAD_FORWARD, name.span, text),
                    symbol,
                ));
                self.unknown.incomplete.extend(signature.scope);
            }
        }

        let types = heading.types();
        for inner in types.into_iter().flat_map(TypeExpr::all_types) {
            if let TypeExprKind::Named(path) = &inner.kind {
                self.named_type(path);
            }
        }
    }
}

fn written_parameters(heading: &ast::Heading) -> Vec<(&Ident, Passing, &TypeExpr)> {
    let mut all = Vec::new();
    for group in &heading.parameters {
        if let ParameterGroup::Data { names, passing, ty, .. } = group {
            all.extend(names.iter().map(|name| (name, *passing, ty)));
        }
    }
    all
}
