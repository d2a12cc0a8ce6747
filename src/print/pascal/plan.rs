//! Puts a block's declarations into Pascal's sections, each after what it needs.

use rustc_hash::FxHashMap;

use super::super::items::Item;
use super::names::substitute;
use super::*;
use crate::model::{SymbolKind, TypeId};
use crate::order::{Needs, Step};
use crate::syntax::visit::TypePart;

/// An entry of the type section.
#[derive(Clone, Copy)]
pub enum Definition<'a> {
    Declared(Item<'a>),
    /// A type that has been given a name.
    Hoisted(&'a TypeExpr),
}

#[derive(Default)]
pub struct Plan<'a> {
    pub constants: Vec<Item<'a>>,
    /// Constants that are written as their values, so only their comments are printed.
    pub substituted: Vec<Item<'a>>,
    pub types: Vec<Definition<'a>>,
    pub variables: Vec<Item<'a>>,
    pub routines: Vec<(Item<'a>, &'a Routine, Role)>,
}

/// Which part of a routine an entry prints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Whole,
    Forward,
    BodyOfForward,
}

impl Pascal<'_> {
    pub(super) fn plan<'a>(&mut self, items: &[Item<'a>], is_in_order: bool) -> Plan<'a> {
        let mut plan = Plan::default();
        let in_bounds = self.enumerations_in_bounds(items);
        for &item in items {
            let Some(symbol) =
                item.declaration.names().first().and_then(|name| self.model.binding(name))
            else {
                continue;
            };
            if !is_in_order {
                self.hoist(item.declaration, &in_bounds, &mut plan.types);
            }
            match (&item.declaration.kind, &self.model.symbols[symbol].kind) {
                (DeclarationKind::Routine(routine), _) => {
                    plan.routines.push((item, routine, Role::Whole))
                }
                (_, SymbolKind::Constant(_)) if substitute(self.model, symbol) != symbol => {
                    plan.substituted.push(item)
                }
                (_, SymbolKind::Constant(_)) => plan.constants.push(item),
                (_, SymbolKind::Type) => plan.types.push(Definition::Declared(item)),
                (_, SymbolKind::Variable(_)) => plan.variables.push(item),
                _ => {}
            }
        }
        if !is_in_order {
            plan.constants = self.order_constants(&plan.constants);
            plan.types = self.order_types(&plan.types);
            plan.routines = self.order_routines(&plan.routines);
        }
        plan
    }

    fn symbol_of<'i>(&self, names: impl Iterator<Item = &'i Ident>) -> Option<SymbolId> {
        self.model.binding(names.last()?)
    }

    /// The constants that are mentioned directly in a type.
    pub(super) fn constants_in(&self, ty: &TypeExpr) -> Vec<SymbolId> {
        let mut constants = Vec::new();
        for part in ty.parts() {
            if let TypePart::Constant(constant) = part {
                constant.walk_constant(&mut |name| {
                    constants.extend(self.symbol_of(name.dotted_names()))
                });
            }
        }
        constants
    }

    /// The enumeration that a type declares, if it is one.
    pub(super) fn enumeration(&self, ty: &TypeExpr) -> Option<TypeId> {
        let TypeKind::Enumeration(names) = &ty.kind else { return None };
        Some(self.model.symbols[self.model.binding(&names[0])?].ty)
    }

    fn order_constants<'a>(&self, constants: &[Item<'a>]) -> Vec<Item<'a>> {
        let symbol = |item: &Item| self.symbol_of(item.declaration.names().iter());
        let position: FxHashMap<_, _> =
            constants.iter().enumerate().map(|(at, item)| (symbol(item), at)).collect();
        let mut needs = Needs::new(constants.len());
        for (at, item) in constants.iter().enumerate() {
            let mut need = |symbol| {
                position.get(&symbol).into_iter().for_each(|&needed| needs.add(at, needed, ()))
            };
            match &item.declaration.kind {
                DeclarationKind::Constant { value, .. } => {
                    value.walk_constant(&mut |name| need(self.symbol_of(name.dotted_names())))
                }
                DeclarationKind::Synonym { target, .. } => need(self.model.binding(&target.name)),
                _ => {}
            }
        }
        needs.groups().into_iter().flatten().map(|at| constants[at]).collect()
    }

    fn order_types<'a>(&self, types: &[Definition<'a>]) -> Vec<Definition<'a>> {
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
        let mut needs = Needs::new(types.len());
        for (at, definition) in types.iter().enumerate() {
            let mut keys = Vec::new();
            match (definition, definition.written()) {
                (_, Some(ty)) => self.needs_of_type(ty, &mut keys),
                (
                    Definition::Declared(Item {
                        declaration:
                            Declaration { kind: DeclarationKind::Synonym { target, .. }, .. },
                        ..
                    }),
                    _,
                ) => {
                    keys.extend(self.model.binding(&target.name).map(Key::Name));
                }
                _ => {}
            }
            keys.iter()
                .filter_map(|key| position.get(key))
                .for_each(|&needed| needs.add(at, needed, ()));
        }
        needs.groups().into_iter().flatten().map(|at| types[at]).collect()
    }

    /// A pointer needs nothing, as its target may come later.
    fn needs_of_type(&self, ty: &TypeExpr, keys: &mut Vec<Key>) {
        match &ty.kind {
            TypeKind::Pointer(_) => return,
            TypeKind::Named(path) => keys.extend(self.model.binding(&path.name).map(Key::Name)),
            _ => keys.extend(
                self.constants_in(ty)
                    .into_iter()
                    .map(|c| Key::Enumeration(self.model.symbols[c].ty)),
            ),
        }
        for part in ty.parts() {
            match part {
                TypePart::Type(inner) if self.type_name(inner).is_some() => {
                    keys.push(Key::Node(inner))
                }
                TypePart::Type(inner) => self.needs_of_type(inner, keys),
                TypePart::TypeName(path) => {
                    keys.extend(self.model.binding(&path.name).map(Key::Name))
                }
                TypePart::Constant(_) | TypePart::Field(_) => {}
            }
        }
    }

    fn order_routines<'a>(
        &self,
        routines: &[(Item<'a>, &'a Routine, Role)],
    ) -> Vec<(Item<'a>, &'a Routine, Role)> {
        let ids = routines.iter().filter_map(|(_, routine, _)| {
            self.model.routine_of(self.model.binding(&routine.heading.name)?)
        });
        let mut is_forward = vec![false; routines.len()];
        let entry = |step| {
            let (at, role) = match step {
                Step::Forward(at) => (at, Role::Forward),
                Step::Define(at) => {
                    (at, if is_forward[at] { Role::BodyOfForward } else { Role::Whole })
                }
            };
            is_forward[at] = true;
            (routines[at].0, routines[at].1, role)
        };
        self.mentions.order(&ids.collect::<Vec<_>>()).into_iter().map(entry).collect()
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
