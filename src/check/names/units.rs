//! Pascal's units: the library's and the user's own.
//! All interfaces are checked before any implementation, as only implementations may use each other.

use rustc_hash::FxHashMap;

use crate::check::declarations::cycles::{cycle_path, label_links};
use crate::check::{Checker, Declaring, dialect_of};
use crate::diagnostic::{Diagnostic, codes, prose};
use crate::library::{Unit, is_absent_unit};
use crate::model::{Entry, RoutineId, ScopeId, ScopeKind, SymbolKind, TypeId, UnitCode};
use crate::order::{DependencyGraph, depth_first};
use crate::source::Span;
use crate::syntax::ast::Ident;

/// Units that change how Free Pascal runs a program, and declare nothing that it uses.
const WITHOUT_NAMES: [&str; 5] = ["cthreads", "cmem", "cwstring", "heaptrc", "lineinfo"];

#[derive(Default)]
pub struct Units {
    /// What the interface of each of the user's units declares, by its place among the files.
    interfaces: FxHashMap<usize, ScopeId>,
    /// Each `uses` of a unit that is left out and has not been reported, by its scope.
    absent: FxHashMap<ScopeId, Ident>,
}

impl<'a> Checker<'a> {
    pub fn check_units(&mut self) {
        let files = &self.syntax.units;
        let mut begun = FxHashMap::default();
        for file in self.interfaces_in_order() {
            let (unit, Some(implementation)) = (&files[file], &files[file].implementation) else {
                continue;
            };
            self.dialect = dialect_of(unit, self.syntax, self.model.dialect);
            let outer = self.open_units(&unit.uses, ScopeId::PREDECLARED);
            self.open_file(outer, unit.block.span);
            let forwards = self.some_declarations(
                &unit.block.declarations[..implementation.interface_length],
                Vec::new(),
            );
            let shown =
                self.new_scope(ScopeKind::Predeclared, outer, RoutineId::MAIN, Span::default());
            self.copy_names(self.scope, shown);
            self.units.interfaces.insert(file, shown);
            begun.insert(file, (self.scope, outer, forwards));
        }

        // With every interface known, check the implementations.
        for file in self.order_of_initialization() {
            let (unit, Some((scope, outer, forwards))) = (&files[file], begun.remove(&file)) else {
                continue;
            };
            let Some(implementation) = &unit.implementation else { continue };
            self.dialect = dialect_of(unit, self.syntax, self.model.dialect);
            self.model.scopes[scope].parent = Some(self.open_units(&implementation.uses, outer));
            self.scope = scope;
            self.declare_labels(&unit.block.labels);
            let forwards = self.some_declarations(
                &unit.block.declarations[implementation.interface_length..],
                forwards,
            );
            self.require_bodies(forwards);
            let initialization = self.sequence(&unit.block.body, unit.block.span, true);

            let finalization = self.sequence(&implementation.finalization, unit.block.span, true);
            self.model.units.push(UnitCode { initialization, finalization });
            self.check_jumps();
            self.model.imported.push(file);
        }
        self.dialect = self.model.dialect;
    }

    fn own_unit(&self, name: &Ident) -> Option<usize> {
        self.syntax.imports.get(&name.id).copied()
    }

    fn interfaces_in_order(&mut self) -> Vec<usize> {
        let mut graph = DependencyGraph::new(self.syntax.units.len());
        for (user, unit) in self.syntax.units.iter().enumerate() {
            for name in &unit.uses {
                self.own_unit(name).into_iter().for_each(|used| graph.add(user, used, name.span));
            }
        }
        let components = graph.components();
        for cycle in components.iter().flat_map(|component| graph.cycles(component)) {
            let mut names: Vec<&str> =
                cycle.iter().map(|&(_, link)| self.sources.text(link)).collect();
            names.rotate_right(1);
            let text =
                format!("the interface of `{}` uses itself: {}", names[0], cycle_path(&names));
            let diagnostic = label_links(codes::IMPORT_CYCLE, text, &cycle, &names, "uses");
            self.report(diagnostic.help("move one of these `uses` into its unit's implementation"));
        }
        components.concat()
    }

    /// Each unit comes after those that it uses, as far as cycles allow.
    fn order_of_initialization(&self) -> Vec<usize> {
        let used = |file: usize| {
            self.syntax.units[file].used_units().filter_map(|name| self.own_unit(name)).collect()
        };
        depth_first([0], used).post_order
    }

    /// Puts a scope for each unit inside `outer`, so that a later unit hides an earlier one.
    pub fn open_units(&mut self, names: &[Ident], outer: ScopeId) -> ScopeId {
        if let Some(system) =
            self.syntax.names.find("system").filter(|_| self.dialect.units_and_modes)
        {
            let kind = SymbolKind::Import(self.library_scope(Unit::System));
            let symbol = self.library_symbol("system", kind, TypeId::ERROR);
            self.model.scopes[ScopeId::PREDECLARED].entries.insert(system, Entry::of(symbol));
        }
        names.iter().fold(outer, |outer, name| {
            let scope = self.new_scope(ScopeKind::Used, outer, RoutineId::MAIN, name.span);
            if let Some(shown) = self.within(scope, |checker| checker.unit_named(name)) {
                self.copy_names(shown, scope);
                self.declaring = Declaring { span: name.span, names: &[] };
                let symbol = self.within(scope, |checker| {
                    checker.new_symbol(name, SymbolKind::Import(shown), TypeId::ERROR)
                });
                self.model.scopes[scope].entries.entry(name.name).or_insert(Entry::of(symbol));
            }
            scope
        })
    }

    pub fn copy_names(&mut self, from: ScopeId, to: ScopeId) {
        self.model.scopes[to].entries = self.model.scopes[from].entries.clone();
        if self.unknown.incomplete.contains(&from) {
            self.unknown.incomplete.insert(to);
        }
    }

    /// The scope that holds a unit's names. If there is none, the current one is marked.
    fn unit_named(&mut self, name: &Ident) -> Option<ScopeId> {
        let (text, written) = (self.syntax.names.text(name.name), self.sources.text(name.span));
        match self.own_unit(name) {
            Some(file) if let Some(&shown) = self.units.interfaces.get(&file) => {
                return Some(shown);
            }
            // The unit is in a cycle, or has lost its tree to a syntax error.
            Some(file) if self.syntax.units[file].is_module => {}
            Some(_) => self.error(
                codes::NOT_A_MODULE,
                name.span,
                format!("cannot use `{written}`: its file holds a program, not a unit"),
            ),
            None if let Some(unit) = Unit::named(text) => return Some(self.library_scope(unit)),
            None if WITHOUT_NAMES.contains(&text) => return None,
            // Programs often list a unit out of habit, so it is refused only if a name is missing.
            None if is_absent_unit(text) => {
                self.units.absent.insert(self.scope, *name);
                return None;
            }

            None => {
                let diagnostic = Diagnostic::new(
                    codes::IMPORT_NOT_FOUND,
                    name.span,
                    format!("there is no unit `{written}`"),
                );
                let near =
                    prose::near_spelling(text, ["crt", "math", "sysutils", "strutils"].into_iter());
                self.report(match near {
                    Some(near) => diagnostic.replace(format!("write `{near}`"), name.span, near),
                    None => diagnostic.help(format!(
                        "a unit of your own is the file `{text}.pas`, beside the program"
                    )),
                });
            }
        }
        self.unknown.incomplete.insert(self.scope);
        None
    }

    fn absent_unit(&self, name: &Ident) -> Diagnostic {
        self.left_out(name.span, &format!("the unit `{}`", self.sources.text(name.span)))
            .note("it has `crt`, `math`, and the plain parts of `sysutils`, `strutils`, `dateutils` and `dos`")
    }

    /// If a unit that is left out might have declared a missing name, reports that unit.
    pub fn blame_absent_unit(&mut self, missing: &Ident) -> bool {
        let mut scopes = self.model.scope_chain(self.scope);
        let Some((scope, &name)) =
            scopes.find_map(|scope| Some((scope, self.units.absent.get(&scope)?)))
        else {
            return false;
        };
        drop(scopes);
        self.unknown.incomplete.insert(scope);
        self.report(
            self.absent_unit(&name).related(missing.span, "this name is not declared without it"),
        );
        true
    }
}
