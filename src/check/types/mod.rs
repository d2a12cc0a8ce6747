//! Works out the type that a piece of source denotes.
//! Begin with `type_of`. `conversions` then makes a value fit a type, or `mismatch` says why not.

mod conversions;
mod enumerations;
pub mod library;
pub mod making;
mod mismatch;
mod records;

use rustc_hash::FxHashMap;

use crate::check::{Checker, Declaring};
use crate::diagnostic::{Diagnostic, codes};
use crate::limits::SET_VALUES;
use crate::model::{ScopeId, ScopeKind, SymbolKind, TypeFlags, TypeId, TypeKind, Value};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::{self, Ident, TypeExpr, TypeExprKind};

pub const ORDINAL_TYPES: &str =
    "the ordinal types are integer, char, boolean, enumerations and their subranges";

#[derive(Default)]
pub struct PendingTypes<'a> {
    /// Pointers, and dynamic arrays inside their own elements, that wait until the types around them are complete.
    pointers: Vec<(TypeId, &'a TypeExpr, ScopeId, Declaring<'a>)>,
    /// Exports that name a field, by where the field is declared.
    exported_fields: FxHashMap<Span, Vec<(Ident, ScopeId)>>,
    /// A record that is written out here is packed too.
    is_in_packed_record: bool,
}

impl PendingTypes<'_> {
    /// Notes that a module's export list names a field that has no symbol yet.
    pub fn export_field(&mut self, field: Span, export: Ident, module: ScopeId) {
        self.exported_fields.entry(field).or_default().push((export, module));
    }
}

impl<'a> Checker<'a> {
    pub fn type_of(&mut self, ty: &'a TypeExpr) -> TypeId {
        let span = Some(ty.span);
        match &ty.kind {
            TypeExprKind::Named(path) => self.named_type(path),
            TypeExprKind::Enumeration(names) | TypeExprKind::Numbered { names, .. } => {
                if self.model.binding(&names[0]).is_none() {
                    self.declare_enumeration(ty);
                }
                self.model.symbols[self.declared_symbol(&names[0])].ty
            }
            TypeExprKind::Subrange(low, high) => {
                self.subrange(low, high, ty.span).unwrap_or(TypeId::ERROR)
            }
            TypeExprKind::Pointer(target) => self.pointer(target, ty.span),
            TypeExprKind::Array { packed, indices, element } => {
                let indices: Vec<TypeId> = indices
                    .iter()
                    .map(|index| self.ordinal_type(index, "an array's index"))
                    .collect();
                let element = self.type_of(element);
                indices.into_iter().rev().fold(element, |element, index| {
                    if index == TypeId::ERROR || element == TypeId::ERROR {
                        return TypeId::ERROR;
                    }
                    self.new_type(TypeKind::Array { packed: *packed, index, element }, span)
                })
            }
            TypeExprKind::Record { packed, fields } => self.record(*packed, fields, ty.span),
            TypeExprKind::Set { packed, base } => self.set(*packed, base, ty.span),
            TypeExprKind::File { packed, component: written } => {
                let component = self.type_of(written);
                if self.model.has_file(component) {
                    self.error(codes::BAD_TYPE, written.span, "a file cannot contain files");
                    return TypeId::ERROR;
                }
                if self.model.layout(component).flags.intersects(TypeFlags::REF_COUNTED) {
                    let text =
                        "a file cannot hold strings with no length limit, or arrays that grow";
                    let diagnostic = Diagnostic::new(codes::BAD_TYPE, written.span, text);
                    self.report(diagnostic.help("give each string a capacity, as in `string[40]`"));
                    return TypeId::ERROR;
                }
                self.new_type(TypeKind::File { packed: *packed, component }, span)
            }
            TypeExprKind::ShortString(capacity) => {
                self.short_string(capacity, ty.span).unwrap_or(TypeId::ERROR)
            }
            TypeExprKind::Dynamic(element) => self.dynamic_array(element, ty.span),
            TypeExprKind::Routine(heading) => {
                let signature = self.signature(self.routine(), heading);
                self.new_type(TypeKind::Routine(Box::new(signature)), span)
            }
            TypeExprKind::Distinct(other) => self.type_of(other),
            TypeExprKind::UntypedFile => TypeId::UNTYPED_FILE,
            TypeExprKind::Untyped => TypeId::UNTYPED,
            // The grammar has a conformant array only as a parameter, which `parameters` handles.
            TypeExprKind::Conformant { .. } => TypeId::ERROR,
            TypeExprKind::Damaged => {
                self.lose_names_in(ty.span);
                TypeId::ERROR
            }
        }
    }

    pub fn named_type(&mut self, path: &ast::Path) -> TypeId {
        let Some(symbol) = self.resolve_type_name(path) else { return TypeId::ERROR };
        if let SymbolKind::Type = self.model.symbols[symbol].kind {
            return self.type_of_symbol(symbol, path.span());
        }
        self.wrong_kind(symbol, path.span(), "a type");
        TypeId::ERROR
    }

    fn ordinal_type(&mut self, written: &'a TypeExpr, role: &str) -> TypeId {
        if let TypeExprKind::Named(path) = &written.kind
            && let Some((found, _)) = self.search(path.name.name)
            && let SymbolKind::Constant(Value::Ordinal(1..)) = self.model.symbols[found.symbol].kind
            && self.model.is_integer(self.model.symbols[found.symbol].ty)
        {
            self.resolve(&path.name);
            let name = self.text(written.span);
            let text = format!("`{name}` is a constant, but {role} needs a range of values");
            let diagnostic = Diagnostic::new(codes::WRONG_KIND, written.span, text);
            self.report(diagnostic.replace("give both bounds", written.span, format!("1..{name}")));
            return TypeId::ERROR;
        }
        let ty = self.type_of(written);
        self.require_ordinal_type(ty, written.span, role)
    }

    pub fn require_ordinal_type(&mut self, ty: TypeId, span: Span, role: &str) -> TypeId {
        if ty == TypeId::ERROR || self.model.is_ordinal(ty) {
            return ty;
        }
        let text = format!("{role} needs an ordinal type, not {}", self.model.describe(ty));
        self.report(Diagnostic::new(codes::BAD_TYPE, span, text).note(ORDINAL_TYPES));
        TypeId::ERROR
    }

    fn subrange(
        &mut self,
        first: &'a ast::Expr,
        last: &'a ast::Expr,
        span: Span,
    ) -> Option<TypeId> {
        let low = self.ordinal_constant(first, codes::BAD_TYPE, "the bound of a subrange");
        let (low, low_type) = low?;
        let (high, high_type) =
            self.ordinal_constant(last, codes::BAD_TYPE, "the bound of a subrange")?;
        if high_type == TypeId::QWORD && high < 0 {
            return Some(TypeId::QWORD);
        }

        let (host, high_type) = (self.model.host(low_type), self.model.host(high_type));
        let text = if host != high_type {
            let (first, last) = (self.model.describe(host), self.model.describe(high_type));
            format!("the bounds of a subrange must have one type, not {first} and {last}")
        } else if low > high {
            let range = self.model.describe_range(host, low, high);
            format!("the subrange {range} is empty: its first bound must not be after its second")
        } else {
            return Some(self.new_type(TypeKind::Subrange { host, low, high }, Some(span)));
        };
        self.error(codes::BAD_TYPE, span, text);
        None
    }

    fn set(&mut self, packed: bool, written: &'a TypeExpr, span: Span) -> TypeId {
        let base = self.ordinal_type(written, "a set's base");
        let Some(range) = self.model.range(base) else { return TypeId::ERROR };
        let values = i128::from(*range.end()) - i128::from(*range.start()) + 1;
        if values > SET_VALUES.into() {
            let base = self.model.describe(base);
            let text = format!("a set can range over {SET_VALUES} values, but {base} has {values}");
            let diagnostic = Diagnostic::new(codes::TOO_LARGE, written.span, text);
            self.report(diagnostic.help("use a subrange, as in `set of 0..255`"));
            return TypeId::ERROR;
        }
        self.new_type(TypeKind::Set { packed: Some(packed), base: Some(base) }, Some(span))
    }

    fn pointer(&mut self, target: &'a TypeExpr, span: Span) -> TypeId {
        let pointer = self.new_type(TypeKind::Pointer(TypeId::ERROR), Some(span));
        // P4 takes the name's meaning so far, if it has one.
        let binds_at_once = self.dialect.pointers_bind_at_once
            && matches!(&target.kind, TypeExprKind::Named(path) if self.search(path.name.name).is_some());
        if binds_at_once {
            self.model.types[pointer].kind = TypeKind::Pointer(self.type_of(target));
        } else {
            self.types.pointers.push((pointer, target, self.scope, self.declaring));
        }
        pointer
    }

    pub fn resolve_pointers(&mut self) {
        while !self.types.pointers.is_empty() {
            for (pointer, target, scope, declaring) in std::mem::take(&mut self.types.pointers) {
                self.declaring = declaring;
                let target = self.within(scope, |checker| checker.type_of(target));
                if let TypeKind::Pointer(inner) | TypeKind::Dynamic(inner) =
                    &mut self.model.types[pointer].kind
                {
                    *inner = target;
                }
            }
        }
    }

    fn short_string(&mut self, written: &'a ast::Expr, span: Span) -> Option<TypeId> {
        let (capacity, ty) =
            self.ordinal_constant(written, codes::BAD_TYPE, "the capacity of a string")?;
        let Ok(capacity @ 1..) = u8::try_from(if self.model.is_integer(ty) { capacity } else { 0 })
        else {
            let text = "the capacity of a string is a number from 1 to 255";
            let diagnostic = Diagnostic::new(codes::BAD_TYPE, written.span, text);
            self.report(diagnostic.help("an `ansistring` has no limit"));
            return None;
        };
        Some(self.new_type(TypeKind::ShortString(capacity), Some(span)))
    }

    fn dynamic_array(&mut self, written: &'a TypeExpr, span: Span) -> TypeId {
        let is_in_record = self.model.scopes[self.scope].kind == ScopeKind::Record;
        if is_in_record && self.declaring.names.iter().any(|own| ends_in_name(written, own.name)) {
            let array = self.new_type(TypeKind::Dynamic(TypeId::ERROR), Some(span));
            self.types.pointers.push((array, written, self.scope, self.declaring));
            return array;
        }
        match self.type_of(written) {
            TypeId::ERROR => TypeId::ERROR,
            element if self.model.has_file(element) => {
                self.report(self.left_out(span, "files in arrays that grow"));
                TypeId::ERROR
            }
            element => self.new_type(TypeKind::Dynamic(element), Some(span)),
        }
    }
}

/// Whether a type is this name, or arrays that grow of it. Free Pascal lets a record hold itself
/// only through such an array that is written out in the record.
pub fn ends_in_name(ty: &TypeExpr, name: Name) -> bool {
    match &ty.kind {
        TypeExprKind::Named(path) => path.qualifiers.is_empty() && path.name.name == name,
        TypeExprKind::Dynamic(element) => ends_in_name(element, name),
        _ => false,
    }
}
