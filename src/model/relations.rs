//! When two types go together: ISO 6.4.5, 6.4.6, 6.6.3.6 and 6.6.3.8, and P4's `comptypes`.

use rustc_hash::FxHashSet;

use super::{Model, Shape, Signature, Symbol, SymbolId, SymbolKind, TypeId};

impl Model {
    /// Whether the types count as one, as a `var` parameter requires.
    pub fn same(&self, a: TypeId, b: TypeId) -> bool {
        a == b
            || self.is_unknown(a)
            || self.is_unknown(b)
            || (self.dialect.types_by_structure && self.same_structure(a, b))
    }

    /// Whether an error has left a type, or what it points to, unknown.
    fn is_unknown(&self, ty: TypeId) -> bool {
        matches!(self.shape(ty), Shape::Error | Shape::Pointer(TypeId::ERROR))
    }

    /// ISO 6.4.5.
    pub fn compatible(&self, a: TypeId, b: TypeId) -> bool {
        match (self.shape(a), self.shape(b)) {
            (Shape::Nil, Shape::Pointer(_)) | (Shape::Pointer(_), Shape::Nil) => true,
            (
                Shape::Set { packed, base },
                Shape::Set { packed: other_packed, base: other_base },
            ) => {
                let packing_agrees = packed.zip(*other_packed).is_none_or(|(a, b)| a == b);
                (packing_agrees || self.dialect.types_by_structure)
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
        (target == TypeId::REAL && self.host(value) == TypeId::INTEGER)
            || (self.compatible(target, value) && !self.types[target].has_file)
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
        match (self.shape(a), self.shape(b)) {
            (&Shape::Pointer(a), &Shape::Pointer(b)) => inner.push((a, b)),
            (&Shape::Set { base: Some(a), .. }, &Shape::Set { base: Some(b), .. }) => {
                inner.push((a, b));
                return self.set_window(a) == self.set_window(b);
            }
            (&Shape::File { component: x, .. }, &Shape::File { component: y, .. }) => {
                inner.push((x, y));
                return a != TypeId::TEXT && b != TypeId::TEXT;
            }
            (
                &Shape::Array { index, element, .. },
                &Shape::Array { index: other_index, element: other_element, .. },
            ) => {
                inner.extend([(index, other_index), (element, other_element)]);
                return self.range(index) == self.range(other_index);
            }
            (&Shape::Record(a), &Shape::Record(b)) => {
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
        while let &Shape::Conformant { packed, index, element, .. } = self.shape(formal) {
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
        let groups_match = |(a, b): (&Vec<SymbolId>, &Vec<SymbolId>)| {
            a.len() == b.len() && self.parameters_match(&self.symbols[a[0]], &self.symbols[b[0]])
        };
        let results_match = match (a.result, b.result) {
            (Some(a), Some(b)) => self.same(a, b),
            (a, b) => a == b,
        };
        (results_match
            && a.groups.len() == b.groups.len()
            && a.groups.iter().zip(&b.groups).all(groups_match))
            || a.is_damaged
            || b.is_damaged
    }

    fn parameters_match(&self, a: &Symbol, b: &Symbol) -> bool {
        match (&a.kind, &b.kind) {
            (SymbolKind::Variable(x), SymbolKind::Variable(y)) => {
                x.role == y.role && self.schemas_match(a.ty, b.ty)
            }
            (SymbolKind::Formal { signature: a, .. }, SymbolKind::Formal { signature: b, .. }) => {
                self.congruent(a, b)
            }
            _ => false,
        }
    }

    fn schemas_match(&self, a: TypeId, b: TypeId) -> bool {
        match (self.shape(a), self.shape(b)) {
            (
                &Shape::Conformant { packed, index, element, .. },
                &Shape::Conformant { packed: p, index: i, element: e, .. },
            ) => packed == p && self.same(index, i) && self.schemas_match(element, e),
            _ => self.same(a, b),
        }
    }
}
