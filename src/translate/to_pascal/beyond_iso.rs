//! Finds the first place where a program needs more than ISO 7185 has.

use crate::diagnostic::{Diagnostic, codes};
use crate::library::{Builtin, Unit};
use crate::limits::MAXINT;
use crate::model::{Symbol, SymbolKind, TypeId, Value, typed};
use crate::source::{NOWHERE, Span};
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, Designator, Expr, ExprKind, Ident, Routine, Statement,
    StatementKind, TypeExpr, TypeExprKind,
};
use crate::syntax::visit::{Visitor, walk};
use crate::translate::Context;

/// The predeclared names of ISO 7185 that are not routines, and those that P4 adds.
const STANDARD_NAMES: [&str; 12] = [
    "input", "output", "false", "true", "maxint", "integer", "real", "char", "boolean", "text",
    "prd", "prr",
];

/// Whether ISO 7185 has a symbol, or the program declares it.
pub fn is_standard(symbol: &Symbol) -> bool {
    match symbol.kind {
        SymbolKind::Builtin(builtin) => builtin.description().units.contains(&Unit::Standard),
        _ => symbol.span.is_some() || STANDARD_NAMES.contains(&&*symbol.spelling),
    }
}

pub fn first_place(cx: &Context, blocks: &[Block]) -> Option<Diagnostic> {
    let mut finder = ExtensionFinder { cx, first: None, around: Span::default() };
    blocks.iter().for_each(|block| finder.block(block));
    let (span, what) = finder.first?;
    let diagnostic =
        Diagnostic::new(codes::NOT_TRANSLATABLE, span, format!("ISO 7185 Pascal has no {what}"));
    Some(diagnostic.help("translate with `--to fpc`, for Free Pascal"))
}

struct ExtensionFinder<'s, 'a> {
    cx: &'s Context<'a>,
    first: Option<(Span, String)>,
    /// The declaration or statement in hand.
    around: Span,
}

impl ExtensionFinder<'_, '_> {
    fn found(&mut self, span: Span, what: impl Into<String>) {
        let span = if span == NOWHERE { self.around } else { span };
        if self.first.as_ref().is_none_or(|(first, _)| span.start < first.start) {
            self.first = Some((span, what.into()));
        }
    }

    fn name(&mut self, name: &Ident) {
        let Some(symbol) = self.cx.symbol(name).map(|symbol| &self.cx.model.symbols[symbol]) else {
            return;
        };
        if !is_standard(symbol) {
            self.found(name.span, format!("`{}`", symbol.spelling));
        }
    }

    /// `read` and `write` take fewer types from and to text.
    fn transfer(&mut self, call: &Designator, writes: bool) {
        let (cx, model) = (self.cx, self.cx.model);
        if !cx.is_on_text(call) {
            return;
        }
        for item in cx.items(call) {
            let ty = cx.host_type(&item.value);
            let is_standard = model.is_numeric(ty)
                || matches!(ty, TypeId::CHAR | TypeId::ERROR)
                || writes && (ty == TypeId::BOOLEAN || model.string_length(ty).is_some());
            if !is_standard {
                let verb = if writes { "write" } else { "read" };
                self.found(
                    item.value.span,
                    format!("way to {verb} a value of the type {}", model.describe(ty)),
                );
            }
        }
    }

    fn converts_text(&self, target: TypeId, value: &Expr) -> bool {
        let (model, ty) = (self.cx.model, self.cx.type_of(value));
        model.is_char_array(target)
            && model.is_text(ty)
            && !model.is_conformant(target)
            && !model.compatible(target, ty)
    }
}

impl Visitor for ExtensionFinder<'_, '_> {
    fn declaration(&mut self, node: &Declaration) {
        self.around = node.span;
        let kind = node.names().first().and_then(|name| self.cx.kind(name));
        match (&node.kind, kind) {
            (DeclarationKind::Initialized(table), _) => self.found(table.name.span, "tables"),
            (_, Some(SymbolKind::Constant(Value::Set(_) | Value::Nil))) => {
                self.found(node.span, "constants that are sets or pointers")
            }
            (DeclarationKind::Synonym { target, .. }, _) => self.name(&target.name),
            _ => {}
        }
        walk::declaration(self, node);
    }

    fn routine(&mut self, node: &Routine) {
        let model = self.cx.model;
        if let Some(written) = &node.heading.result
            && !model.is_scalar(self.cx.declared_type(&node.heading.name))
        {
            self.found(written.span, "results other than ordinals, reals and pointers");
        }
        walk::routine(self, node);
    }

    fn type_expr(&mut self, node: &TypeExpr) {
        match &node.kind {
            TypeExprKind::Named(path) => self.name(&path.name),
            TypeExprKind::Dynamic(_) => self.found(node.span, "arrays that grow"),
            TypeExprKind::ShortString(_) => self.found(node.span, "`string`"),
            TypeExprKind::Conformant { bounds, .. } => {
                bounds.iter().for_each(|bounds| self.name(&bounds.index.name))
            }

            _ => {}
        }
        walk::type_expr(self, node);
    }

    fn statement(&mut self, node: &Statement) {
        self.around = node.span;
        match &node.kind {
            StatementKind::Case { selector, arms } => {
                if let Some(default) = arms.iter().find(|arm| arm.is_default()) {
                    self.found(default.span, "default arm in a `case`");
                }
                if !self.cx.model.is_ordinal(self.cx.type_of(selector)) {
                    self.found(selector.span, "`case` on strings");
                }
            }
            StatementKind::ForIn(for_in) => self.found(for_in.variable.span, "`for ... in`"),
            StatementKind::Assign { target, value }
                if self.converts_text(self.cx.type_of_place(target), value) =>
            {
                self.found(value.span, "assignment between strings of different types")
            }
            _ => {}
        }
        walk::statement(self, node);
    }

    fn constant(&mut self, node: &Expr) {
        self.expression(node);
    }

    fn expression(&mut self, node: &Expr) {
        let model = self.cx.model;
        let is_on_texts =
            |link| self.cx.operation(link).is_some_and(|it| it.operands == typed::Operands::Texts);
        match &node.kind {
            ExprKind::Integer(value) if *value > MAXINT.into() => {
                self.found(node.span, "integers past `maxint`")
            }
            ExprKind::Text(text) if text.is_empty() => self.found(node.span, "empty string"),
            ExprKind::Text(text)
                if text.contains(&b'\n')
                    || text.contains(&b'\r')
                    || str::from_utf8(text).is_err() =>
            {
                self.found(node.span, "way to write this character in a constant")
            }
            ExprKind::Range(..) => self.found(node.span, "ranges among the labels of a `case`"),
            ExprKind::Selected(..) => self.found(node.span, "way to select from a value"),
            ExprKind::Chain(_, links) if links.iter().any(is_on_texts) => self
                .found(node.span, "way to join strings, or to compare those of different lengths"),
            _ => {}
        }

        if let Some(&(_, ty)) = model.fitted_literals.get(&node.span)
            && model.string_length(ty).is_none()
        {
            self.found(node.span, "literals for an array that is not a packed string");
        }
        walk::expression(self, node);
    }

    fn designator(&mut self, node: &Designator) {
        let (cx, model) = (self.cx, self.cx.model);
        self.name(&node.name);
        let selects = node.suffixes.len() > usize::from(!node.arguments().is_empty());
        match (cx.builtin(node), cx.kind(&node.name)) {
            (Some(Builtin::Read | Builtin::Readln), _) => self.transfer(node, false),
            (Some(Builtin::Write | Builtin::Writeln), _) => self.transfer(node, true),
            (_, Some(SymbolKind::Type)) => self.found(node.span, "type casts"),
            (_, Some(SymbolKind::Constant(_) | SymbolKind::Routine(_))) if selects => {
                self.found(node.span, "way to select from a value")
            }
            (_, Some(&SymbolKind::Routine(routine))) => {
                for (parameter, argument) in
                    model.routines[routine].signature.parameters().zip(node.arguments())
                {
                    let ty = model.symbols[parameter].ty;
                    if self.converts_text(ty, &argument.value) {
                        self.found(argument.value.span, "way to pass a string of another type");
                    }
                }
            }
            _ => {}
        }
        walk::designator(self, node);
    }
}
