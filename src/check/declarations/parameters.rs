//! The parameters and the result of a heading.

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::typed::Expr;
use crate::model::{
    Entry, Role, RoutineId, ScopeKind, Signature, SymbolId, SymbolKind, TypeId, TypeKind, Variable,
};
use crate::syntax::ast::{self, Ident, ParameterGroup, Passing, TypeExprKind};

impl<'a> Checker<'a> {
    pub fn signature(&mut self, routine: RoutineId, heading: &'a ast::Heading) -> Signature {
        let scope = self.new_scope(ScopeKind::Parameters, self.scope, routine, heading.span);
        let (mut groups, mut defaults) = (Vec::new(), Vec::new());
        let outer = std::mem::replace(&mut self.scope, scope);
        for group in &heading.parameters {
            let mut unshown = Vec::new();
            let added = self.parameter_groups(routine, group, &mut unshown);
            self.add_defaults(group, &added.concat(), &mut defaults);
            groups.extend(added);
            self.show(unshown);
        }
        let result_scope = if self.dialect.declarations_in_any_order { scope } else { outer };
        let result =
            heading.is_function.then(|| self.within(result_scope, |c| c.result_type(heading)));
        self.scope = outer;
        if heading.is_damaged {
            self.unknown.incomplete.insert(scope);
        }
        Signature { groups, result, scope: Some(scope), is_damaged: heading.is_damaged, defaults }
    }

    fn show(&mut self, symbols: Vec<SymbolId>) {
        for symbol in symbols {
            self.enter(self.model.symbols[symbol].span.unwrap_or_default(), Entry::of(symbol));
        }
    }

    /// Gives more than one group for open arrays, as each has bounds of its own.
    fn parameter_groups(
        &mut self,
        routine: RoutineId,
        group: &'a ParameterGroup,
        unshown: &mut Vec<SymbolId>,
    ) -> Vec<Vec<SymbolId>> {
        let (names, passing, written, span) = match group {
            ParameterGroup::Data { names, passing, ty, span, .. } => (names, *passing, ty, *span),
            ParameterGroup::Routine(heading) => {
                let signature = self.signature(routine, heading);
                let ty = signature.result.unwrap_or(TypeId::ERROR);
                let formal =
                    self.new_symbol(&heading.name, SymbolKind::Formal { signature, offset: 0 }, ty);
                unshown.push(formal);
                return vec![vec![formal]];
            }
        };

        let (ty, is_open) = match &written.kind {
            TypeExprKind::Dynamic(element) if self.dialect.open_arrays => {
                (self.type_of(element), true)
            }
            _ => (self.parameter_type(written, unshown), false),
        };

        let is_constant = matches!(passing, Passing::Const | Passing::Constref);
        let has_no_copy = ty == TypeId::UNTYPED
            || self.model.file_component(ty).is_some()
            || self.model.has_file(ty) && !self.dialect.copyable_files;
        // Free Pascal copies an array of files, but each copy is still the same file.
        let is_file = |ty| self.model.file_component(ty).is_some();
        let holds_files =
            if is_open { is_file(ty) } else { self.model.element(ty).is_some_and(is_file) };
        let is_shared = is_constant && has_no_copy || holds_files && self.dialect.copyable_files;
        let by_reference = passing.is_by_reference() || is_shared;
        if !by_reference && has_no_copy {
            let what = if ty == TypeId::UNTYPED { "a value with no type" } else { "a file" };
            let text = format!(
                "{what} cannot be copied, so `{}` must be a `var` parameter",
                self.text(names[0].span)
            );
            self.error(codes::BAD_TYPE, span, text);
        }

        let role = if by_reference { Role::VarParameter } else { Role::ValueParameter };
        let variable =
            Variable { is_constant, is_out: passing == Passing::Out, ..Variable::new(role) };
        let first = unshown.len();
        for name in names {
            let kind = (is_open && ty != TypeId::ERROR).then(|| self.open_array(ty));
            let ty = kind.map_or(ty, |kind| self.new_type(kind, Some(written.span)));
            let symbol = self.new_symbol(name, SymbolKind::Variable(variable), ty);
            self.model.symbols[symbol].declaration = span;
            unshown.push(symbol);
        }
        unshown[first..]
            .chunks(if is_open { 1 } else { names.len().max(1) })
            .map(<[_]>::to_vec)
            .collect()
    }

    /// Adds the value that a call gives to these parameters if it leaves them out.
    fn add_defaults(
        &mut self,
        group: &'a ParameterGroup,
        parameters: &[SymbolId],
        defaults: &mut Vec<Expr>,
    ) {
        let ParameterGroup::Data { default: Some(written), passing, .. } = group else {
            if !std::mem::take(defaults).is_empty() {
                let text = "after a parameter with a default value, each one needs one";
                self.error(codes::BAD_ARGUMENT, group.span(), text);
            }
            return;
        };
        let ty = self.model.symbols[parameters[0]].ty;
        if passing.is_by_reference() || self.model.is_conformant(ty) {
            let text = "only a parameter that takes one value can have a default";
            self.error(codes::BAD_ARGUMENT, written.span, text);
        }
        let value = self.first_value(written, ty);
        defaults.extend(parameters.iter().map(|_| value.clone()));
    }

    fn new_parameter(&mut self, name: &Ident, role: Role, ty: TypeId) -> SymbolId {
        self.new_symbol(name, SymbolKind::Variable(Variable::new(role)), ty)
    }

    fn parameter_type(
        &mut self,
        written: &'a ast::TypeExpr,
        unshown: &mut Vec<SymbolId>,
    ) -> TypeId {
        let TypeExprKind::Conformant { packed, bounds, element } = &written.kind else {
            return self.type_of(written);
        };
        let is_nested = bounds.len() > 1 || matches!(element.kind, TypeExprKind::Conformant { .. });
        if *packed && is_nested {
            let text = "only the last dimension of a conformant array can be packed";
            self.error(codes::BAD_TYPE, written.span, text);
        }

        let mut dimensions = Vec::new();
        for ast::Bounds { low, high, index: path } in bounds {
            let index = self.named_type(path);
            let index = self.require_ordinal_type(index, path.span(), "an array's index");
            let [low, high] = [low, high].map(|name| self.new_parameter(name, Role::Bound, index));
            unshown.extend([low, high]);
            dimensions.push((index, low, high));
        }

        let element = self.parameter_type(element, unshown);
        dimensions.into_iter().rev().fold(element, |element, (index, low, high)| {
            self.new_type(
                TypeKind::Conformant { packed: *packed, index, element, low, high, is_open: false },
                Some(written.span),
            )
        })
    }

    /// A group's parameters come first, then the bounds and element size of each dimension.
    pub fn allocate_parameters(&mut self, routine: RoutineId, group: &[SymbolId]) {
        let mut ty = self.model.symbols[group[0]].ty;
        for &parameter in group {
            let is_copied = self.model.role(parameter) == Some(Role::ValueParameter);
            self.allocate(
                routine,
                parameter,
                if is_copied { self.model.value_count(ty) } else { 1 },
            );
        }
        while let TypeKind::Conformant { low, high, element, .. } = *self.model.type_kind(ty) {
            self.allocate(routine, low, 1);
            // The size of an element lies after the upper bound.
            self.allocate(routine, high, 2);
            ty = element;
        }
    }

    fn result_type(&mut self, heading: &'a ast::Heading) -> TypeId {
        let name = self.text(heading.name.span);
        let Some(written) = &heading.result else {
            let text = format!("the function `{name}` needs a result type, as in `: integer`");
            self.error(codes::BAD_RESULT, heading.span, text);
            return TypeId::ERROR;
        };
        let ty = self.type_of(written);
        let (is_allowed, rule) = match self.dialect.structured_results {
            true => (!self.model.has_file(ty), "a file cannot be copied"),
            false => {
                (self.model.is_scalar(ty), "in ISO 7185 a result is ordinal, real or a pointer")
            }
        };
        if ty == TypeId::ERROR || is_allowed {
            return ty;
        }
        let text = format!("`{name}` cannot return {}: {rule}", self.a_value_of(ty));
        let diagnostic = Diagnostic::new(codes::BAD_RESULT, written.span, text);
        self.report(diagnostic.help("make it a procedure that fills a `var` parameter"));
        TypeId::ERROR
    }
}
