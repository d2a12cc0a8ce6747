//! Reading and writing text: ISO's default widths, its words, and its space for a line end.

use rustc_hash::FxHashMap;

use crate::library::Builtin;
use crate::model::{SymbolId, TypeId, TypeKind};
use crate::syntax::ast::{
    Argument, Block, Declaration, Designator, Expr, ExprKind, Ident, Statement, StatementKind,
    TypeExprKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::to_pascal::file_hazards::warn_of_page;
use crate::translate::{Added, Context, build};

const INTEGER_WIDTH: i32 = 11;
const BOOLEAN_WIDTH: i32 = 5;
const REAL_WIDTH: i32 = 24;

pub struct Text<'t, 'a> {
    cx: &'t mut Context<'a>,
    renames: bool,
    reads_natively: bool,
    /// The table of names for each enumeration that is written.
    tables: FxHashMap<TypeId, Ident>,
    undeclared: Vec<Declaration>,
    depth: usize,
}

impl VisitorMut for Text<'_, '_> {
    fn block(&mut self, block: &mut Block) {
        self.depth += 1;
        walk_mut::block(self, block);
        self.depth -= 1;
        if self.depth == 0 {
            block.declarations.append(&mut self.undeclared);
        }
    }

    fn statement(&mut self, node: &mut Statement) {
        walk_mut::inner_statements(self, node);
        let StatementKind::Call(call) = &mut node.kind else { return };
        let cx = &*self.cx;
        let (first, is_text) = (usize::from(cx.file_argument(call).is_some()), cx.is_on_text(call));
        match cx.builtin(call) {
            Some(Builtin::Write | Builtin::Writeln) if is_text => {
                let items = call.arguments_mut().into_iter().flatten();
                items.skip(first).for_each(|item| self.write(item));
            }
            Some(Builtin::Read | Builtin::Readln) if is_text => self.read(node),
            Some(Builtin::Str) => self.by_name(&call.arguments()[0].value),
            Some(Builtin::ParseNumber) => {
                self.by_name(&call.arguments()[1].value);
                call.name = self.cx.refer(Added::Builtin(Builtin::Val));
            }
            Some(Builtin::Page) => self.page(call),
            _ => {}
        }
    }
}

impl<'t, 'a> Text<'t, 'a> {
    pub fn new(cx: &'t mut Context<'a>, renames: bool) -> Self {
        let reads_natively = cx.calls(Builtin::ReadLikeFpc);
        Text {
            cx,
            renames,
            reads_natively,
            tables: FxHashMap::default(),
            undeclared: Vec::new(),
            depth: 0,
        }
    }

    fn write(&mut self, Argument { value, format }: &mut Argument) {
        let model = self.cx.model;
        let ty = self.cx.host_type(value);
        let mut default_width =
            |width| format.extend(format.is_empty().then(|| build::integer(width)));

        let longest = match model.type_kind(ty) {
            TypeKind::Integer => return default_width(INTEGER_WIDTH),
            TypeKind::Char => return,
            TypeKind::Real => {
                default_width(REAL_WIDTH);
                if format.len() == 1 {
                    *value = self.cx.helper("Floating", [build::take(value), format.remove(0)]);
                }
                return;
            }
            TypeKind::Enumeration(constants) => {
                let table = match ty {
                    TypeId::BOOLEAN => {
                        default_width(BOOLEAN_WIDTH);
                        self.cx.helper_name("BooleanNames")
                    }
                    _ => {
                        *value = self.cx.call(Builtin::Ord, [build::take(value)]);
                        self.table_of_names(ty, constants)
                    }
                };
                *value = build::element(build::variable(table), build::take(value));
                constants.iter().map(|&constant| model.spelling(constant).len() as i128).max()
            }
            TypeKind::Conformant { .. } => {
                *value = self.cx.helper("AsString", [build::take(value)]);
                None
            }
            _ => model.string_length(ty).map(i128::from),
        };

        self.cut_to_width(value, format, longest);
    }

    /// In Free Pascal a field never cuts a string.
    fn cut_to_width(&mut self, value: &mut Expr, format: &mut Vec<Expr>, longest: Option<i128>) {
        let Some(width) = format.first() else { return };
        match (self.cx.ordinal(width), longest) {
            (Some(width), Some(longest)) if longest <= width => {}
            (Some(_), _) => {
                let operands = [build::take(value), build::integer(1), width.clone()];
                *value = self.cx.call(Builtin::Copy, operands);
            }
            _ => *value = self.cx.helper("Fitted", [build::take(value), format.remove(0)]),
        }
    }

    /// Free Pascal would write the names that the translation gives, and pad them on the right.
    fn table_of_names(&mut self, ty: TypeId, constants: &[SymbolId]) -> Ident {
        let cx = &mut *self.cx;
        *self.tables.entry(ty).or_insert_with(|| {
            let model = cx.model;
            let name = cx.fresh(&format!(
                "{}_names",
                model.spelling(model.types[ty].name.unwrap_or(constants[0]))
            ));
            let names =
                constants.iter().map(|&constant| build::text(model.spelling(constant).as_bytes()));
            let (first, last) = (build::integer(0), build::integer(constants.len() as i64 - 1));
            let index = build::type_expr(TypeExprKind::Subrange(first.into(), last.into()));
            let element = build::named_type(cx.predeclared("string")).into();
            let kind = TypeExprKind::Array { packed: false, indices: vec![index], element };
            let value = build::expression(ExprKind::List(names.collect()));
            self.undeclared.push(build::table(name, build::type_expr(kind), value));
            name
        })
    }

    /// Warns if a value is read or spelled by a name that the translation changes.
    fn by_name(&mut self, value: &Expr) {
        let model = self.cx.model;
        let ty = self.cx.host_type(value);
        let is_changed = |&constant: &SymbolId| {
            self.renames
                || !model.spelling(constant).bytes().all(|byte| byte.is_ascii_alphanumeric())
        };
        if matches!(model.type_kind(ty), TypeKind::Enumeration(all) if ty != TypeId::BOOLEAN && all.iter().any(is_changed))
        {
            let text = format!(
                "the constants of {} have other names in the Pascal, and those are used here",
                model.describe(ty)
            );
            let help = "name them with letters and digits alone, and keep `--names readable`";
            self.cx.warn(value.span, text, help);
        }
    }

    /// Takes each character out of the call, as Free Pascal gives a line end as it is.
    fn read(&mut self, node: &mut Statement) {
        let StatementKind::Call(call) = &node.kind else { return };
        let file = self.cx.file_argument(call).cloned().map(Expr::from);
        let targets = self.cx.items(call);
        targets.iter().for_each(|target| self.by_name(&target.value));

        let cx = &*self.cx;
        let is_character: Vec<bool> =
            targets.iter().map(|target| cx.host_type(&target.value) == TypeId::CHAR).collect();
        if !is_character.contains(&true) || self.reads_natively {
            return;
        }

        let ends_line = cx.builtin(call) == Some(Builtin::Readln);
        let (mut statements, mut pending) = (Vec::new(), Vec::new());
        for (target, is_character) in targets.iter().zip(is_character) {
            let Some(place) = target.value.as_designator().filter(|_| is_character) else {
                pending.push(target.value.clone());
                continue;
            };
            if !pending.is_empty() {
                statements.push(
                    self.cx.statement(Builtin::Read, file.iter().cloned().chain(pending.drain(..))),
                );
            }
            let input = self.cx.name_of(SymbolId::INPUT);
            let next = self.cx.helper("NextCharacter", [file.clone().unwrap_or(input)]);
            statements.push(build::assign(place.clone(), next));
        }

        if ends_line || !pending.is_empty() {
            let rest = if ends_line { Builtin::Readln } else { Builtin::Read };
            statements.push(self.cx.statement(rest, file.into_iter().chain(pending)));
        }
        build::replace(node, statements);
    }

    fn page(&mut self, call: &mut Designator) {
        warn_of_page(self.cx, call.span);
        let mut arguments = call.arguments().to_vec();
        arguments.push(build::argument(build::text(b"\x0c")));
        *call = self.cx.builtin_call(Builtin::Write, arguments);
    }
}
