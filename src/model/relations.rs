//! When two types go together: ISO 6.4.5, 6.4.6, 6.6.3.6 and 6.6.3.8, and P4's `comptypes`.

use rustc_hash::FxHashSet;

use super::{Model, Signature, Symbol, SymbolKind, TypeId, TypeKind};

/// Types that differ in name are compared to this depth, which ends a cycle of pointers.
const MAX_COMPARISON_DEPTH: u8 = 16;

impl Model {
    /// Whether the types count as one, as a `var` parameter requires.
    pub fn same(&self, a: TypeId, b: TypeId) -> bool {
        a == b
            || self.is_unknown(a)
            || self.is_unknown(b)
            || self.alike(a, b, MAX_COMPARISON_DEPTH)
            || (self.dialect.types_by_structure && self.same_structure(a, b))
    }

    /// Whether an error has left a type, or what it points to, unknown.
    fn is_unknown(&self, ty: TypeId) -> bool {
        matches!(self.type_kind(ty), TypeKind::Error | TypeKind::Pointer(TypeId::ERROR))
    }

    /// Whether two types count as one although each was written out.
    fn alike(&self, a: TypeId, b: TypeId, depth: u8) -> bool {
        let inner = |a, b| {
            a == b
                || self.is_unknown(a)
                || self.is_unknown(b)
                || depth > 0 && self.alike(a, b, depth - 1)
        };
        let is_special = |ty| matches!(ty, TypeId::QWORD | TypeId::TEXT | TypeId::UNTYPED_FILE);

        match (self.type_kind(a), self.type_kind(b)) {
            (TypeKind::ShortString(a), TypeKind::ShortString(b)) => a == b,
            (&TypeKind::Dynamic(a), &TypeKind::Dynamic(b)) => inner(a, b),
            (TypeKind::Routine(a), TypeKind::Routine(b)) => self.congruent(a, b),
            _ if !self.dialect.alike_types_mix || is_special(a) || is_special(b) => false,
            (
                &TypeKind::Array { index, element, .. },
                &TypeKind::Array { index: i, element: e, .. },
            ) => self.range(index) == self.range(i) && inner(element, e),
            // A heading starts a new comparison, which a cycle of pointers would repeat for ever.
            (&TypeKind::Pointer(a), &TypeKind::Pointer(b)) if self.holds_routines(a) => a == b,
            (&TypeKind::Pointer(a), &TypeKind::Pointer(b))
            | (&TypeKind::Set { base: Some(a), .. }, &TypeKind::Set { base: Some(b), .. })
            | (&TypeKind::File { component: a, .. }, &TypeKind::File { component: b, .. }) => {
                inner(a, b)
            }
            _ => {
                self.is_ordinal(a) && self.host(a) == self.host(b) && self.range(a) == self.range(b)
            }
        }
    }

    fn holds_routines(&self, ty: TypeId) -> bool {
        std::iter::successors(Some(ty), |&ty| self.element(ty).or(self.file_component(ty)))
            .any(|ty| self.procedural(ty).is_some())
    }

    /// Whether a variable can be passed for a `var` parameter that is no conformant array.
    pub fn can_refer(&self, formal: TypeId, actual: TypeId) -> bool {
        let is_near = match (self.type_kind(formal), self.type_kind(actual)) {
            (TypeKind::ShortString(_), TypeKind::ShortString(_)) => true,
            _ if self.is_ordinal(formal) && self.host(formal) == self.host(actual) => {
                self.size_of(formal) == self.size_of(actual) && self.includes(formal, actual)
            }
            _ => false,
        };
        formal == TypeId::UNTYPED
            || self.same(formal, actual)
            || self.dialect.alike_types_mix && is_near
    }

    /// Whether an ordinal type has every value of another.
    pub fn includes(&self, outer: TypeId, inner: TypeId) -> bool {
        let ((low, high), (least, most)) = (self.exact_bounds(outer), self.exact_bounds(inner));
        low <= least && most <= high
    }

    /// ISO 6.4.5.
    pub fn compatible(&self, a: TypeId, b: TypeId) -> bool {
        match (self.type_kind(a), self.type_kind(b)) {
            (TypeKind::Nil, TypeKind::Pointer(_) | TypeKind::Routine(_) | TypeKind::Dynamic(_))
            | (TypeKind::Pointer(_) | TypeKind::Routine(_) | TypeKind::Dynamic(_), TypeKind::Nil)
            | (TypeKind::Pointer(TypeId::UNTYPED), TypeKind::Pointer(_))
            | (TypeKind::Pointer(_), TypeKind::Pointer(TypeId::UNTYPED)) => true,
            (
                TypeKind::Set { packed, base },
                TypeKind::Set { packed: other_packed, base: other_base },
            ) => {
                let packing_agrees = packed.zip(*other_packed).is_none_or(|(a, b)| a == b);
                (packing_agrees || self.dialect.types_by_structure || self.dialect.alike_types_mix)
                    && base.zip(*other_base).is_none_or(|(a, b)| self.compatible(a, b))
            }
            _ => {
                self.same(self.host(a), self.host(b))
                    || self.string_length(a).is_some_and(|n| self.string_length(b) == Some(n))
            }
        }
    }

    /// ISO 6.4.6, without the checks of range that wait until run time.
    pub fn assignable(&self, target: TypeId, value: TypeId) -> bool {
        let takes_text = match self.type_kind(target) {
            TypeKind::Array { element: TypeId::CHAR, .. } => {
                self.dialect.short_strings && !self.is_char_array(value)
            }
            TypeKind::Untyped => return false,
            _ => self.is_string(target),
        };
        (self.is_real(target) && self.is_numeric(value))
            || (takes_text && self.is_text(value))
            || (self.compatible(target, value)
                && (!self.has_file(target) || self.dialect.copyable_files))
    }

    /// P4's `comptypes`. A pair that is met again is assumed to match, which ends recursion.
    pub fn same_structure(&self, a: TypeId, b: TypeId) -> bool {
        let mut assumed = FxHashSet::default();
        let mut pairs = vec![(a, b)];
        while let Some((a, b)) = pairs.pop() {
            let (a, b) = (self.host(a), self.host(b));
            if a != b && assumed.insert((a, b)) && !self.match_outermost(a, b, &mut pairs) {
                return false;
            }
        }
        true
    }

    /// Compares the outermost level of two types, and lists the inner pairs that must match too.
    fn match_outermost(&self, a: TypeId, b: TypeId, inner: &mut Vec<(TypeId, TypeId)>) -> bool {
        match (self.type_kind(a), self.type_kind(b)) {
            (&TypeKind::Pointer(a), &TypeKind::Pointer(b)) => inner.push((a, b)),
            (&TypeKind::Set { base: Some(a), .. }, &TypeKind::Set { base: Some(b), .. }) => {
                inner.push((a, b));
                return self.set_words(a) == self.set_words(b);
            }
            (&TypeKind::File { component: x, .. }, &TypeKind::File { component: y, .. }) => {
                inner.push((x, y));
                return a != TypeId::TEXT && b != TypeId::TEXT;
            }
            (
                &TypeKind::Array { index, element, .. },
                &TypeKind::Array { index: other_index, element: other_element, .. },
            ) => {
                inner.extend([(index, other_index), (element, other_element)]);
                return self.range(index) == self.range(other_index);
            }
            (&TypeKind::Record(a), &TypeKind::Record(b)) => {
                let (a, b) = (&self.records[a].fields, &self.records[b].fields);
                let pairs = a.fixed.iter().zip(&b.fixed);
                inner.extend(pairs.map(|(&a, &b)| (self.symbols[a].ty, self.symbols[b].ty)));
                return a.fixed.len() == b.fixed.len() && a.part.is_none() && b.part.is_none();
            }
            _ => return false,
        }
        true
    }

    /// ISO 6.6.3.8: whether an array may be passed for a conformant parameter.
    pub fn conforms(&self, mut formal: TypeId, mut actual: TypeId) -> bool {
        if let &TypeKind::Conformant { is_open: true, element, .. } = self.type_kind(formal) {
            // Ratpas's `integer` lacks one value of `longint`, and is stored as that is.
            let is_narrower = |given| (element, given) == (TypeId::LONGINT, TypeId::INTEGER);
            let given = self.element(actual).filter(|_| !self.is_string(actual));
            return actual == TypeId::ERROR
                || given.is_some_and(|given| self.same(element, given) || is_narrower(given));
        }
        while let &TypeKind::Conformant { packed, index, element, .. } = self.type_kind(formal) {
            let Some((actual_index, actual_element)) = self.array_parts(actual) else {
                return actual == TypeId::ERROR;
            };
            if packed != self.is_packed(actual) || !self.compatible(index, actual_index) {
                return false;
            }
            (formal, actual) = (element, actual_element);
        }
        self.same(formal, actual)
    }

    /// ISO 6.6.3.6: whether one routine may be passed where the other is expected.
    pub fn congruent(&self, a: &Signature, b: &Signature) -> bool {
        let lengths =
            |signature: &Signature| signature.groups.iter().map(Vec::len).collect::<Vec<_>>();
        let groups_match = self.dialect.alike_types_mix || lengths(a) == lengths(b);
        let results_match = match (a.result, b.result) {
            (Some(a), Some(b)) => self.same(a, b),
            (a, b) => a == b,
        };
        (results_match && groups_match && self.same_parameters(a, b))
            || a.is_damaged
            || b.is_damaged
    }

    fn same_parameters(&self, a: &Signature, b: &Signature) -> bool {
        let mut pairs = a.parameters().zip(b.parameters());
        a.parameters().count() == b.parameters().count()
            && pairs.all(|(a, b)| self.parameters_match(&self.symbols[a], &self.symbols[b]))
    }

    fn parameters_match(&self, a: &Symbol, b: &Symbol) -> bool {
        match (&a.kind, &b.kind) {
            (SymbolKind::Variable(x), SymbolKind::Variable(y)) => {
                (x.role, x.is_constant) == (y.role, y.is_constant) && self.schemas_match(a.ty, b.ty)
            }
            (SymbolKind::Formal { signature: a, .. }, SymbolKind::Formal { signature: b, .. }) => {
                self.congruent(a, b)
            }
            _ => false,
        }
    }

    fn schemas_match(&self, a: TypeId, b: TypeId) -> bool {
        match (self.type_kind(a), self.type_kind(b)) {
            (
                &TypeKind::Conformant { packed, index, element, .. },
                &TypeKind::Conformant { packed: p, index: i, element: e, .. },
            ) => packed == p && self.same(index, i) && self.schemas_match(element, e),
            _ => self.same(a, b),
        }
    }
}
