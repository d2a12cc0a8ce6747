//! Builds types.

use pest::iterators::Pair;

use super::{Builder, Built, Parts, collect, too_deep};
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{
    Bounds, FieldGroup, FieldList, TypeExpr, TypeExprKind, Variant, VariantPart,
};
use crate::syntax::grammar::{Grammar, Kind, Token};

impl<R: Grammar> Builder<'_, R> {
    pub(super) fn type_expr(&self, pair: Pair<R>) -> Built<TypeExpr> {
        let span = self.span(&pair);
        let kind = match self.kind(&pair) {
            Kind::Path => TypeExprKind::Named(self.path(pair)),
            kind => self.nested(span, || self.new_type(kind, span, self.parts(pair)))?,
        };
        Ok(TypeExpr { kind, span })
    }

    fn new_type(&self, kind: Kind, span: Span, mut parts: Parts<R>) -> Built<TypeExprKind> {
        let packed = parts.at(Token::Packed);
        let inner = |pair| self.type_expr(pair).map(Box::new);

        Ok(match kind {
            Kind::Subrange => TypeExprKind::Subrange(
                Box::new(self.expression(parts.expect())?),
                Box::new(self.expression(parts.expect())?),
            ),
            Kind::Enumeration => TypeExprKind::Enumeration(self.idents(parts.expect())),
            Kind::NumberedEnumeration => self.numbered_enumeration(parts)?,
            Kind::ShortString => {
                TypeExprKind::ShortString(Box::new(self.expression(parts.expect())?))
            }
            Kind::DynamicArray => TypeExprKind::Dynamic(inner(parts.expect())?),
            Kind::DistinctType => TypeExprKind::Distinct(inner(parts.expect())?),
            Kind::RoutineType => {
                TypeExprKind::Routine(Box::new(self.unnamed_heading(span, parts)?))
            }
            Kind::UntypedFile => TypeExprKind::UntypedFile,
            Kind::PointerType => TypeExprKind::Pointer(inner(parts.expect())?),
            Kind::SetType => TypeExprKind::Set { packed, base: inner(parts.expect())? },
            Kind::FileType => TypeExprKind::File { packed, component: inner(parts.expect())? },
            Kind::RecordType if !parts.holds_left_out() => {
                TypeExprKind::Record { packed, fields: self.fields(parts.expect())? }
            }
            Kind::ArrayType => {
                let mut indices = collect(parts.map(|pair| self.type_expr(pair)))?;
                let element = Box::new(indices.pop().expect("an array has an element type"));
                self.count_dimensions(indices.len(), element.span)?;
                TypeExprKind::Array { packed, indices, element }
            }
            Kind::ConformantArray => {
                let bounds = std::iter::from_fn(|| parts.next_if(Kind::Bounds));
                let bounds: Vec<Bounds> = bounds.map(|pair| self.bounds(pair)).collect();
                let element = inner(parts.expect())?;
                self.count_dimensions(bounds.len(), element.span)?;
                TypeExprKind::Conformant { packed, bounds, element }
            }
            _ => TypeExprKind::Damaged,
        })
    }

    fn numbered_enumeration(&self, items: Parts<R>) -> Built<TypeExprKind> {
        let (mut names, mut values) = (Vec::new(), Vec::new());
        for mut parts in items.map(|item| self.parts(item)) {
            names.push(self.ident(parts.expect()));
            values.push(parts.next().map(|value| self.expression(value)).transpose()?);
        }
        Ok(TypeExprKind::Numbered { names, values })
    }

    /// Each dimension is an array inside an array.
    fn count_dimensions(&self, count: usize, span: Span) -> Built<()> {
        if count > limits::NESTING { Err(too_deep(span)) } else { Ok(()) }
    }

    fn bounds(&self, pair: Pair<R>) -> Bounds {
        let mut parts = self.parts(pair);
        let (low, high) = (self.ident(parts.expect()), self.ident(parts.expect()));
        Bounds { low, high, index: self.path(parts.expect()) }
    }

    fn fields(&self, pair: Pair<R>) -> Built<FieldList> {
        let mut list = FieldList::default();
        for part in self.parts(pair) {
            let is_group = self.kind(&part) == Kind::FieldGroup;
            let (span, mut parts) = self.open(part);
            if is_group {
                let names = self.idents(parts.expect());
                list.fixed.push(FieldGroup { names, ty: self.type_expr(parts.expect())?, span });
            } else {
                let tag = parts.next_if(Kind::Name).map(|name| self.ident(name));
                let tag_type = self.type_expr(parts.expect())?;
                let variants = self.nested(span, || collect(parts.map(|v| self.variant(v))))?;
                list.variants = Some(Box::new(VariantPart { tag, tag_type, variants, span }));
            }
        }
        Ok(list)
    }

    fn variant(&self, pair: Pair<R>) -> Built<Variant> {
        let (span, mut parts) = self.open(pair);
        let labels = self.case_labels(parts.expect())?;
        Ok(Variant { labels, fields: self.fields(parts.expect())?, span })
    }
}
