//! Walks over the parts of the tree, for the stages that need to know what it mentions.

use super::ast::*;

/// Something written directly inside a type.
pub enum TypePart<'a> {
    Type(&'a TypeExpr),
    Constant(&'a Expr),
    /// The type of a tag or of a conformant array's bounds.
    TypeName(&'a Path),
    Field(&'a Ident),
}

impl TypeExpr {
    /// What is written directly inside this type, in source order.
    pub fn parts(&self) -> Vec<TypePart<'_>> {
        let mut parts = Vec::new();
        match &self.kind {
            TypeKind::Named(_) | TypeKind::Enumeration(_) | TypeKind::Damaged => {}
            TypeKind::Subrange(low, high) => {
                parts.extend([TypePart::Constant(low), TypePart::Constant(high)]);
            }
            TypeKind::Pointer(inner)
            | TypeKind::Set { base: inner, .. }
            | TypeKind::File { component: inner, .. } => parts.push(TypePart::Type(inner)),
            TypeKind::Array { indices, element, .. } => {
                parts.extend(indices.iter().chain([&**element]).map(TypePart::Type));
            }
            TypeKind::Conformant { bounds, element, .. } => {
                parts.extend(bounds.iter().map(|bounds| TypePart::TypeName(&bounds.index)));
                parts.push(TypePart::Type(element));
            }
            TypeKind::Record { fields, .. } => field_parts(fields, &mut parts),
        }
        parts
    }

    /// Visits this type and every type inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a TypeExpr)) {
        visit(self);
        for part in self.parts() {
            if let TypePart::Type(inner) = part {
                inner.walk(visit);
            }
        }
    }
}

fn field_parts<'a>(fields: &'a FieldList, parts: &mut Vec<TypePart<'a>>) {
    for group in &fields.fixed {
        parts.extend(group.names.iter().map(TypePart::Field));
        parts.push(TypePart::Type(&group.ty));
    }
    if let Some(part) = &fields.variants {
        parts.extend(part.tag.iter().map(TypePart::Field));
        parts.push(TypePart::TypeName(&part.tag_type));
        for variant in &part.variants {
            parts.extend(variant.labels.iter().map(TypePart::Constant));
            field_parts(&variant.fields, parts);
        }
    }
}

/// Visits each declaration at any depth, in source order.
pub fn walk_declarations<'a>(
    declarations: &'a [Declaration],
    visit: &mut impl FnMut(&'a Declaration),
) {
    for declaration in declarations {
        visit(declaration);
        match &declaration.kind {
            DeclarationKind::Module(module) => walk_declarations(&module.declarations, visit),
            DeclarationKind::Routine(routine) => {
                if let RoutineBody::Block(block) = &routine.body {
                    walk_declarations(&block.declarations, visit);
                }
            }
            _ => {}
        }
    }
}

impl Unit {
    /// The main block and the block of every routine.
    pub fn blocks(&self) -> Vec<&Block> {
        let mut blocks = vec![&self.block];
        walk_declarations(&self.block.declarations, &mut |declaration| {
            if let DeclarationKind::Routine(routine) = &declaration.kind
                && let RoutineBody::Block(block) = &routine.body
            {
                blocks.push(block);
            }
        });
        blocks
    }

    /// The names that the file imports, at any depth.
    pub fn imports(&self) -> Vec<Ident> {
        let mut imports = Vec::new();
        walk_declarations(&self.block.declarations, &mut |declaration| {
            if let DeclarationKind::Import { name } = declaration.kind {
                imports.push(name);
            }
        });
        imports
    }
}

impl Expr {
    /// Visits each name that a constant mentions.
    pub fn walk_constant<'a>(&'a self, visit: &mut impl FnMut(&'a Designator)) {
        match &self.kind {
            ExprKind::Designator(designator) => visit(designator),
            ExprKind::Parenthesized(inner) | ExprKind::Unary(_, inner) => {
                inner.walk_constant(visit)
            }
            ExprKind::Chain(first, links) => {
                first.walk_constant(visit);
                links.iter().for_each(|link| link.operand.walk_constant(visit));
            }
            _ => {}
        }
    }
}

impl Designator {
    /// The first name and the names that follow it after dots.
    pub fn dotted_names(&self) -> impl Iterator<Item = &Ident> {
        std::iter::once(&self.name).chain(self.suffixes.iter().map_while(
            |suffix| match &suffix.kind {
                SuffixKind::Field(name) => Some(name),
                _ => None,
            },
        ))
    }
}

impl Path {
    pub fn dotted_names(&self) -> impl Iterator<Item = &Ident> {
        self.qualifiers.iter().chain([&self.name])
    }
}
