//! Variables and their parts: fields, elements, pointer targets and file buffers.

use super::operands::Operand;
use crate::check::Checker;
use crate::check::names::Found;
use crate::diagnostic::{codes, prose};
use crate::model::typed::{Expr, Place, Projection, ProjectionKind, Root};
use crate::model::{RecordId, Role, SymbolId, SymbolKind, TypeId, TypeKind, UseKind};
use crate::source::{Language, Span};
use crate::syntax::ast::{self, Designator, Ident, Suffix, SuffixKind};

/// A place, and what forbids changing it from here.
pub struct Access {
    pub place: Place,
    pub read_only: Option<ReadOnly>,
}

#[derive(Clone, Copy)]
pub enum ReadOnly {
    /// The `-` in a module's export list.
    Export(Span),
    /// A `const` parameter or a table.
    Constant(SymbolId),
    /// The copy of an element that a `for ... in` makes, which names its variable here.
    Element(Span),
    /// The place is part of a value that is in no variable.
    Value,
}

/// A designator whose leading name has been resolved.
#[derive(Clone, Copy)]
pub struct Resolved<'a> {
    pub found: Found,
    /// The name with its qualifiers.
    pub name_span: Span,
    /// The last of those names, and the place of its use in `Model::uses`.
    pub last_name: (&'a Ident, usize),
    pub suffixes: &'a [Suffix],
    pub span: Span,
}

impl<'a> Checker<'a> {
    /// Resolves the name. If that fails, the expressions after it are still checked.
    pub fn resolve_designator(&mut self, designator: &'a Designator) -> Option<Resolved<'a>> {
        let resolved = self.resolve_dotted(designator.dotted_names());
        let is_known = |(found, _): &(Found, usize)| {
            !matches!(self.model.symbols[found.symbol].kind, SymbolKind::Unknown)
        };
        let Some((found, taken)) = resolved.filter(is_known) else {
            self.salvage(&designator.suffixes);
            return None;
        };
        let (qualified, suffixes) = designator.suffixes.split_at(taken - 1);
        let name_span =
            qualified.last().map_or(designator.name.span, |last| designator.span.to(last.span));
        let last_name = (designator.dotted_names().nth(taken - 1)?, self.model.uses.len() - 1);
        Some(Resolved { found, name_span, last_name, suffixes, span: designator.span })
    }

    /// Notes that a name means another of the routines that share it.
    pub fn rebind(
        &mut self,
        Resolved { last_name: (ident, used), .. }: Resolved,
        symbol: SymbolId,
    ) {
        self.model.bindings[ident.id.0 as usize] = Some(symbol);
        self.model.uses[used].symbol = symbol;
    }

    /// Looks for independent mistakes in suffixes that can no longer be given a meaning.
    pub fn salvage(&mut self, suffixes: &'a [Suffix]) {
        for suffix in suffixes {
            match &suffix.kind {
                SuffixKind::Index(indices) => {
                    indices.iter().for_each(|index| self.salvage_value(index))
                }
                SuffixKind::Arguments(arguments) => self.salvage_arguments(arguments),
                SuffixKind::Field(_) | SuffixKind::Arrow => {}
            }
        }
    }

    pub fn salvage_arguments(&mut self, arguments: &'a [ast::Argument]) {
        arguments.iter().for_each(|argument| self.salvage_value(&argument.value));
    }

    /// A lone name may be a routine that is passed, so only its existence is checked.
    pub fn salvage_value(&mut self, value: &'a ast::Expr) {
        match &value.kind {
            ast::ExprKind::Designator(name) if name.suffixes.is_empty() => {
                _ = self.resolve(&name.name)
            }
            ast::ExprKind::Set(members) => drop(self.members(members)),
            _ => drop(self.needing_constant(false, |checker| checker.expression(value))),
        }
    }

    pub fn entire_variable(&self, variable: SymbolId, span: Span) -> Place {
        Place::whole(Root::Variable(variable), self.model.symbols[variable].ty, span)
    }

    /// A variable, or a field that a `with` has opened, before any suffix.
    pub fn whole_variable(&self, Resolved { found, name_span, .. }: Resolved) -> Access {
        let mut place = self.entire_variable(found.symbol, name_span);
        let mut read_only = found.read_only.map(ReadOnly::Export);
        if let Some(with) = found.with {
            let ty = place.ty;
            place = Place::whole(Root::With(with), self.model.withs[with], name_span);
            extend(&mut place, ProjectionKind::Field(found.symbol), ty, name_span);
            read_only = read_only.or(self.withs.read_only(with));
        } else if self.model.variable(found.symbol).is_constant {
            read_only = Some(ReadOnly::Constant(found.symbol));
        } else if self.dialect.language == Language::Ratpas {
            read_only = read_only.or(self.threats.loop_of(found.symbol).map(ReadOnly::Element));
        }
        Access { place, read_only }
    }

    /// Applies suffixes to what stands before them.
    pub fn select(&mut self, mut operand: Operand, suffixes: &'a [Suffix]) -> Option<Operand> {
        for (position, suffix) in suffixes.iter().enumerate() {
            let Some(next) = self.select_one(operand, suffix) else {
                self.salvage(&suffixes[position + 1..]);
                return None;
            };
            operand = next;
        }
        if let Operand::Variable(access) = &mut operand {
            access.place.projections.shrink_to_fit();
        }
        Some(operand)
    }

    fn select_one(&mut self, operand: Operand, suffix: &'a Suffix) -> Option<Operand> {
        let mut access = match operand {
            Operand::Variable(access) => access,
            other => {
                let value = self.value_of(other)?;
                let (ty, span) = (value.ty, value.span);
                let place = Place::whole(Root::Value(Box::new(value)), ty, span);
                Access { place, read_only: Some(ReadOnly::Value) }
            }
        };

        let Place { ty, span, .. } = access.place;
        if let SuffixKind::Arguments(arguments) = &suffix.kind
            && self.model.procedural(ty).is_some()
        {
            return self.call_value(access.place.into_value(), arguments, span.to(suffix.span));
        }

        if let Some(target) = self.model.pointer_target(ty)
            && self.dialect.implicit_dereference
            && !matches!(suffix.kind, SuffixKind::Arrow)
            && !self.model.is_scalar(target)
        {
            access.read_only = None;
            extend(&mut access.place, ProjectionKind::Deref, target, span);
        }

        if access.place.ty == TypeId::ERROR {
            return None;
        }
        self.apply_suffix(&mut access, suffix).map(|()| Operand::Variable(access))
    }

    fn apply_suffix(&mut self, access: &mut Access, suffix: &'a Suffix) -> Option<()> {
        let place = &mut access.place;
        match (&suffix.kind, self.model.type_kind(place.ty)) {
            (SuffixKind::Field(name), &TypeKind::Record(record)) => {
                let (field, read_only) = self.select_field(record, name, place.span)?;
                access.read_only = access.read_only.or(read_only.map(ReadOnly::Export));
                let ty = self.model.symbols[field].ty;
                extend(place, ProjectionKind::Field(field), ty, suffix.span);
            }
            (SuffixKind::Arrow, &TypeKind::Pointer(target)) if target != TypeId::UNTYPED => {
                access.read_only = None;
                extend(place, ProjectionKind::Deref, target, suffix.span);
            }
            (SuffixKind::Arrow, &TypeKind::File { component, .. })
                if self.dialect.buffer_variables =>
            {
                extend(place, ProjectionKind::Buffer, component, suffix.span);
            }
            (SuffixKind::Index(indices), _) if self.model.element(place.ty).is_some() => {
                let array_span = place.span;
                for (taken, written) in indices.iter().enumerate() {
                    let Some(element) = self.model.element(place.ty) else {
                        self.salvage_value(written);
                        let (array, has) =
                            (self.text(array_span), prose::count(taken, "dimension"));
                        let text =
                            format!("`{array}` has {has}, but {} indices are given", indices.len());
                        self.error(codes::BAD_SELECTOR, written.span, text);
                        return None;
                    };

                    // The elements of a dynamic array are not part of the variable that holds it.
                    if self.model.is_dynamic(place.ty)
                        && !matches!(access.read_only, Some(ReadOnly::Export(_)))
                    {
                        access.read_only = None;
                    }
                    if let ast::ExprKind::Range(first, last) = &written.kind {
                        let ends = [first, last].map(|end| self.index_into(place.ty, end));
                        self.slice(place, ends, suffix.span);
                    } else {
                        let index = Box::new(self.index_into(place.ty, written));
                        extend(place, ProjectionKind::Index(index), element, suffix.span);
                    }
                }
            }
            _ => {
                self.report(self.bad_suffix(place, suffix));
                return None;
            }
        }

        Some(())
    }

    fn index_into(&mut self, array: TypeId, written: &'a ast::Expr) -> Expr {
        let index = self.expression(written);
        let ty = self.model.array_parts(array).map_or(TypeId::INTEGER, |(index, _)| index);
        self.require(&index, ty, "this index");
        index
    }

    /// Narrows an array or a string to some of its elements.
    pub fn slice(&mut self, place: &mut Place, ends: [Expr; 2], end: Span) {
        let kind = self.open_array(self.model.element(place.ty).unwrap_or(TypeId::ERROR));
        if let TypeKind::Conformant { low, high, .. } = kind {
            // They are the cells of a descriptor.
            let stride = self.hidden_symbol_for(Role::Bound, TypeId::INT64);
            [low, high, stride].into_iter().for_each(|cell| self.allocate_local(cell));
        }
        let ty = self.new_type(kind, None);
        extend(place, ProjectionKind::Slice(Box::new(ends), ty), ty, end);
    }

    pub fn select_field(
        &mut self,
        record: RecordId,
        name: &Ident,
        whole: Span,
    ) -> Option<(SymbolId, Option<Span>)> {
        let Some(&field) = self.model.records[record].by_name.get(&name.name) else {
            self.report(self.no_such_field(record, name, whole));
            return None;
        };
        self.bind(name, field, UseKind::Selected);
        let access = self.model.field_access(field, self.scope);
        if access.is_none() {
            self.report(self.hidden_field(field, name.span));
        }
        access.map(|read_only| (field, read_only))
    }
}

pub fn extend(place: &mut Place, kind: ProjectionKind, ty: TypeId, end: Span) {
    place.span = place.span.to(end);
    place.projections.push(Projection { kind, from: place.ty, span: place.span });
    place.ty = ty;
}
