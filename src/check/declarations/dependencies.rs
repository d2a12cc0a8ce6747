//! Works out the constants and types of a Ratpas block, each after those that it needs.

use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::check::declarations::any_order::Placed;
use crate::check::types::ends_in_name;
use crate::model::SymbolId;
use crate::order::DependencyGraph;
use crate::syntax::Name;
use crate::syntax::ast::{self, Declaration, DeclarationKind, Ident, TypeExpr, TypeExprKind};
use crate::syntax::visit::{TypePart, walk};

impl<'a> Checker<'a> {
    /// Gives what is left to do: the routines, the values of tables, and the variables whose
    /// types no definition has asked about.
    pub fn define_in_dependency_order(&mut self, all: Vec<Placed<'a>>) -> Vec<Placed<'a>> {
        let declared = all
            .iter()
            .enumerate()
            .flat_map(|(item, (_, d))| d.names().iter().map(move |name| (name, item)));
        let item_of: FxHashMap<SymbolId, usize> =
            declared.map(|(name, item)| (self.declared_symbol(name), item)).collect();
        let is_variable =
            |item: usize| matches!(all[item].1.kind, DeclarationKind::Variables { .. });
        let is_table = |item: usize| matches!(all[item].1.kind, DeclarationKind::Initialized(_));
        let is_routine = |item: usize| matches!(all[item].1.kind, DeclarationKind::Routine(_));

        // Build the graph, from the definitions outwards to the variables that they measure.
        let mut is_early: Vec<bool> =
            (0..all.len()).map(|item| !is_variable(item) && !is_routine(item)).collect();
        let mut waiting: Vec<usize> = (0..all.len()).rev().filter(|&item| is_early[item]).collect();
        let mut graph = DependencyGraph::new(all.len());
        while let Some(item) = waiting.pop() {
            self.scope = all[item].0;
            for Mention { name, is_measured } in mentions(all[item].1) {
                let Some(&needed) =
                    self.search(name.name).and_then(|(found, _)| item_of.get(&found.symbol))
                else {
                    continue;
                };
                if is_routine(needed) || (is_variable(needed) || is_table(needed)) && !is_measured {
                    continue;
                }
                graph.add(item, needed, name.span);
                if !std::mem::replace(&mut is_early[needed], true) {
                    waiting.push(needed);
                }
            }
        }

        // Define each after those that it depends on.
        for component in graph.components().into_iter().filter(|component| is_early[component[0]]) {
            let is_cyclic = graph.is_cyclic(&component);
            for cycle in if is_cyclic { graph.cycles(&component) } else { Vec::new() } {
                self.report(self.cycle_error(&cycle, &all));
            }
            for (scope, declaration) in component.into_iter().map(|item| all[item]) {
                self.scope = scope;
                self.start_declaration(declaration);
                if is_cyclic {
                    // The symbol stays unknown, but its other mistakes and uses still count.
                    self.meaning(declaration);
                } else {
                    self.define_names(declaration);
                }
            }
        }

        (0..all.len())
            .filter(|&item| !is_early[item] || is_table(item))
            .map(|item| all[item])
            .collect()
    }
}

/// A name whose meaning a definition needs.
struct Mention<'a> {
    name: &'a Ident,
    /// The name stands in the arguments of a call, so it may be the variable of `high (a)`.
    is_measured: bool,
}

/// What stands under a pointer can wait.
fn mentions(declaration: &Declaration) -> Vec<Mention<'_>> {
    let mut found = Vec::new();
    match &declaration.kind {
        DeclarationKind::Constant { value, .. } => in_constant(value, &mut found),
        DeclarationKind::Synonym { target, .. } => in_path(target, &mut found),
        DeclarationKind::Type { name, definition } => {
            in_type(definition, (name.name, false), &mut found)
        }
        _ => declaration
            .types()
            .into_iter()
            .for_each(|ty| in_type(ty, (declaration.names()[0].name, false), &mut found)),
    }
    found
}

fn in_path<'a>(path: &'a ast::Path, found: &mut Vec<Mention<'a>>) {
    found.extend(path.dotted_names().next().map(|name| Mention { name, is_measured: false }));
}

fn in_constant<'a>(value: &'a ast::Expr, found: &mut Vec<Mention<'a>>) {
    let mut end_of_call = 0;
    for ast::Designator { name, span, .. } in value.all_designators() {
        found.push(Mention { name, is_measured: span.start < end_of_call });
        end_of_call = end_of_call.max(span.end);
    }
}

/// `own` is the name that is being declared, and whether a record has been entered.
fn in_type<'a>(ty: &'a TypeExpr, mut own: (Name, bool), found: &mut Vec<Mention<'a>>) {
    match &ty.kind {
        TypeExprKind::Pointer(_) => return,
        TypeExprKind::Dynamic(element) if own.1 && ends_in_name(element, own.0) => return,
        TypeExprKind::Record { .. } => own.1 = true,
        TypeExprKind::Named(path) => in_path(path, found),
        _ => {}
    }
    for part in walk::type_parts(ty) {
        match part {
            TypePart::Type(inner) => in_type(inner, own, found),
            TypePart::Constant(constant) => in_constant(constant, found),
            TypePart::TypeName(path) => in_path(path, found),
            TypePart::Field(_) => {}
        }
    }
}
