//! An open array becomes a conformant one if only fixed arrays are passed for it, and otherwise one
//! that grows, which takes a copy of a small fixed array too.

use rustc_hash::FxHashMap;

use crate::analysis::{Symbols, Usage};
use crate::library::Builtin;
use crate::model::{SymbolId, TypeKind, typed};
use crate::syntax::ast::{
    Block, Bounds, Designator, Expr, ExprKind, Heading, Ident, Operator, ParameterGroup, Passing,
    Path, Routine, RoutineBody, Statement, SuffixKind, TypeExprKind,
};
use crate::syntax::visit::{VisitorMut, walk_mut};
use crate::translate::{Added, Context, build};

pub fn adapt(cx: &mut Context, usage: &Usage, main: &mut Block) {
    let (fixed, receiving) = taking_fixed_arrays(cx);
    let mut fixed = Vec::from_iter(fixed);
    fixed.sort_unstable();
    let cx = &mut *cx;
    let named = |parameter| {
        let name = cx.model.spelling(parameter);
        (parameter, ["first", "last"].map(|end| cx.fresh(&format!("{name}_{end}"))))
    };
    let bounds = fixed.into_iter().map(named).collect();
    OpenArrays { cx, usage, bounds, receiving }.block(main);
}

/// The open arrays that only fixed arrays can reach, and those that another is passed for.
fn taking_fixed_arrays(cx: &mut Context) -> (Symbols, Symbols) {
    let model = cx.model;
    let (mut fixed, mut growing, mut links) = (Symbols::default(), Symbols::default(), Vec::new());
    let mut changed_in_place = Vec::new();
    for (parameter, argument) in
        model.arguments().filter(|(parameter, _)| model.is_open_array(model.symbols[*parameter].ty))
    {
        let (typed::Argument::Reference(place)
        | typed::Argument::Value(typed::Expr {
            kind: typed::ExprKind::Variable(place), ..
        })) = argument
        else {
            growing.insert(parameter);
            continue;
        };
        match (model.type_kind(place.ty), place.entire()) {
            (TypeKind::Array { .. }, _) => {
                fixed.insert(parameter);
                let is_var = matches!(argument, typed::Argument::Reference(_));
                changed_in_place.extend(is_var.then_some((parameter, place.span)));
            }
            (TypeKind::Conformant { .. }, Some(from)) => links.push((from, parameter)),
            (TypeKind::Conformant { .. }, None) => {
                cx.lacks(place.span, "slices", "pass the whole array and the two indices")
            }
            _ => _ = growing.insert(parameter),
        }
    }

    // An array that is passed on must be of the same kind as the parameter that takes it.
    for kind in [&mut fixed, &mut growing] {
        while let Some(&(from, to)) =
            links.iter().find(|(from, to)| kind.contains(from) != kind.contains(to))
        {
            kind.extend([from, to]);
        }
    }
    for (_, span) in
        changed_in_place.into_iter().filter(|(parameter, _)| growing.contains(parameter))
    {
        let what = "`var` parameter for both this array and one that grows";
        cx.lacks(span, what, "declare both in the same way");
    }
    (&fixed - &growing, links.into_iter().map(|(_, to)| to).collect())
}

struct OpenArrays<'o, 'a> {
    cx: &'o mut Context<'a>,
    usage: &'o Usage,
    /// The names of the bounds of each array that becomes conformant.
    bounds: FxHashMap<SymbolId, [Ident; 2]>,
    receiving: Symbols,
}

impl OpenArrays<'_, '_> {
    fn bounds_of(&self, name: &Ident) -> Option<[Ident; 2]> {
        self.bounds.get(&self.cx.symbol(name)?).copied()
    }

    /// An array that grows is shared with the caller, so one that is changed must be copied first.
    fn copies(&mut self, heading: &Heading) -> Vec<Statement> {
        let by_value = heading.parameters.iter().flat_map(|group| match group {
            ParameterGroup::Data { names, passing: Passing::Value, .. } => &names[..],
            _ => &[],
        });
        let model = self.cx.model;
        let changed: Vec<SymbolId> = (by_value.filter_map(|name| self.cx.symbol(name)))
            .filter(|own| self.usage.changed.contains(own) && !self.bounds.contains_key(own))
            .filter(|&own| model.is_open_array(model.symbols[own].ty))
            .collect();
        let copy = |own| {
            let name = self.cx.refer(Added::Symbol(own));
            build::set(name, self.cx.call(Builtin::Copy, [build::name(name)]))
        };
        changed.into_iter().map(copy).collect()
    }

    fn conformant(&mut self, name: Ident, group: &ParameterGroup) -> ParameterGroup {
        let mut group = group.clone();
        if let ParameterGroup::Data { names, passing, ty, .. } = &mut group {
            *names = vec![name];
            if let (Some([low, high]), TypeExprKind::Dynamic(element)) =
                (self.bounds_of(&name), ty.kind.clone())
            {
                let index = Path { qualifiers: Vec::new(), name: self.cx.predeclared("longint") };
                ty.kind = TypeExprKind::Conformant {
                    packed: false,
                    bounds: vec![Bounds { low, high, index }],
                    element,
                };
                // A conformant array can be passed on only for a `var` parameter.
                if self.cx.symbol(&name).is_some_and(|own| {
                    self.receiving.contains(&own) && !self.usage.changed.contains(&own)
                }) {
                    *passing = Passing::Var;
                }
            }
        }
        group
    }
}

impl VisitorMut for OpenArrays<'_, '_> {
    fn routine(&mut self, node: &mut Routine) {
        if let RoutineBody::Block(block) = &mut node.body {
            block.body.splice(..0, self.copies(&node.heading));
        }
        for group in std::mem::take(&mut node.heading.parameters) {
            match &group {
                ParameterGroup::Data { names, .. }
                    if names.iter().any(|name| self.bounds_of(name).is_some()) =>
                {
                    node.heading
                        .parameters
                        .extend(names.iter().map(|&name| self.conformant(name, &group)))
                }
                _ => node.heading.parameters.push(group),
            }
        }
        walk_mut::routine(self, node);
    }

    fn expression(&mut self, node: &mut Expr) {
        walk_mut::expression(self, node);
        let ExprKind::Designator(call) = &node.kind else { return };
        let array = call.arguments().first().and_then(|first| first.value.as_designator());
        let Some([first, last]) = array
            .filter(|array| array.suffixes.is_empty())
            .and_then(|array| self.bounds_of(&array.name))
        else {
            return;
        };
        let high = build::binary(build::name(last), Operator::Subtract, build::name(first));
        node.kind = match self.cx.builtin(call) {
            Some(Builtin::Low) => build::integer(0).kind,
            Some(Builtin::High) => high.kind,
            Some(Builtin::Length) => build::binary(high, Operator::Add, build::integer(1)).kind,
            _ => return,
        };
    }

    fn designator(&mut self, node: &mut Designator) {
        walk_mut::designator(self, node);
        if let Some([first, _]) = self.bounds_of(&node.name)
            && let Some(SuffixKind::Index(indices)) =
                node.suffixes.first_mut().map(|suffix| &mut suffix.kind)
        {
            indices[0] =
                build::binary(build::name(first), Operator::Add, build::take(&mut indices[0]));
        }
    }
}
