//! Works out the type that a piece of source denotes.

mod mismatch;
mod records;

use rustc_hash::FxHashMap;

use crate::check::{Checker, Declaring};
use crate::diagnostic::{Diagnostic, codes};
use crate::limits::{SET_VALUES, VARIABLE_CELLS};
use crate::model::{ScopeId, Shape, Symbol, SymbolKind, Type, TypeId, Value};
use crate::source::Span;
use crate::syntax::ast::{self, Ident, TypeExpr, TypeKind};

pub const ORDINAL_TYPES: &str =
    "the ordinal types are integer, char, boolean, enumerations and their subranges";

#[derive(Default)]
pub struct PendingTypes<'a> {
    /// Pointers whose targets wait until the types around them are complete.
    pointers: Vec<(TypeId, &'a TypeExpr, ScopeId, Declaring<'a>)>,
    strings: FxHashMap<usize, TypeId>,
    set_values: FxHashMap<(Option<bool>, TypeId), TypeId>,
    /// Export marks that name a field, by where the field is declared.
    exported_fields: FxHashMap<Span, Vec<(Ident, ScopeId)>>,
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
            TypeKind::Named(path) => self.named_type(path),
            TypeKind::Enumeration(names) => {
                if self.model.binding(&names[0]).is_none() {
                    self.declare_enumeration(ty);
                }
                self.model.symbols[self.declared_symbol(&names[0])].ty
            }
            TypeKind::Subrange(low, high) => {
                self.subrange(low, high, ty.span).unwrap_or(TypeId::ERROR)
            }
            TypeKind::Pointer(target) => self.pointer(target, ty.span),
            TypeKind::Array { packed, indices, element } => {
                let indices: Vec<TypeId> = indices
                    .iter()
                    .map(|index| self.ordinal_type(index, "an array's index"))
                    .collect();
                let element = self.type_of(element);
                indices.into_iter().rev().fold(element, |element, index| {
                    if index == TypeId::ERROR || element == TypeId::ERROR {
                        return TypeId::ERROR;
                    }
                    self.new_type(Shape::Array { packed: *packed, index, element }, span)
                })
            }
            TypeKind::Record { packed, fields } => self.record(*packed, fields, ty.span),
            TypeKind::Set { packed, base } => self.set(*packed, base, ty.span),
            TypeKind::File { packed, component: written } => {
                let component = self.type_of(written);
                if self.model.types[component].has_file {
                    self.error(codes::BAD_TYPE, written.span, "a file cannot contain files");
                    return TypeId::ERROR;
                }
                self.new_type(Shape::File { packed: *packed, component }, span)
            }
            // The grammar has a conformant array only as a parameter, which `headings` handles.
            TypeKind::Conformant { .. } => TypeId::ERROR,
            _ => {
                self.lose_names_in(ty.span);
                TypeId::ERROR
            }
        }
    }

    pub fn named_type(&mut self, path: &ast::Path) -> TypeId {
        let Some(symbol) = self.resolve_whole(path.dotted_names()) else { return TypeId::ERROR };
        if let Symbol { kind: SymbolKind::Type, ty, .. } = self.model.symbols[symbol] {
            return ty;
        }
        self.wrong_kind(symbol, path.span(), "a type");
        TypeId::ERROR
    }

    fn ordinal_type(&mut self, written: &'a TypeExpr, role: &str) -> TypeId {
        if let TypeKind::Named(path) = &written.kind
            && let Some((found, _)) = self.search(path.name.name)
            && let SymbolKind::Constant(Value::Ordinal(1..)) = self.model.symbols[found.symbol].kind
            && self.model.symbols[found.symbol].ty == TypeId::INTEGER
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

    /// If the type is an enumeration, declares its constants in the block or module around it.
    pub fn declare_enumeration(&mut self, written: &TypeExpr) {
        let TypeKind::Enumeration(names) = &written.kind else { return };
        let ty = self.new_type(Shape::Enumeration(Vec::new()), Some(written.span));
        let constants = self.within(self.declaring_scope(), |checker| {
            let declare = |(name, value)| {
                checker.declare(name, SymbolKind::Constant(Value::Ordinal(value)), ty)
            };
            names.iter().zip(0..).map(declare).collect()
        });
        self.model.types[ty].shape = Shape::Enumeration(constants);
    }

    fn subrange(&mut self, first: &ast::Expr, last: &ast::Expr, span: Span) -> Option<TypeId> {
        let low = self.ordinal_constant(first, codes::BAD_TYPE, "the bound of a subrange");
        let (low, host) = low?;
        let (high, high_type) =
            self.ordinal_constant(last, codes::BAD_TYPE, "the bound of a subrange")?;
        let text = if host != high_type {
            let (first, last) = (self.model.describe(host), self.model.describe(high_type));
            format!("the bounds of a subrange must have one type, not {first} and {last}")
        } else if low > high {
            let range = self.model.describe_range(host, low, high);
            format!("the subrange {range} is empty: its first bound must not be after its second")
        } else {
            return Some(self.new_type(Shape::Subrange { host, low, high }, Some(span)));
        };
        self.error(codes::BAD_TYPE, span, text);
        None
    }

    fn set(&mut self, packed: bool, written: &'a TypeExpr, span: Span) -> TypeId {
        let base = self.ordinal_type(written, "a set's base");
        let Some(range) = self.model.range(base) else { return TypeId::ERROR };
        let values = range.end() - range.start() + 1;
        if values > SET_VALUES {
            let base = self.model.describe(base);
            let text = format!("a set can range over {SET_VALUES} values, but {base} has {values}");
            let diagnostic = Diagnostic::new(codes::TOO_LARGE, written.span, text);
            self.report(diagnostic.help("use a subrange, as in `set of 0..255`"));
            return TypeId::ERROR;
        }
        self.new_type(Shape::Set { packed: Some(packed), base: Some(base) }, Some(span))
    }

    fn pointer(&mut self, target: &'a TypeExpr, span: Span) -> TypeId {
        let pointer = self.new_type(Shape::Pointer(TypeId::ERROR), Some(span));
        // P4 takes the name's meaning so far, if it has one.
        let binds_at_once = self.dialect.pointers_bind_at_once
            && matches!(&target.kind, TypeKind::Named(path) if self.search(path.name.name).is_some());
        if binds_at_once {
            self.model.types[pointer].shape = Shape::Pointer(self.type_of(target));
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
                self.model.types[pointer].shape = Shape::Pointer(target);
            }
        }
    }

    pub fn string_type(&mut self, length: usize) -> TypeId {
        if let Some(&known) = self.types.strings.get(&length) {
            return known;
        }
        let index = Shape::Subrange { host: TypeId::INTEGER, low: 1, high: length as i64 };
        let index = self.new_type(index, None);
        let ty = self.new_type(Shape::Array { packed: true, index, element: TypeId::CHAR }, None);
        self.types.strings.insert(length, ty);
        ty
    }

    /// The type of a set that an expression makes (ISO's canonical set type).
    pub fn set_value_type(&mut self, packed: Option<bool>, base: Option<TypeId>) -> TypeId {
        let Some(base) = base.map(|base| self.model.host(base)) else { return TypeId::EMPTY_SET };
        if let Some(&known) = self.types.set_values.get(&(packed, base)) {
            return known;
        }
        let ty = self.new_type(Shape::Set { packed, base: Some(base) }, None);
        self.types.set_values.insert((packed, base), ty);
        ty
    }

    /// Adds a type other than a record, and works out its size.
    pub fn new_type(&mut self, shape: Shape, span: Option<Span>) -> TypeId {
        let model = &self.model;
        let (cells, inner) = match shape {
            Shape::Array { index, element, .. } => {
                let (low, high) = model.bounds(index);
                ((high - low + 1) as u64 * u64::from(model.cells(element)), Some(element))
            }
            Shape::Conformant { element, .. } => (1, Some(element)),
            // One cell for the file's state, then the buffer variable.
            Shape::File { component, .. } => (1 + u64::from(model.cells(component)), None),
            Shape::Set { base: Some(base), .. } => {
                (1 + u64::from(model.set_window(base).words), None)
            }
            _ => (1, None),
        };
        let inner = inner.map(|inner| &model.types[inner]);
        let has_file = matches!(shape, Shape::File { .. }) || inner.is_some_and(|ty| ty.has_file);
        let has_variants = inner.is_some_and(|ty| ty.has_variants);
        let is_empty = inner.is_some_and(|ty| ty.is_empty);
        let Some(cells) = self.limit_size(cells, span) else { return TypeId::ERROR };
        let layout = self.model.lay_out(&shape);
        self.model.types.push(Type {
            shape,
            layout,
            name: None,
            span,
            cells,
            has_file,
            has_variants,
            is_empty,
        })
    }

    pub fn limit_size(&mut self, cells: u64, span: Option<Span>) -> Option<u32> {
        if cells > VARIABLE_CELLS {
            let text = format!(
                "this type holds {cells} values, and the limit for a variable is {VARIABLE_CELLS}"
            );
            let diagnostic = Diagnostic::new(codes::TOO_LARGE, span.unwrap_or_default(), text);
            self.report(diagnostic.help("give the arrays smaller bounds, such as `1..1000`"));
            return None;
        }
        Some(cells as u32)
    }
}
