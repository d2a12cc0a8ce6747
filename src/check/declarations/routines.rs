//! Routines: their parameters, their results, and the scope of their bodies.

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::diagnostic::{Diagnostic, codes};
use crate::model::{
    Entry, Role, Routine, RoutineId, ScopeId, ScopeKind, Shape, Signature, Symbol, SymbolId,
    SymbolKind, TypeId, Variable, typed,
};
use crate::syntax::ast::{self, Ident, ParameterGroup, RoutineBody, TypeKind};

/// Which functions assign their results somewhere.
#[derive(Default)]
pub struct Results {
    set: FxHashSet<RoutineId>,
}

impl Results {
    pub fn note_set(&mut self, function: RoutineId) {
        self.set.insert(function);
    }
}

impl<'a> Checker<'a> {
    /// A statement has been lost to an error, and it may have set any result in reach.
    pub fn assume_results_are_set(&mut self) {
        self.results.set.extend(self.model.routine_chain(self.routine()));
    }

    pub fn new_routine(&mut self, symbol: SymbolId, heading: &ast::Heading) -> RoutineId {
        let parent = self.routine();
        let result = heading.is_function.then_some(TypeId::ERROR);
        let routine = self.model.routines.push(Routine {
            symbol: Some(symbol),
            parent: Some(parent),
            level: self.model.routines[parent].level + 1,
            signature: Signature { result, ..Signature::default() },
            span: self.declaring.span,
            ..Routine::default()
        });
        self.model.symbols[symbol].kind = SymbolKind::Routine(routine);
        routine
    }

    pub fn routine_heading(&mut self, routine: RoutineId, heading: &'a ast::Heading) {
        let signature = self.signature(routine, heading);
        for group in &signature.groups {
            self.allocate_parameters(routine, group);
        }
        self.model.routines[routine].parameter_cells = self.model.routines[routine].frame_cells;
        if let Some(ty) = signature.result {
            let function = self.declared_symbol(&heading.name);
            self.model.symbols[function].ty = ty;
            let kind = SymbolKind::Variable(Variable::new(Role::Result));
            let scope = signature.scope.unwrap_or(self.scope);
            let Symbol { name, ref spelling, span, declaration, .. } = self.model.symbols[function];
            let result =
                Symbol { name, spelling: spelling.clone(), span, declaration, scope, kind, ty };
            let result = self.model.symbols.push(result);
            self.allocate(routine, result, 1);
            self.model.routines[routine].result = Some(result);
        }
        self.model.routines[routine].signature = signature;
    }

    fn signature(&mut self, routine: RoutineId, heading: &'a ast::Heading) -> Signature {
        let scope = self.new_scope(ScopeKind::Parameters, self.scope, routine, heading.span);
        let mut groups = Vec::new();
        let outer = std::mem::replace(&mut self.scope, scope);
        for group in &heading.parameters {
            let mut unshown = Vec::new();
            groups.push(self.parameter_group(routine, group, &mut unshown));
            self.show(unshown);
        }
        let result_scope = if self.dialect.declarations_in_any_order { scope } else { outer };
        let result =
            heading.is_function.then(|| self.within(result_scope, |c| c.result_type(heading)));
        self.scope = outer;
        if heading.is_damaged {
            self.unknown.incomplete.insert(scope);
        }
        Signature {
            groups,
            result,
            scope: Some(scope),
            is_damaged: heading.is_damaged,
            defaults: Vec::new(),
        }
    }

    fn show(&mut self, symbols: Vec<SymbolId>) {
        for symbol in symbols {
            self.enter(
                self.model.symbols[symbol].span.unwrap_or_default(),
                Entry { symbol, read_only: None },
            );
        }
    }

    fn parameter_group(
        &mut self,
        routine: RoutineId,
        group: &'a ParameterGroup,
        unshown: &mut Vec<SymbolId>,
    ) -> Vec<SymbolId> {
        let symbols: Vec<SymbolId> = match group {
            ParameterGroup::Routine(heading) => {
                let signature = self.signature(routine, heading);
                let ty = signature.result.unwrap_or(TypeId::ERROR);
                vec![self.new_symbol(
                    &heading.name,
                    SymbolKind::Formal { signature, offset: 0 },
                    ty,
                )]
            }
            ParameterGroup::Data { names, passing, ty: written, span, .. } => {
                let by_reference = passing.is_by_reference();
                let ty = self.parameter_type(written, unshown);
                if !by_reference && self.model.types[ty].has_file {
                    let text = format!(
                        "a file cannot be copied, so `{}` must be a `var` parameter",
                        self.text(names[0].span)
                    );
                    self.error(codes::BAD_TYPE, *span, text);
                }
                let role = if by_reference { Role::VarParameter } else { Role::ValueParameter };
                let symbols: Vec<_> =
                    names.iter().map(|name| self.new_parameter(name, role, ty)).collect();
                symbols.iter().for_each(|&symbol| self.model.symbols[symbol].declaration = *span);
                symbols
            }
        };
        unshown.extend(&symbols);
        symbols
    }

    fn new_parameter(&mut self, name: &Ident, role: Role, ty: TypeId) -> SymbolId {
        self.new_symbol(name, SymbolKind::Variable(Variable::new(role)), ty)
    }

    fn parameter_type(
        &mut self,
        written: &'a ast::TypeExpr,
        unshown: &mut Vec<SymbolId>,
    ) -> TypeId {
        let TypeKind::Conformant { packed, bounds, element } = &written.kind else {
            return self.type_of(written);
        };
        let is_nested = bounds.len() > 1 || matches!(element.kind, TypeKind::Conformant { .. });
        if *packed && is_nested {
            self.error(
                codes::BAD_TYPE,
                written.span,
                "only the last dimension of a conformant array can be packed",
            );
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
                Shape::Conformant { packed: *packed, index, element, low, high, is_open: false },
                Some(written.span),
            )
        })
    }

    /// A group's parameters come first, then the bounds and element size of each dimension.
    fn allocate_parameters(&mut self, routine: RoutineId, group: &[SymbolId]) {
        let mut ty = self.model.symbols[group[0]].ty;
        for &parameter in group {
            let cells = match self.model.symbols[parameter].kind {
                SymbolKind::Variable(Variable { role: Role::ValueParameter, .. }) => {
                    self.model.cells(ty)
                }
                _ => 1,
            };
            self.allocate(routine, parameter, cells);
        }
        while let Shape::Conformant { low, high, element, .. } = *self.model.shape(ty) {
            self.allocate(routine, low, 1);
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
        if ty == TypeId::ERROR || self.model.is_scalar(ty) {
            return ty;
        }
        let text = format!(
            "`{name}` cannot return {}: a result is ordinal, real or a pointer",
            self.a_value_of(ty)
        );
        let diagnostic = Diagnostic::new(codes::BAD_RESULT, written.span, text);
        self.report(diagnostic.help("make it a procedure that fills a `var` parameter"));
        TypeId::ERROR
    }

    pub fn routine_body(&mut self, routine: RoutineId, declared: &'a ast::Routine) {
        let Routine { span, result, ref signature, .. } = self.model.routines[routine];
        let parameters = signature.scope;
        let scope = self.new_scope(ScopeKind::Block, self.scope, routine, span);
        if let Some(parameters) = parameters {
            self.model.scopes[scope].entries = self.model.scopes[parameters].entries.clone();
            if self.unknown.incomplete.contains(&parameters) {
                self.unknown.incomplete.insert(scope);
            }
        }
        self.model.routines[routine].scope = Some(scope);
        if let Some(function) = self.model.routines[routine].symbol {
            self.enter_implied(scope, crate::syntax::RESULT, function);
        }
        let block = if let RoutineBody::Block(block) = &declared.body { Some(block) } else { None };
        self.model.routines[routine].end = self.end_of(span, block);
        let errors_before = self.diagnostics.len();
        self.within(scope, |checker| match (&declared.body, result) {
            (RoutineBody::Block(block), _) => checker.block(block),
            (RoutineBody::Expression(value), Some(result)) => {
                let target = checker.entire_variable(result, declared.heading.name.span);
                let kind = checker.assign(target, value);
                checker.model.routines[routine].body =
                    vec![typed::Statement { kind, span: value.span }];
                checker.results.note_set(routine);
            }
            _ => {}
        });
        // After another error here, the assignment may well be the statement that failed.
        if result.is_some()
            && !self.results.set.contains(&routine)
            && self.diagnostics.len() == errors_before
        {
            self.report(self.result_never_set(routine, scope, &declared.heading.name));
        }
    }

    fn result_never_set(&self, routine: RoutineId, body: ScopeId, ident: &Ident) -> Diagnostic {
        let name = self.model.routine_name(routine);
        let text = format!("the function `{name}` never sets its result");
        let diagnostic = Diagnostic::new(codes::BAD_RESULT, ident.span, text);
        match self.model.scopes[body].entries.get(&ident.name) {
            Some(namesake) => self.with_declaration(diagnostic, namesake.symbol).help(format!(
                "the inner `{name}` hides the function's own name, so give it another"
            )),
            None => diagnostic
                .help(format!("assign the result to the function's name: `{name} := ...`")),
        }
    }
}
