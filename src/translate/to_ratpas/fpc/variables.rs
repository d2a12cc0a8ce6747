//! Gives variables the first values that Free Pascal gives them: zero, or the one that is declared.

use crate::analysis::Usage;
use crate::library::Builtin;
use crate::model::{RoutineId, SymbolId, TypeId, TypeKind, Value};
use crate::source::NOWHERE;
use crate::syntax::ast::{
    Block, Declaration, DeclarationKind, ExprKind, Ident, Initialized, Routine, Statement,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Context, build};

pub fn adapt(cx: &mut Context, usage: &Usage, main: &mut Block) {
    let (statics, first_values) = Default::default();
    Variables { cx, usage, routine: RoutineId::MAIN, statics, first_values }.block(main);
}

/// The statement that sets a variable to all zeros, unless it is a file or starts so anyway.
pub fn zeroing(cx: &mut Context, name: Ident, ty: TypeId) -> Option<Statement> {
    let (model, name) = (cx.model, Ident { span: NOWHERE, ..name });
    let zero = match model.type_kind(ty) {
        _ if model.has_file(ty) => return None,
        TypeKind::Dynamic(_) => return None,
        TypeKind::Real => Value::Ordinal(0),
        TypeKind::Pointer(_) => Value::Nil,
        TypeKind::Set { .. } => Value::Set([].into()),
        TypeKind::String | TypeKind::ShortString(_) => Value::Text([].into()),
        _ if model.range(ty).is_some_and(|values| values.contains(&0)) => Value::Ordinal(0),
        _ => {
            let size = cx.call(Builtin::SizeOf, [build::name(name)]);
            return Some(
                cx.statement(Builtin::FillChar, [build::name(name), size, build::integer(0)]),
            );
        }
    };
    Some(build::set(name, cx.literal(&zero, ty)))
}

struct Variables<'v, 'a> {
    cx: &'v mut Context<'a>,
    usage: &'v Usage,
    routine: RoutineId,
    /// The typed constants that routines change. They must outlast a call, so the main program takes them.
    statics: Vec<Declaration>,
    first_values: Vec<(RoutineId, Statement)>,
}

impl Variables<'_, '_> {
    fn zero(&mut self, name: Ident, variable: SymbolId) {
        let model = self.cx.model;
        let (owner, ty) = (model.owner(variable), model.symbols[variable].ty);
        if owner == self.routine
            && (owner == RoutineId::MAIN || model.innermost_element(ty) == TypeId::STRING)
            && self.usage.is_read_unset(model, variable)
        {
            self.first_values
                .extend(zeroing(self.cx, name, ty).map(|statement| (owner, statement)));
        }
    }

    /// Makes a variable of what would be a table. Gives the table that holds its first value, if one must.
    fn make_variable(&mut self, node: &mut Declaration, variable: SymbolId) -> Option<Declaration> {
        let DeclarationKind::Initialized(declared) = &node.kind else { return None };
        let Initialized { name, ty, mut value, .. } = *declared.clone();
        let cx = &mut *self.cx;
        let symbol = &cx.model.symbols[variable];
        let mut table = None;
        if matches!(value.kind, ExprKind::List(_) | ExprKind::Record(_)) {
            let name = cx.fresh(&format!("{}_at_start", symbol.spelling));
            let ty = build::named_type(cx.name_for_type(symbol.ty)?);
            table = Some(build::table(name, ty, std::mem::replace(&mut value, build::name(name))));
        }
        self.first_values.push((cx.model.owner(variable), build::set(name, value)));
        node.kind = DeclarationKind::Variables { names: vec![name], ty };
        table
    }
}

impl VisitorMut for Variables<'_, '_> {
    fn routine(&mut self, node: &mut Routine) {
        let outer = self.routine;
        self.routine = self.cx.routine(node).unwrap_or(outer);
        walk_mut::routine(self, node);
        self.routine = outer;
    }

    fn block(&mut self, block: &mut Block) {
        let model = self.cx.model;
        for mut declaration in std::mem::take(&mut block.declarations) {
            self.declaration(&mut declaration);
            let symbols: Vec<_> = declaration
                .names()
                .iter()
                .filter_map(|name| Some((*name, self.cx.symbol(name)?)))
                .collect();

            let mut owner = self.routine;
            let table = match (&declaration.kind, &symbols[..]) {
                (DeclarationKind::Variables { .. }, _) => {
                    symbols.iter().for_each(|&(name, variable)| self.zero(name, variable));
                    None
                }
                (DeclarationKind::Initialized(declared), &[(_, variable)])
                    if self.usage.changed.contains(&variable) || declared.is_variable =>
                {
                    owner = model.owner(variable);
                    self.make_variable(&mut declaration, variable)
                }
                _ => None,
            };

            let home =
                if owner == self.routine { &mut block.declarations } else { &mut self.statics };
            home.extend([declaration].into_iter().chain(table));
        }

        if self.routine == RoutineId::MAIN {
            block
                .declarations
                .extend(self.statics.drain(..).map(|moved| Declaration { span: NOWHERE, ..moved }));
        }
        let own = self.first_values.extract_if(.., |(owner, _)| *owner == self.routine);
        block.body.splice(..0, own.map(|(_, statement)| statement));
    }
}
