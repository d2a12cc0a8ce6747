//! Carries out the instructions that need more than the inner loop has at hand.

use std::cell::Cell;

use super::fault::Fault;
use super::memory::flip;
use super::pins::Pin;
use super::{Runtime, sets};
use crate::bytecode::{Bounds, Relation, Service};
use crate::limits::MAXINT;
use crate::model::{StandardFunction, TypeId};
use crate::source::Span;

/// A service's cells of the stack: first its operands, the deepest first, then its results.
#[derive(Clone, Copy)]
pub struct Operands<'a>(pub &'a [Cell<i64>]);

impl Operands<'_> {
    #[inline(always)]
    pub fn value(self, position: usize) -> i64 {
        flip(self.0[position].get())
    }

    #[inline(always)]
    pub fn address(self, position: usize) -> usize {
        self.value(position) as u32 as usize
    }

    #[inline(always)]
    pub fn real(self, position: usize) -> f64 {
        f64::from_bits(self.value(position) as u64)
    }

    #[inline(always)]
    pub fn give(self, result: impl Into<i64>) {
        self.0[0].set(flip(result.into()));
    }
}

impl Runtime<'_> {
    /// `place` gives the source of the instruction, for the rare service that must remember it.
    #[inline(always)]
    pub(super) fn serve(
        &mut self,
        service: Service,
        stack: Operands,
        place: impl FnOnce() -> Span,
    ) -> Result<(), Fault> {
        use Service::*;
        let memory = self.memory;
        match service {
            RealFunction(function) => stack.give(real_function(function, stack.real(0))?),
            CompareStrings(relation, length) => {
                stack.give(self.compare_strings(
                    stack.address(0),
                    relation,
                    stack.address(1),
                    length as usize,
                )?);
            }
            Transfer(element, to_packed) => self.transfer(stack, element, to_packed)?,

            EmptySet => self.sets.push_empty(&mut self.budget)?,
            AddMember => self.sets.add(stack.value(0), stack.value(0), &mut self.budget)?,
            AddMembers => self.sets.add(stack.value(0), stack.value(1), &mut self.budget)?,
            LoadSet(window) => {
                self.sets.load(memory, stack.address(0), window, &mut self.budget)?
            }
            StoreSet(window, bounds) => {
                self.sets.store(memory, stack.address(0), window, bounds)?
            }
            Union => self.sets.union(&mut self.budget)?,
            Intersection => self.sets.intersection(),
            SetMinus => self.sets.difference(),
            CompareSets(relation) => stack.give(self.sets.compare(relation)),
            HasMember => stack.give(self.sets.has(stack.value(0))),
            Include(window, bounds) => {
                let member = stack.value(0);
                bounds.position(member).ok_or(Fault::OutOfRange(member, bounds))?;
                sets::change_member(memory, stack.address(1), window, member, true)?;
            }
            Exclude(window) => {
                sets::change_member(memory, stack.address(1), window, stack.value(0), false)?
            }

            SetTag(part) => self.set_tag(stack.address(1), part, stack.value(0))?,
            FixVariant(part, variant) => self.fix_variant(stack.address(0), part, variant)?,
            CheckFixed(part, variant) if !self.may_dispose_as(stack.address(0), part, variant) => {
                return Err(Fault::WrongTags);
            }
            CheckWhole(part) if self.fixed_variant(stack.address(0), part).is_some() => {
                return Err(Fault::PartialRecord);
            }
            CheckFixed(..) | CheckWhole(_) => {}
            CopyGuarded => {
                self.copy_guarded(stack.address(0), stack.address(1), stack.address(2))?
            }
            PinTarget => self.pins.push(Pin::Target(stack.value(0) as u32), memory),
            PinVariant(selector) => {
                self.pins.push(Pin::Cell(stack.value(0) as u32 + selector), memory)
            }
            PinBuffer => self.pins.push(Pin::Cell(stack.value(0) as u32), memory),
            Unpin(count) => self.pins.truncate(self.pins.len() - count as usize, memory),

            Halt => return Err(Fault::Halt),
            Abort => return Err(Fault::Abort),
            _ => self.serve_file(service, stack, place)?,
        }
        Ok(())
    }

    /// Every character of both strings must have a value, even after the first difference.
    fn compare_strings(
        &self,
        left: usize,
        relation: Relation,
        right: usize,
        length: usize,
    ) -> Result<bool, Fault> {
        let (left, right) =
            (self.memory.string(left, length, 0)?, self.memory.string(right, length, 1)?);
        let difference = left.iter().zip(right).find(|(a, b)| a != b);
        Ok(difference
            .map_or(relation.holds(0, 0), |(a, b)| relation.holds(flip(a.get()), flip(b.get()))))
    }

    /// ISO 6.6.5.4.
    fn transfer(&mut self, stack: Operands, element: TypeId, to_packed: bool) -> Result<(), Fault> {
        let (bounds, start, count) =
            (Bounds::new(stack.value(1), stack.value(2)), stack.value(3), stack.address(5));
        let first = bounds.position(start).ok_or(Fault::TransferOutOfRange(start, bounds))?;
        let last = start + count as i64 - 1;
        bounds.position(last).ok_or(Fault::TransferOutOfRange(last, bounds))?;
        let stride = self.model.cells(element) as usize;
        let (unpacked, packed) = (stack.address(0) + first * stride, stack.address(4));
        let (from, to) = if to_packed { (unpacked, packed) } else { (packed, unpacked) };
        if let Some(position) = (0..count).find(|at| self.lacks_value(from + at * stride, element))
        {
            let position = position + if to_packed { first } else { 0 };
            return Err(Fault::UndefinedPart { operand: 0, position: position as u32 });
        }
        self.copy_guarded(from, to, count * stride)
    }

    /// Whether a variable is totally undefined. One with no parts, like an empty record, never is.
    pub(super) fn lacks_value(&self, address: usize, ty: TypeId) -> bool {
        self.memory.is_undefined(address, self.model.cells(ty) as usize)
            && !self.model.types[ty].is_empty
    }
}

#[inline(always)]
fn real_function(function: StandardFunction, x: f64) -> Result<i64, Fault> {
    use StandardFunction::*;
    let result = match function {
        Trunc | Round => {
            let whole = if function == Trunc { x.trunc() } else { x.round() };
            return if whole.abs() <= MAXINT as f64 {
                Ok(whole as i64)
            } else {
                Err(Fault::BadArgument(function, x))
            };
        }
        Ln if x <= 0.0 => return Err(Fault::BadArgument(function, x)),
        Sqrt if x < 0.0 => return Err(Fault::BadArgument(function, x)),
        Ln => x.ln(),
        Sqrt => x.sqrt(),
        Sin => x.sin(),
        Cos => x.cos(),
        Exp => x.exp(),
        Arctan => x.atan(),
        Sqr => x * x,
        _ => x.abs(),
    };
    if result.is_finite() { Ok(result.to_bits() as i64) } else { Err(Fault::RealOverflow) }
}
