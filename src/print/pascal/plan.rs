//! Puts a block's declarations into Pascal's sections, each after what it needs.

use rustc_hash::FxHashMap;

use super::names::substitute;
use super::notation::Pascal;
use crate::model::{SymbolId, SymbolKind, TypeId, Value};
use crate::order::{Declare, DependencyGraph};
use crate::print::Notation;
use crate::print::items::Item;
use crate::syntax::ast::{
    DeclarationKind, Expr, Heading, Ident, Routine, RoutineBody, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{TypePart, walk};

#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Section {
    Const,
    Type,
    Var,
}

#[derive(Clone, Copy)]
pub enum Definition<'a> {
    Declared(Item<'a>),
    /// A type that has been given a name.
    Hoisted(&'a TypeExpr),
}

pub enum Entry<'a> {
    Data(Section, Definition<'a>),
    /// A constant that is written as its value, so only its comments are printed.
    Substituted(Item<'a>),
    Routine(Item<'a>, &'a Routine, Role<'a>),
}

/// Which part of a routine an entry prints.
#[derive(Clone, Copy)]
pub enum Role<'a> {
    Whole,
    Forward,
    /// The body that belongs to an earlier heading.
    BodyOf(&'a Heading),
}

impl Pascal<'_> {
    pub(super) fn plan<'a>(&mut self, items: &[Item<'a>]) -> Vec<Entry<'a>> {
        let entries = items.iter().filter_map(|&item| self.entry(item)).collect();
        if self.is_verbatim() {
            return entries;
        }

        let (mut constants, mut types, mut routines) = (Vec::new(), Vec::new(), Vec::new());
        let (mut late_constants, mut substituted, mut variables) =
            (Vec::new(), Vec::new(), Vec::new());
        let in_bounds = self.enumerations_in_bounds(items);
        for entry in entries {
            if let Entry::Data(_, Definition::Declared(item)) | Entry::Routine(item, ..) = entry {
                self.hoist(item.declaration, &in_bounds, &mut types);
            }
            match entry {
                Entry::Data(Section::Const, Definition::Declared(item)) => {
                    if self.needs_types(item) { &mut late_constants } else { &mut constants }
                        .push(item)
                }
                Entry::Data(Section::Type, definition) => types.push(definition),
                Entry::Data(..) => variables.push(entry),
                Entry::Substituted(_) => substituted.push(entry),
                Entry::Routine(item, routine, _) => routines.push((item, routine)),
            }
        }

        let mut plan = self.order_constants(&constants);
        plan.extend(self.order_types(&types));
        plan.extend(substituted);
        plan.extend(self.order_constants(&late_constants));
        plan.extend(variables);
        plan.extend(match self.model.dialect.declarations_in_any_order {
            true => self.order_routines(&routines),
            false => self.pair_with_forwards(&routines),
        });
        plan
    }

    fn entry<'a>(&self, item: Item<'a>) -> Option<Entry<'a>> {
        let symbol = self.cx.symbol(item.declaration.names().first()?);
        let section = match (&item.declaration.kind, symbol.map(|s| &self.model.symbols[s].kind)) {
            (DeclarationKind::Routine(routine), _) => {
                return Some(Entry::Routine(item, routine, Role::Whole));
            }
            (DeclarationKind::Variables { .. }, _) => Section::Var,
            (DeclarationKind::Initialized(initialized), _) if initialized.is_variable => {
                Section::Var
            }
            (DeclarationKind::Type { .. }, _) | (_, Some(SymbolKind::Type)) => Section::Type,
            _ if !self.is_verbatim() && symbol.is_some_and(|s| substitute(self.model, s) != s) => {
                return Some(Entry::Substituted(item));
            }
            _ => Section::Const,
        };
        Some(Entry::Data(section, Definition::Declared(item)))
    }

    /// Tables and sets come after the types, which they may mention.
    fn needs_types(&self, constant: Item) -> bool {
        let kind = self.cx.kind(&constant.declaration.names()[0]);
        matches!(kind, Some(SymbolKind::Variable(_) | SymbolKind::Constant(Value::Set(_))))
    }

    fn symbol_of<'i>(&self, names: impl Iterator<Item = &'i Ident>) -> Option<SymbolId> {
        self.cx.symbol(names.last()?)
    }

    fn symbols_in(&self, constant: &Expr) -> impl Iterator<Item = SymbolId> {
        constant.all_designators().filter_map(|name| self.symbol_of(name.dotted_names()))
    }

    /// The types of the constants that are mentioned directly in a type.
    pub(super) fn types_of_constants_in(&self, ty: &TypeExpr) -> Vec<TypeId> {
        let mut types = Vec::new();
        for part in walk::type_parts(ty) {
            if let TypePart::Constant(constant) = part {
                types.extend(self.symbols_in(constant).map(|symbol| self.model.symbols[symbol].ty));
            }
        }
        types
    }

    /// The enumeration that a type declares, if it is one.
    pub(super) fn enumeration(&self, ty: &TypeExpr) -> Option<TypeId> {
        let TypeExprKind::Enumeration(names) = &ty.kind else { return None };
        Some(self.model.symbols[self.cx.symbol(&names[0])?].ty)
    }

    fn order_constants<'a>(&self, constants: &[Item<'a>]) -> Vec<Entry<'a>> {
        let symbol = |item: &Item| self.symbol_of(item.declaration.names().iter());
        let position: FxHashMap<_, _> =
            constants.iter().enumerate().map(|(at, item)| (symbol(item), at)).collect();
        let mut graph = DependencyGraph::new(constants.len());
        for (at, item) in constants.iter().enumerate() {
            let mentioned: Vec<SymbolId> = match &item.declaration.kind {
                DeclarationKind::Constant { value, .. } => self.symbols_in(value).collect(),
                DeclarationKind::Initialized(table) => self.symbols_in(&table.value).collect(),
                DeclarationKind::Synonym { target, .. } => {
                    Vec::from_iter(self.cx.symbol(&target.name))
                }
                _ => Vec::new(),
            };
            let needed = mentioned.into_iter().filter_map(|symbol| position.get(&Some(symbol)));
            needed.for_each(|&needed| graph.add(at, needed, ()));
        }
        let entry = |at: usize| Entry::Data(Section::Const, Definition::Declared(constants[at]));
        graph.components().into_iter().flatten().map(entry).collect()
    }

    fn order_types<'a>(&self, types: &[Definition<'a>]) -> Vec<Entry<'a>> {
        let mut position = FxHashMap::default();
        for (at, definition) in types.iter().enumerate() {
            let key = match *definition {
                Definition::Declared(item) => {
                    self.symbol_of(item.declaration.names().iter()).map(Key::Name)
                }
                Definition::Hoisted(ty) => Some(Key::Node(ty)),
            };
            let enumeration =
                definition.written().and_then(|ty| self.enumeration(ty)).map(Key::Enumeration);
            position.extend(key.into_iter().chain(enumeration).map(|key| (key, at)));
        }

        let mut graph = DependencyGraph::new(types.len());
        for (at, definition) in types.iter().enumerate() {
            let mut keys = Vec::new();
            match (definition, definition.written()) {
                (_, Some(ty)) => self.dependencies_of_type(ty, &mut keys),
                (Definition::Declared(item), _)
                    if let DeclarationKind::Synonym { target, .. } = &item.declaration.kind =>
                {
                    keys.extend(self.cx.symbol(&target.name).map(Key::Name));
                }
                _ => {}
            }
            keys.iter()
                .filter_map(|key| position.get(key))
                .for_each(|&needed| graph.add(at, needed, ()));
        }

        let entry = |at: usize| Entry::Data(Section::Type, types[at]);
        graph.components().into_iter().flatten().map(entry).collect()
    }

    /// A pointer needs nothing, as its target may come later.
    fn dependencies_of_type(&self, ty: &TypeExpr, keys: &mut Vec<Key>) {
        match &ty.kind {
            TypeExprKind::Pointer(_) => return,
            TypeExprKind::Named(path) => keys.extend(self.cx.symbol(&path.name).map(Key::Name)),
            _ => keys.extend(self.types_of_constants_in(ty).into_iter().map(Key::Enumeration)),
        }
        for part in walk::type_parts(ty) {
            match part {
                TypePart::Type(inner) if self.type_name(inner).is_some() => {
                    keys.push(Key::Node(inner))
                }
                TypePart::Type(inner) => self.dependencies_of_type(inner, keys),
                TypePart::TypeName(path) => keys.extend(self.cx.symbol(&path.name).map(Key::Name)),
                TypePart::Constant(_) | TypePart::Field(_) => {}
            }
        }
    }

    fn order_routines<'a>(&self, routines: &[(Item<'a>, &'a Routine)]) -> Vec<Entry<'a>> {
        let ids = routines.iter().filter_map(|(_, routine)| self.cx.routine(routine));
        let mut is_forward = vec![false; routines.len()];
        let entry = |declare| {
            let (Declare::Forward(at) | Declare::Body(at)) = declare;
            let (item, routine) = routines[at];
            let role = match (declare, std::mem::replace(&mut is_forward[at], true)) {
                (Declare::Forward(_), _) => Role::Forward,
                (_, true) => Role::BodyOf(&routine.heading),
                (_, false) => Role::Whole,
            };
            Entry::Routine(item, routine, role)
        };
        self.mentions.order(&ids.collect::<Vec<_>>()).into_iter().map(entry).collect()
    }

    fn pair_with_forwards<'a>(&self, routines: &[(Item<'a>, &'a Routine)]) -> Vec<Entry<'a>> {
        let mut forwards = FxHashMap::default();
        let entry = |&(item, routine): &(Item<'a>, &'a Routine)| {
            let symbol = self.cx.symbol(&routine.heading.name);
            let role = forwards.get(&symbol).copied().map_or(Role::Whole, Role::BodyOf);
            if let RoutineBody::Forward = routine.body {
                forwards.insert(symbol, &routine.heading);
            }
            Entry::Routine(item, routine, role)
        };
        routines.iter().map(entry).collect()
    }
}

/// What one entry of the type section may need of another.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Name(SymbolId),
    Node(*const TypeExpr),
    Enumeration(TypeId),
}

impl<'a> Definition<'a> {
    fn written(self) -> Option<&'a TypeExpr> {
        match self {
            Definition::Declared(item) => item.declaration.types().pop(),
            Definition::Hoisted(ty) => Some(ty),
        }
    }
}
