//! Walks over the parts of the tree, for the stages that need to know what it mentions.

use super::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, FieldList, Ident, Path,
    RoutineBody, Suffix, SuffixKind, TypeExpr, TypeExprKind, Unit,
};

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
            TypeExprKind::Named(_)
            | TypeExprKind::Enumeration(_)
            | TypeExprKind::UntypedFile
            | TypeExprKind::Untyped
            | TypeExprKind::Damaged => {}
            TypeExprKind::Numbered { values, .. } => {
                parts.extend(values.iter().flatten().map(TypePart::Constant));
            }
            TypeExprKind::ShortString(capacity) => parts.push(TypePart::Constant(capacity)),
            TypeExprKind::Routine(heading) => {
                parts.extend(heading.types().into_iter().map(TypePart::Type));
            }
            TypeExprKind::Subrange(low, high) => {
                parts.extend([TypePart::Constant(low), TypePart::Constant(high)]);
            }
            TypeExprKind::Pointer(inner)
            | TypeExprKind::Dynamic(inner)
            | TypeExprKind::Distinct(inner)
            | TypeExprKind::Set { base: inner, .. }
            | TypeExprKind::File { component: inner, .. } => parts.push(TypePart::Type(inner)),
            TypeExprKind::Array { indices, element, .. } => {
                parts.extend(indices.iter().chain([&**element]).map(TypePart::Type));
            }
            TypeExprKind::Conformant { bounds, element, .. } => {
                parts.extend(bounds.iter().map(|bounds| TypePart::TypeName(&bounds.index)));
                parts.push(TypePart::Type(element));
            }
            TypeExprKind::Record { fields, .. } => field_parts(fields, &mut parts),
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

    /// The names that stand for other files: those that the file imports or uses.
    pub fn named_files(&self) -> Vec<Ident> {
        self.imports().into_iter().chain(self.used_units().copied()).collect()
    }

    /// The units that the file uses, those of an implementation last.
    pub fn used_units(&self) -> impl Iterator<Item = &Ident> {
        self.uses.iter().chain(self.implementation.iter().flat_map(|part| &part.uses))
    }
}

impl Expr {
    /// Visits each name that a constant mentions.
    pub fn walk_constant<'a>(&'a self, visit: &mut impl FnMut(&'a Designator)) {
        match &self.kind {
            ExprKind::Designator(designator) | ExprKind::Address(designator) => {
                visit(designator);
                let operands = designator.suffixes.iter().flat_map(Suffix::operands);
                operands.for_each(|operand| operand.walk_constant(visit));
            }
            ExprKind::Selected(whole, suffixes) => {
                whole.walk_constant(visit);
                let operands = suffixes.iter().flat_map(Suffix::operands);
                operands.for_each(|operand| operand.walk_constant(visit));
            }
            ExprKind::Set(members) => {
                let ends = members.iter().flat_map(|m| std::iter::once(&m.first).chain(&m.last));
                ends.for_each(|end| end.walk_constant(visit));
            }
            ExprKind::Range(first, last) => {
                first.walk_constant(visit);
                last.walk_constant(visit);
            }
            ExprKind::List(items) => items.iter().for_each(|item| item.walk_constant(visit)),
            ExprKind::Record(fields) => {
                fields.iter().for_each(|field| field.value.walk_constant(visit));
            }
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

impl Suffix {
    /// The indices or the arguments, without widths.
    pub fn operands(&self) -> Vec<&Expr> {
        match &self.kind {
            SuffixKind::Index(indices) => indices.iter().collect(),
            SuffixKind::Arguments(arguments) => arguments.iter().map(|a| &a.value).collect(),
            SuffixKind::Field(_) | SuffixKind::Arrow => Vec::new(),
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
