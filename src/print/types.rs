//! Prints types.

use super::{Notation, Printer};
use crate::syntax::ast::{Bounds, Heading, ParameterGroup, Passing, TypeExpr, TypeExprKind};

impl<N: Notation> Printer<'_, N> {
    /// Prints a space and a type, or its name if it has been given one.
    pub(super) fn spaced_type(&mut self, ty: &TypeExpr) {
        match self.notation.type_name(ty) {
            Some(name) => self.page.text(&format!(" {name}")),
            None => self.spaced_definition(ty),
        }
    }

    /// Prints a space and a type as it is written.
    pub(super) fn spaced_definition(&mut self, ty: &TypeExpr) {
        if !matches!(ty.kind, TypeExprKind::Record { .. }) {
            self.text(" ");
        }
        self.definition(ty);
    }

    pub fn type_expr(&mut self, ty: &TypeExpr) {
        match self.notation.type_name(ty) {
            Some(name) => self.page.text(name),
            None => self.definition(ty),
        }
    }

    fn definition(&mut self, ty: &TypeExpr) {
        let prefix = |packed: &bool| if *packed { "packed " } else { "" };
        if !matches!(ty.kind, TypeExprKind::Named(_) | TypeExprKind::Record { .. }) {
            self.page.before(ty.span.start);
        }

        match &ty.kind {
            TypeExprKind::Named(path) => self.path(path),
            TypeExprKind::Enumeration(names) => {
                self.text("(");
                self.names(names);
                self.text(")");
            }
            TypeExprKind::Numbered { names, values } => {
                let items: Vec<_> = names.iter().zip(values).collect();
                self.text("(");
                self.list(
                    &items,
                    ",",
                    |(name, _)| name.span,
                    |printer, (name, value)| {
                        printer.name(name);
                        if let Some(value) = value {
                            printer.text(" = ");
                            printer.expression(value);
                        }
                    },
                );
                self.text(")");
            }
            TypeExprKind::Subrange(low, high) => self.range(low, Some(high)),
            TypeExprKind::Pointer(target) => {
                self.text("^");
                self.type_expr(target);
            }
            TypeExprKind::Array { packed, indices, element } => {
                self.text(&format!("{}array [", prefix(packed)));
                self.list(indices, ",", |index| index.span, Self::type_expr);
                self.text("] of");
                self.spaced_type(element);
            }
            // A rewrite has made it an open array.
            TypeExprKind::Conformant { bounds, element, .. } if bounds.is_empty() => {
                self.text("array of");
                self.spaced_type(element);
            }
            TypeExprKind::Conformant { packed, bounds, element } => {
                self.text(&format!("{}array [", prefix(packed)));
                let separator = if Self::IS_RATPAS { "," } else { ";" };
                self.list(bounds, separator, |bounds| bounds.low.span, Self::bounds);
                self.text("] of");
                self.spaced_type(element);
            }
            TypeExprKind::Set { packed, base: inner }
            | TypeExprKind::File { packed, component: inner } => {
                let word = if matches!(ty.kind, TypeExprKind::Set { .. }) { "set" } else { "file" };
                self.text(&format!("{}{word} of", prefix(packed)));
                self.spaced_type(inner);
            }
            TypeExprKind::Record { packed, fields } => self.record(prefix(packed), fields, ty.span),
            TypeExprKind::ShortString(capacity) => {
                self.either("string [", "string[");
                self.expression(capacity);
                self.text("]");
            }
            TypeExprKind::Dynamic(element) => {
                self.text("array of");
                self.spaced_type(element);
            }
            TypeExprKind::Distinct(other) => {
                self.text("type");
                self.spaced_type(other);
            }
            TypeExprKind::Routine(heading) => {
                self.text(if heading.is_function { "function" } else { "procedure" });
                self.signature(heading);
            }
            TypeExprKind::UntypedFile => self.text("file"),
            TypeExprKind::Untyped | TypeExprKind::Damaged => {}
        }
    }

    fn bounds(&mut self, bounds: &Bounds) {
        self.name(&bounds.low);
        self.text("..");
        self.name(&bounds.high);
        self.either(" = ", ": ");
        self.path(&bounds.index);
    }

    /// Prints a Pascal heading without its name.
    pub(super) fn signature(&mut self, heading: &Heading) {
        if !heading.parameters.is_empty() {
            self.text("(");
            self.list(&heading.parameters, ";", ParameterGroup::span, Self::parameter_group);
            self.text(")");
        }
        if let Some(result) = &heading.result {
            self.text(":");
            self.spaced_type(result);
        }
    }

    pub(super) fn routine_name(&mut self, heading: &Heading) {
        self.text(if heading.is_function { "function " } else { "procedure " });
        self.name(&heading.name);
    }

    fn parameter_group(&mut self, group: &ParameterGroup) {
        match group {
            ParameterGroup::Routine(heading) => {
                self.routine_name(heading);
                self.signature(heading);
            }
            ParameterGroup::Data { names, passing, ty, default, .. } => {
                self.text(match passing {
                    Passing::Value => "",
                    Passing::Var => "var ",
                    Passing::Const => "const ",
                    Passing::Constref => "constref ",
                    Passing::Out => "out ",
                });
                self.names(names);
                if !matches!(ty.kind, TypeExprKind::Untyped) {
                    self.text(":");
                    self.spaced_type(ty);
                }
                if let Some(value) = default {
                    self.text(" = ");
                    self.expression(value);
                }
            }
        }
    }
}
