//! Gives a definition of its own to each written-out type that Pascal wants named.

use rustc_hash::FxHashSet;

use super::notation::Pascal;
use super::plan::Definition;
use crate::model::{SymbolId, TypeId};
use crate::print::items::Item;
use crate::syntax::ast::{
    Declaration, DeclarationKind, Heading, Ident, ParameterGroup, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{TypePart, walk};

impl Pascal<'_> {
    /// The enumerations whose constants the block's types mention.
    pub(super) fn enumerations_in_bounds(&self, items: &[Item]) -> FxHashSet<TypeId> {
        let types = items.iter().flat_map(|item| item.declaration.all_types());
        types.flat_map(|ty| self.types_of_constants_in(ty)).collect()
    }

    pub(super) fn hoist<'a>(
        &mut self,
        declaration: &'a Declaration,
        in_bounds: &FxHashSet<TypeId>,
        types: &mut Vec<Definition<'a>>,
    ) {
        let unfinished = match &declaration.kind {
            DeclarationKind::Type {
                definition: TypeExpr { kind: TypeExprKind::Record { .. }, .. },
                ..
            } => None,
            DeclarationKind::Type { name, .. } => self.cx.symbol(name),
            _ => None,
        };

        let mut hoister = Hoister { pascal: self, in_bounds, unfinished, types };
        match &declaration.kind {
            DeclarationKind::Type { name, definition } => hoister.inside(definition, name),
            DeclarationKind::Variables { names, ty } => hoister.visit(ty, &names[0], None),
            DeclarationKind::Initialized(table) => hoister.visit(&table.ty, &table.name, None),
            DeclarationKind::Routine(routine) => hoister.heading(&routine.heading),
            _ => {}
        }
    }
}

struct Hoister<'h, 'a, 'm> {
    pascal: &'h mut Pascal<'m>,
    in_bounds: &'h FxHashSet<TypeId>,
    /// The type being defined. Unless it is a record, Free Pascal allows no pointer to it inside.
    unfinished: Option<SymbolId>,
    types: &'h mut Vec<Definition<'a>>,
}

impl<'a> Hoister<'_, 'a, '_> {
    fn heading(&mut self, heading: &'a Heading) {
        for group in &heading.parameters {
            match group {
                ParameterGroup::Data { names, ty, .. } => self.visit(ty, &names[0], Some("type")),
                ParameterGroup::Routine(formal) => self.heading(formal),
            }
        }
        heading.result.iter().for_each(|ty| self.visit(ty, &heading.name, Some("result")));
    }

    /// `wants_name` is the last word for the name, where only a name is allowed.
    fn visit(&mut self, ty: &'a TypeExpr, owner: &Ident, wants_name: Option<&str>) {
        if let TypeExprKind::Conformant { element, .. } = &ty.kind {
            return self.visit(element, owner, Some("element"));
        }

        // Bounds can follow an enumeration only if it has a definition of its own.
        let is_in_bounds =
            self.pascal.enumeration(ty).is_some_and(|ty| self.in_bounds.contains(&ty));
        let points_back = matches!(&ty.kind, TypeExprKind::Pointer(target)
            if matches!(&target.kind, TypeExprKind::Named(path) if self.pascal.cx.symbol(&path.name) == self.unfinished));
        let temporaries = self.pascal.spellings.unnamed_types.remove(&ty.span);

        if let Some(word) = wants_name
            .or(points_back.then_some("link"))
            .or((is_in_bounds || temporaries.is_some()).then_some("type"))
            .filter(|_| !matches!(ty.kind, TypeExprKind::Named(_)))
        {
            let owner = self
                .pascal
                .cx
                .symbol(owner)
                .map_or("", |symbol| self.pascal.model.spelling(symbol));
            let name = self.pascal.spellings.invent(&format!("{owner}_{word}"));
            if let Some(addition) = temporaries {
                self.pascal.spellings.added[addition].clone_from(&name);
            }
            self.pascal.type_names.insert(ty, name);
            self.types.push(Definition::Hoisted(ty));
        }
        self.inside(ty, owner);
    }

    fn inside<'o>(&mut self, ty: &'a TypeExpr, mut owner: &'o Ident)
    where
        'a: 'o,
    {
        let wants_name = match &ty.kind {
            TypeExprKind::Routine(heading) => return self.heading(heading),
            TypeExprKind::Pointer(_) => Some("target"),
            // ISO allows any type here, but Free Pascal does not.
            TypeExprKind::File { .. } => Some("item"),
            _ => None,
        };
        for part in walk::type_parts(ty) {
            match part {
                TypePart::Field(field) => owner = field,
                TypePart::Type(inner) => self.visit(inner, owner, wants_name),
                _ => {}
            }
        }
    }
}
