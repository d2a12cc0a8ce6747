//! Compiles set expressions. Testing or changing one member needs no whole set to be built.

use super::Compiler;
use super::places::Purpose;
use crate::bytecode::Instruction::{
    Address, Duplicate, Exclude, InRange, InSet, Include, Push, Store,
};
use crate::bytecode::{self, Destination, Relation, RuntimeCall, Subject};
use crate::limits::SET_VALUES;
use crate::model::typed::{Expr, ExprKind, Operator, Place, Projection, ProjectionKind, Root};
use crate::model::{SetWords, TypeId};
use crate::source::Span;

type Members = [(Expr, Option<Expr>)];

impl Compiler<'_> {
    /// Pushes a set on the machine's stack of sets.
    pub(super) fn set(&mut self, expr: &Expr) {
        if let Some(words) = self.stored_set(expr) {
            return self.emit(RuntimeCall::LoadSet(words));
        }
        match &expr.kind {
            ExprKind::Set(members) => {
                self.at(expr.span, Subject::Plain);
                self.emit(RuntimeCall::EmptySet);
                for (first, last) in members {
                    self.expression(first);
                    last.iter().for_each(|last| self.expression(last));
                    self.at(expr.span, Subject::Plain);
                    self.emit(if last.is_some() {
                        RuntimeCall::AddMembers
                    } else {
                        RuntimeCall::AddMember
                    });
                }
            }
            ExprKind::Chain(first, links) => {
                self.set(first);
                for link in links {
                    self.set(&link.operand);
                    self.at(link.span, Subject::Plain);
                    self.emit(match link.operator {
                        Operator::Add => RuntimeCall::Union,
                        Operator::Multiply => RuntimeCall::Intersection,
                        Operator::Subtract => RuntimeCall::SetMinus,
                        _ => RuntimeCall::SymmetricDifference,
                    });
                }
            }
            ExprKind::Cast(operand) => self.set(operand),
            _ => unreachable!("no other expression is a set"),
        }
    }

    /// Pushes the address of a set variable or of a constant set, if the expression is one.
    fn stored_set(&mut self, expr: &Expr) -> Option<SetWords> {
        let words = match &expr.kind {
            ExprKind::Variable(place) => {
                self.address(place, Purpose::READ);
                self.words(place.ty)
            }
            ExprKind::Set(members) => {
                let (words, stored) = constant_set(members)?;
                let slot = self.bytecode.constants.add(bytemuck::cast_slice(&stored));
                self.emit(Address(slot));
                words
            }
            ExprKind::Call(_) | ExprKind::Library(_) => {
                self.structure(expr, Purpose::READ);
                self.words(expr.ty)
            }
            _ => return None,
        };
        self.at(expr.span, Subject::Value(expr.ty));
        Some(words)
    }

    pub(super) fn words(&self, set: TypeId) -> SetWords {
        self.model.set_words(self.base(set))
    }

    fn members(&self, set: TypeId) -> bytecode::Members {
        let (low, high) = self.model.bounds(self.base(set));
        bytecode::Members(low as i32, high as i32)
    }

    fn base(&self, set: TypeId) -> TypeId {
        self.model.set_base(set).expect("a variable's set type has a base")
    }

    /// Stores the top set at the address on top of the stack.
    pub(super) fn store_set(&mut self, ty: TypeId, value: Span, destination: Destination) {
        self.at(value, Subject::Fit { destination, ty });
        self.emit(RuntimeCall::StoreSet(self.words(ty), self.members(ty)));
    }

    pub(super) fn assign_set(&mut self, place: &Place, value: &Expr) {
        let destination = Destination::Variable(place.span);
        let Some((operator, member)) = single_change(place, value) else {
            self.set(value);
            self.address(place, Purpose::WRITE);
            return self.store_set(place.ty, value.span, destination);
        };
        self.expression(member);
        self.address(place, Purpose::READ);
        self.at(value.span, Subject::Fit { destination, ty: place.ty });
        self.emit(match operator {
            Operator::Add => Include(self.words(place.ty), self.members(place.ty)),
            _ => Exclude(self.words(place.ty)),
        });
    }

    pub(super) fn compare_sets(&mut self, left: &Expr, relation: Relation, right: &Expr) {
        self.set(left);
        self.set(right);
        self.emit(RuntimeCall::CompareSets(relation));
    }

    pub(super) fn membership(&mut self, value: &Expr, set: &Expr) {
        self.expression(value);
        if let Some(words) = self.stored_set(set) {
            return self.emit(InSet(words));
        }
        let ExprKind::Set(members) = &set.kind else {
            self.set(set);
            return self.emit(RuntimeCall::HasMember);
        };

        let sought = self.out.temporary_cell();
        self.emit(Store(sought));
        self.emit(Push(0));
        for (first, last) in members {
            self.expression(first);
            match last {
                Some(last) => self.expression(last),
                None => self.emit(Duplicate),
            }
            self.emit(InRange(sought));
        }
    }
}

/// The operator and the member, if an assignment is `s := s + [x]` or `s := s - [x]`.
fn single_change<'a>(place: &Place, value: &'a Expr) -> Option<(Operator, &'a Expr)> {
    let ExprKind::Chain(first, links) = &value.kind else { return None };
    let (ExprKind::Variable(source), [link]) = (&first.kind, &links[..]) else { return None };
    let ExprKind::Set(members) = &link.operand.kind else { return None };
    let [(member, None)] = &members[..] else { return None };
    let is_simple = matches!(link.operator, Operator::Add | Operator::Subtract)
        && !member.has_call()
        && is_same_place(place, source);
    is_simple.then_some((link.operator, member))
}

/// Whether two places are certain to be one, whatever the values of variables.
fn is_same_place(a: &Place, b: &Place) -> bool {
    let is_same_projection = |(a, b): (&Projection, &Projection)| match (&a.kind, &b.kind) {
        (ProjectionKind::Field(a), ProjectionKind::Field(b)) => a == b,
        (ProjectionKind::Deref, ProjectionKind::Deref) => true,
        (ProjectionKind::Index(a), ProjectionKind::Index(b)) => match (&a.kind, &b.kind) {
            (ExprKind::Ordinal(a), ExprKind::Ordinal(b)) => a == b,
            (ExprKind::Variable(a), ExprKind::Variable(b)) => is_same_place(a, b),
            _ => false,
        },
        _ => false,
    };
    (match (&a.root, &b.root) {
        (Root::Variable(a), Root::Variable(b)) => a == b,
        (Root::With(a), Root::With(b)) => a == b,
        _ => false,
    }) && a.projections.len() == b.projections.len()
        && a.projections.iter().zip(&b.projections).all(is_same_projection)
}

/// The words of a constructor whose members are constant and lie close enough together.
fn constant_set(members: &Members) -> Option<(SetWords, Vec<u32>)> {
    let constant =
        |expr: &Expr| if let ExprKind::Ordinal(value) = expr.kind { Some(value) } else { None };
    let ranges = members
        .iter()
        .map(|(first, last)| Some(constant(first)?..=constant(last.as_ref().unwrap_or(first))?));
    let mut ranges: Vec<_> = ranges.collect::<Option<_>>()?;
    ranges.retain(|range| !range.is_empty());

    let low = ranges.iter().map(|range| *range.start()).min()?;
    let high =
        ranges.iter().map(|range| *range.end()).max().filter(|&high| {
            high.abs_diff(low) < SET_VALUES as u64 && i32::try_from(high).is_ok()
        })?;

    let words = SetWords::over(low, high);
    let mut stored = vec![0; words.words as usize];
    for range in ranges {
        for (word, mask) in SetWords::masks(*range.start(), *range.end()) {
            stored[(word - i64::from(words.first_word)) as usize] |= mask;
        }
    }
    Some((words, stored))
}
