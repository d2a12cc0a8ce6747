//! Free Pascal has no buffer variables. A typed file that needs one becomes a record of the two.

use rustc_hash::FxHashSet;

use super::{inspect, run};
use crate::library::Builtin;
use crate::model::TypeId;
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Block, Designator, Expr, FieldGroup, FieldList, Ident, Operator, Statement, StatementKind,
    SuffixKind, TypeExpr, TypeExprKind, UnaryOperator,
};
use crate::syntax::visit::{Visitor, VisitorMut, walk, walk_mut};
use crate::translate::{Added, Context, build};

pub fn adapt(cx: &mut Context, blocks: &mut [Block]) {
    let mut finder = BufferFinder { cx, types: FxHashSet::default() };
    inspect(&mut finder, blocks);
    let types = finder.types;
    if !types.is_empty() {
        let (items, buffer) = (cx.fresh("items"), cx.fresh("buffer"));
        run(&mut Buffers { cx, types, items, buffer }, blocks);
    }
}

/// Finds the types of the files whose buffers are used.
struct BufferFinder<'s, 'a> {
    cx: &'s mut Context<'a>,
    types: FxHashSet<TypeId>,
}

impl Visitor for BufferFinder<'_, '_> {
    fn designator(&mut self, node: &Designator) {
        walk::designator(self, node);
        let cx = &*self.cx;
        let arrows = (0..node.suffixes.len())
            .filter(|&at| matches!(node.suffixes[at].kind, SuffixKind::Arrow));
        let mut types: Vec<TypeId> =
            arrows.map(|at| cx.type_after(&node.name, &node.suffixes[..at])).collect();
        if let Some(Builtin::Get | Builtin::Put) = cx.builtin(node) {
            types.extend(cx.file_argument(node).map(|file| cx.type_of_place(file)));
        }
        types.retain(|&ty| cx.model.file_component(ty).is_some());
        if types.contains(&TypeId::TEXT) {
            let text = format!(
                "`{}` uses the buffer of a text file, which Free Pascal lacks",
                cx.sources.excerpt(node.span)
            );
            let help = "use `read` and `write`, and keep the next character in a variable";
            self.cx.refuse(node.span, text, help);
        }
        self.types.extend(types.into_iter().filter(|&ty| ty != TypeId::TEXT));
    }
}

struct Buffers<'b, 'a> {
    cx: &'b mut Context<'a>,
    types: FxHashSet<TypeId>,
    items: Ident,
    buffer: Ident,
}

impl Buffers<'_, '_> {
    fn buffered_file<'c>(&self, call: &'c Designator) -> Option<&'c Designator> {
        let cx = &*self.cx;
        cx.builtin(call)
            .and(cx.file_argument(call))
            .filter(|file| self.types.contains(&cx.type_of_place(file)))
    }

    /// Moves a file's position by one component.
    fn seek_by_one(&mut self, items: &Expr, operator: Operator) -> Statement {
        let position = self.cx.call(Builtin::FilePos, [items.clone()]);
        self.cx.statement(
            Builtin::Seek,
            [items.clone(), build::binary(position, operator, build::integer(1))],
        )
    }

    /// Fills the buffer with the next component, and stays before that.
    fn look_ahead(&mut self, items: &Expr, buffer: Expr) -> Statement {
        let at_end = self.cx.call(Builtin::Eof, [items.clone()]);
        let read = self.cx.statement(Builtin::Read, [items.clone(), buffer]);
        let both = build::group(vec![read, self.seek_by_one(items, Operator::Subtract)]);
        build::if_then(build::unary(UnaryOperator::Not, at_end), both, None)
    }
}

impl VisitorMut for Buffers<'_, '_> {
    fn type_expr(&mut self, node: &mut TypeExpr) {
        walk_mut::type_expr(self, node);
        let cx = &mut *self.cx;
        if !cx.type_at(node.span).is_some_and(|ty| self.types.contains(&ty)) {
            return;
        }
        let TypeExprKind::File { component, .. } = &node.kind else { return };
        let buffer = match component.kind {
            TypeExprKind::Named(_) => TypeExpr { span: NOWHERE, ..*component.clone() },
            _ => build::named_type(cx.refer(Added::TypeAt(component.span))),
        };
        let items = build::type_expr(std::mem::replace(&mut node.kind, TypeExprKind::Damaged));
        let field = |(name, ty)| FieldGroup { names: vec![name], ty, span: NOWHERE };
        let fixed = [(self.items, items), (self.buffer, buffer)].map(field).into();
        *node = build::type_expr(TypeExprKind::Record {
            packed: false,
            fields: FieldList { fixed, variants: None },
        });
    }

    fn statement(&mut self, node: &mut Statement) {
        let StatementKind::Call(call) = &node.kind else { return walk_mut::statement(self, node) };
        let (builtin, file) = (self.cx.builtin(call), self.buffered_file(call).cloned());
        walk_mut::statement(self, node);
        let Some(mut file) = file else { return };
        self.designator(&mut file);
        let part = |field| Expr::from(build::suffixed(file.clone(), SuffixKind::Field(field)));
        let (items, buffer) = (part(self.items), part(self.buffer));
        match builtin {
            Some(Builtin::Put) => {
                node.kind = self.cx.statement(Builtin::Write, [items, buffer]).kind
            }
            Some(Builtin::Get | Builtin::Reset | Builtin::Read | Builtin::Seek) => {
                if builtin == Some(Builtin::Get) {
                    node.kind = self.seek_by_one(&items, Operator::Add).kind;
                }
                let next = self.look_ahead(&items, buffer);
                build::append(node, vec![next]);
            }
            _ => {}
        }
    }

    fn designator(&mut self, node: &mut Designator) {
        let names_file = self.buffered_file(node).is_some();
        let cx = &*self.cx;
        let arrows: Vec<usize> = (0..node.suffixes.len())
            .filter(|&at| self.types.contains(&cx.type_after(&node.name, &node.suffixes[..at])))
            .collect();
        walk_mut::designator(self, node);
        for at in arrows {
            node.suffixes[at].kind = SuffixKind::Field(self.buffer);
        }
        if names_file
            && let Some(file) =
                walk_mut::suffix_operands(&mut node.suffixes).next().and_then(Expr::as_place)
        {
            *file = build::suffixed(file.clone(), SuffixKind::Field(self.items));
        }
    }
}
