//! Finds the graph's nodes, groups and edges in a checked program, which may have errors.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Emphasis, Graph, Group, Node, NodeKind};
use crate::analysis::Mentions;
use crate::model::{
    Model, Role, RoutineId, ScopeId, ScopeKind, SymbolId, SymbolKind, Use, UseKind, typed,
};
use crate::order::Declare;
use crate::source::{Language, Sources, Span};
use crate::syntax::Syntax;
use crate::syntax::ast::{Declaration, DeclarationKind, RoutineBody, TypeExprKind};
use crate::view::scope_title;

pub(super) struct Gatherer<'a> {
    model: &'a Model,
    sources: &'a Sources,
    graph: Graph,
    node_of: FxHashMap<SymbolId, usize>,
    group_of: FxHashMap<ScopeId, usize>,
    /// The declarations other than routines and modules, in source order.
    data: Vec<&'a Declaration>,
    /// The outermost pointer types, in source order.
    pointers: Vec<Span>,
    /// For each routine, its place in the Pascal, and whether it is declared `forward` there.
    places: FxHashMap<RoutineId, (usize, bool)>,
    /// The source is Pascal, and so has its routines in their places already.
    is_in_order: bool,
    /// The interface of the unit being gathered. Its headings are no `forward` declarations.
    interface: &'a [Declaration],
}

impl<'a> Gatherer<'a> {
    pub(super) fn new(syntax: &'a Syntax, model: &'a Model, sources: &'a Sources) -> Gatherer<'a> {
        let graph = Graph { nodes: Vec::new(), groups: vec![Group::default()], edges: Vec::new() };
        let (node_of, group_of, places) = Default::default();
        let mut this = Gatherer {
            model,
            sources,
            graph,
            node_of,
            group_of,
            data: Vec::new(),
            pointers: Vec::new(),
            places,
            interface: &[],
            is_in_order: model.dialect.language == Language::Pascal,
        };

        this.graph.nodes.push(Node {
            name: "main program".to_owned(),
            noun: "statements",
            kind: NodeKind::Routine,
            emphasis: Emphasis::None,
            host: None,
        });
        this.graph.groups[0].nodes.push(0);

        if !this.is_in_order {
            this.order_routines();
        }
        for unit in &syntax.units {
            let interface = unit.implementation.as_ref().map_or(0, |part| part.interface_length);
            this.interface = &unit.block.declarations[..interface];
            unit.block.all_declarations().for_each(|declaration| this.declare(declaration));
        }
        this.data.sort_by_key(|declaration| declaration.span);
        this
    }

    fn order_routines(&mut self) {
        let mut blocks: FxHashMap<Option<RoutineId>, Vec<RoutineId>> = FxHashMap::default();
        self.model
            .routines
            .iter()
            .for_each(|(id, routine)| blocks.entry(routine.parent).or_default().push(id));
        let mentions = Mentions::find(self.model);
        for routines in blocks.values() {
            for (place, declare) in mentions.order(routines).into_iter().enumerate() {
                let (Declare::Forward(at) | Declare::Body(at)) = declare;
                let entry = self
                    .places
                    .entry(routines[at])
                    .or_insert((place, matches!(declare, Declare::Forward(_))));
                entry.0 = place;
            }
        }
    }

    fn declare(&mut self, declaration: &'a Declaration) {
        for inner in declaration.all_types() {
            if matches!(inner.kind, TypeExprKind::Pointer(_))
                && self.pointers.last().is_none_or(|last| !last.contains(inner.span))
            {
                self.pointers.push(inner.span);
            }
        }

        let (kind, noun) = match &declaration.kind {
            DeclarationKind::Module(_)
            | DeclarationKind::Import { .. }
            | DeclarationKind::Damaged => return,
            DeclarationKind::Routine(routine) => {
                let id = self
                    .model
                    .binding(&routine.heading.name)
                    .and_then(|symbol| self.model.routine_of(symbol));
                if let Some(id) = id.filter(|_| self.is_in_order) {
                    // A body follows its `forward`, and that is the routine's place.
                    let is_shown =
                        self.interface.as_ptr_range().contains(&std::ptr::from_ref(declaration));
                    let is_forward = matches!(routine.body, RoutineBody::Forward) && !is_shown;
                    let place = self.places.entry(id).or_insert((0, is_forward));
                    if place.0 == 0 || place.1 {
                        place.0 = declaration.span.start as usize;
                    }
                }
                (
                    NodeKind::Routine,
                    if routine.heading.is_function { "function" } else { "procedure" },
                )
            }
            DeclarationKind::Initialized(initialized) if !initialized.is_variable => {
                (NodeKind::Constant, "constant")
            }
            DeclarationKind::Variables { .. } | DeclarationKind::Initialized(_) => {
                (NodeKind::Variable, "variable")
            }
            DeclarationKind::Constant { .. } => (NodeKind::Constant, "constant"),
            DeclarationKind::Synonym { name, .. }
                if self.model.binding(name).is_some_and(|s| self.model.noun(s) == "constant") =>
            {
                (NodeKind::Constant, "constant")
            }
            DeclarationKind::Type { .. } | DeclarationKind::Synonym { .. } => {
                (NodeKind::Type, "type")
            }
        };

        if kind != NodeKind::Routine {
            self.data.push(declaration);
        }
        for symbol in declaration.names().iter().filter_map(|name| self.model.binding(name)) {
            if !self.node_of.contains_key(&symbol) {
                let is_forward =
                    self.model.routine_of(symbol).is_some_and(|routine| self.places[&routine].1);
                let emphasis = if is_forward { Emphasis::Forward } else { Emphasis::None };
                let owner = self.model.routines[self.model.owner(symbol)].symbol;
                let host = owner
                    .filter(|_| matches!(kind, NodeKind::Variable | NodeKind::Constant))
                    .and_then(|owner| self.node_of.get(&owner).copied());
                let name = self.model.spelling(symbol).to_owned();
                self.add_node(symbol, Node { name, noun, kind, emphasis, host });
            }
        }
    }

    fn add_node(&mut self, symbol: SymbolId, node: Node) {
        let group = self.group(self.model.symbols[symbol].scope);
        self.graph.groups[group].nodes.push(self.graph.nodes.len());
        self.node_of.insert(symbol, self.graph.nodes.len());
        self.graph.nodes.push(node);
    }

    fn group(&mut self, id: ScopeId) -> usize {
        let scope = &self.model.scopes[id];
        let is_outermost = scope.kind == ScopeKind::Block && scope.routine == RoutineId::MAIN;
        let Some(parent) = scope.parent.filter(|_| !is_outermost) else { return 0 };
        // An imported file is its module.
        if self.model.scopes[parent].kind == ScopeKind::File {
            return self.group(parent);
        }
        if let Some(&known) = self.group_of.get(&id) {
            return known;
        }
        let (outer, group) = (self.group(parent), self.graph.groups.len());
        let is_module = scope.kind != ScopeKind::Block;
        let title = if is_module {
            scope_title(id, self.model, self.sources)
        } else {
            format!("inside {}", self.model.routine_name(scope.routine))
        };
        self.graph.groups.push(Group { title, is_module, ..Group::default() });
        self.graph.groups[outer].groups.push(group);
        self.group_of.insert(id, group);
        group
    }

    /// The nodes of the constant, type or variables whose declaration holds some text.
    fn data_around(&self, span: Span) -> Option<Vec<usize>> {
        let before = self.data
            [..self.data.partition_point(|declaration| declaration.span.start <= span.start)]
            .last();
        let names = before.filter(|declaration| declaration.span.contains(span))?.names();
        Some(
            names
                .iter()
                .filter_map(|name| self.node_of.get(&self.model.binding(name)?).copied())
                .collect(),
        )
    }

    pub(super) fn gather(mut self, cycle_links: &FxHashSet<Span>) -> Graph {
        let model = self.model;
        let targets = model.statements().flat_map(|statement| match &statement.kind {
            typed::StatementKind::With(_, record, _) => vec![record],
            _ => statement.targets(),
        });
        let is_result = |place: &&typed::Place| {
            place.root_variable().and_then(|root| model.role(root)) == Some(Role::Result)
        };
        let set_results: FxHashSet<u32> =
            targets.filter(is_result).map(|place| place.root_span.start).collect();

        let mut edges: FxHashMap<(usize, usize), Emphasis> = FxHashMap::default();
        for used in model.uses.iter().filter(|used| used.kind == UseKind::Open) {
            let symbol = &model.symbols[used.symbol];
            // An enumeration's constant stands for the declaration that lists it.
            let owner = || {
                self.data_around(
                    symbol.span.filter(|_| matches!(symbol.kind, SymbolKind::Constant(_)))?,
                )?
                .first()
                .copied()
            };

            let Some(needed) = self.node_of.get(&used.symbol).copied().or_else(owner) else {
                continue;
            };
            let routine = model.scopes[used.scope].routine;
            let in_statements = || {
                vec![
                    model.routines[routine]
                        .symbol
                        .and_then(|s| self.node_of.get(&s).copied())
                        .unwrap_or(0),
                ]
            };
            let is_own_result = set_results.contains(&used.span.start)
                || model.routine_of(used.symbol).is_some_and(|callee| self.is_result(used, callee));
            let emphasis = self.emphasis(used, cycle_links);
            for user in self
                .data_around(used.span)
                .unwrap_or_else(in_statements)
                .into_iter()
                .filter(|_| !is_own_result)
            {
                let known = edges.entry((user, needed)).or_insert(emphasis);
                *known = emphasis.max(*known);
            }
        }

        self.graph.edges =
            edges.into_iter().map(|((user, needed), emphasis)| (user, needed, emphasis)).collect();
        self.graph.edges.sort_unstable();
        for &(user, ..) in self.graph.edges.iter().filter(|edge| edge.2 == Emphasis::Cycle) {
            self.graph.nodes[user].emphasis = Emphasis::Cycle;
        }
        self.graph
    }

    /// Setting or reading a function's result is no call.
    fn is_result(&self, used: &Use, function: RoutineId) -> bool {
        let (model, name) = (self.model, used.span);
        let after = self.sources.text(Span::new(name.end, u32::MAX)).trim_start();
        let is_inside =
            model.routine_chain(model.scopes[used.scope].routine).any(|r| r == function);
        let is_variable = model.dialect.function_name_is_variable
            || !model.routines[function].signature.lengths().contains(&0);
        let is_read =
            model.dialect.readable_result && is_inside && is_variable && !after.starts_with('(');
        is_read || after.starts_with(":=") || self.sources.text(name).eq_ignore_ascii_case("return")
    }

    fn emphasis(&self, used: &Use, cycle_links: &FxHashSet<Span>) -> Emphasis {
        let model = self.model;
        let pointer = self.pointers
            [..self.pointers.partition_point(|pointer| pointer.start <= used.span.start)]
            .last();
        let comes_later = model.routine_of(used.symbol).is_some_and(|callee| {
            let mut around = model.routine_chain(model.scopes[used.scope].routine);
            let caller = around
                .find(|&routine| model.routines[routine].parent == model.routines[callee].parent);
            caller
                .and_then(|caller| self.places.get(&caller))
                .zip(self.places.get(&callee))
                .is_some_and(|(caller, callee)| {
                    caller.0 < callee.0 && (callee.1 || !self.is_in_order)
                })
        });
        match () {
            _ if cycle_links.contains(&used.span) => Emphasis::Cycle,
            _ if comes_later => Emphasis::Forward,
            _ if model.routine_of(used.symbol).is_some() => Emphasis::Call,
            _ if pointer.is_some_and(|pointer| pointer.contains(used.span)) => Emphasis::Pointer,
            _ => Emphasis::None,
        }
    }
}
