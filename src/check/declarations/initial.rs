//! Names that are declared with a first value: typed constants, initialised variables and tables.

use rustc_hash::FxHashSet;

use crate::check::Checker;
use crate::diagnostic::{codes, prose};
use crate::library::Builtin;
use crate::model::typed::{Expr, ExprKind, Initial, LibraryCall, Statement, StatementKind};
use crate::model::{RecordId, Role, RoutineId, SymbolId, TypeId, TypeKind, Variable};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind as Written};

impl<'a> Checker<'a> {
    /// What kind of variable an initialised name is.
    pub fn initialized_variable(&self, declared: &ast::Initialized) -> Variable {
        let is_writable = !self.dialect.read_only_tables
            && self.syntax.settings.at(declared.name.span).writable_constants;
        Variable {
            is_constant: !declared.is_variable && !is_writable,
            is_static: !declared.is_variable || self.routine() == RoutineId::MAIN,
            ..Variable::new(Role::Local)
        }
    }

    /// Adds the statement that gives the variable its value.
    pub fn initialize(&mut self, variable: SymbolId, declared: &'a ast::Initialized) {
        let place = self.entire_variable(variable, declared.name.span);
        let initial = self.initial(&declared.value, place.ty);
        let span = declared.name.span.to(declared.value.span);
        let statement = Statement { kind: StatementKind::Initialize(place, initial), span };
        match self.model.owner(variable) {
            RoutineId::MAIN => self.model.initialization.push(statement),
            routine => self.model.routines[routine].body.push(statement),
        }
    }

    fn initial(&mut self, written: &'a ast::Expr, ty: TypeId) -> Initial {
        match (self.model.type_kind(ty), &written.kind, list_items(written)) {
            (TypeKind::Error, ..) => Initial::Elements(Vec::new()),
            (&TypeKind::Record(record), Written::Record(fields), _) => {
                self.initial_fields(record, fields, written.span)
            }
            (TypeKind::Record(_), _, Some([])) => Initial::Fields(Vec::new()),
            (&TypeKind::Array { index, .. }, _, Some([text]))
                if self.model.is_char_array(ty)
                    && self.model.bounds(index).0 < self.model.bounds(index).1 =>
            {
                self.initial(text, ty)
            }
            (&TypeKind::Array { index, element, .. }, _, Some(items)) => {
                self.require_length(index, items.len(), written.span);
                Initial::Elements(items.iter().map(|item| self.initial(item, element)).collect())
            }
            _ => Initial::Value(self.first_value(written, ty)),
        }
    }

    fn require_length(&mut self, index: TypeId, given: usize, span: Span) {
        let (low, high) = self.model.bounds(index);
        let wanted = high.abs_diff(low) as usize + 1;
        if given != wanted {
            let (wanted, range) =
                (prose::count(wanted, "element"), self.model.describe_range(index, low, high));
            let text = format!("an array over {range} has {wanted}, but this list has {given}");
            self.error(codes::TYPE_MISMATCH, span, text);
        }
    }

    fn initial_fields(
        &mut self,
        record: RecordId,
        fields: &'a [ast::FieldValue],
        span: Span,
    ) -> Initial {
        let mut values: Vec<(SymbolId, Initial)> = Vec::new();
        let mut given = FxHashSet::default();
        for ast::FieldValue { field: name, value } in fields {
            let Some((field, _)) = self.select_field(record, name, span) else { continue };
            if !given.insert(field) {
                let text = format!("the field `{}` is given twice", self.model.spelling(field));
                self.error(codes::DUPLICATE, name.span, text);
            }
            values.push((field, self.initial(value, self.model.symbols[field].ty)));
        }
        Initial::Fields(values)
    }

    /// A value that is known before the run: a constant, an address, or a list of such values.
    pub fn first_value(&mut self, written: &'a ast::Expr, ty: TypeId) -> Expr {
        let span = written.span;
        if let (&TypeKind::Dynamic(element), Some(items)) =
            (self.model.type_kind(ty), list_items(written))
        {
            let elements = items.iter().map(|item| self.first_value(item, element)).collect();
            return Expr { kind: ExprKind::Array(elements), ty, span };
        }

        let value = self.needing_constant(true, |checker| checker.expression_for(written, ty));
        let is_known = matches!(
            value.kind,
            ExprKind::AddressOf(_)
                | ExprKind::Routine(_)
                | ExprKind::Array(_)
                | ExprKind::Library(LibraryCall { routine: Builtin::Default, .. })
        );
        if !is_known && self.require_constant(&value).is_none() {
            return Expr::error(span);
        }

        let value = self.fit(value, ty, |_| "this value's place".to_owned());
        self.record_value(written, &value);
        let (low, high) = self.model.exact_bounds(ty);
        if self.model.is_ordinal(ty)
            && self.model.compatible(ty, value.ty)
            && self.syntax.settings.at(span).range_checks
            && self.exact(&value).is_some_and(|value| value < low || high < value)
        {
            let text = format!(
                "`{}` is outside the range of {}",
                self.text(span),
                self.model.describe_fully(ty)
            );
            self.error(codes::BAD_CONSTANT, span, text);
        }
        value
    }
}

/// The items of `(a, b)`, or of `(a)`.
fn list_items(written: &ast::Expr) -> Option<&[ast::Expr]> {
    match &written.kind {
        Written::List(items) => Some(items),
        Written::Parenthesized(only) => Some(std::slice::from_ref(only)),
        _ => None,
    }
}
