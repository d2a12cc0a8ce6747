//! Carries out the runtime calls.

use super::formulas;
use super::images::Extent;
use super::pins::Pin;
use super::reals;
use super::{OpenFiles, Values, arithmetic, variants};
use crate::bytecode::{Bounds, Relation, RuntimeCall};
use crate::extended::Extended;
use crate::machine::fault::Fault;
use crate::model::{Id, TypeId};

/// What a runtime call or a file operation takes from the stack, the deepest first.
#[derive(Clone, Copy, Default)]
pub struct Operands(pub [i64; 6]);

impl Operands {
    #[inline(always)]
    pub fn value(&self, position: usize) -> i64 {
        self.0[position]
    }

    #[inline(always)]
    pub fn address(&self, position: usize) -> usize {
        self.0[position] as usize
    }

    #[inline(always)]
    pub fn real(&self, position: usize) -> f64 {
        f64::from_bits(self.0[position] as u64)
    }

    /// A real of some type that starts at a position.
    pub fn number(&self, position: usize, ty: TypeId) -> Extended {
        reals::value_of(ty, |cell| self.0[position + cell])
    }

    /// Sets the cells that the instruction leaves to a real of some type.
    pub fn give_real(&mut self, ty: TypeId, value: Extended) -> Result<(), Fault> {
        reals::cells_as(ty, value).map(|cells| self.0[..2].copy_from_slice(&cells))
    }

    /// Sets the cell that the instruction leaves, which otherwise is its first operand.
    #[inline(always)]
    pub fn give(&mut self, result: impl Into<i64>) {
        self.0[0] = result.into();
    }
}

impl Values<'_> {
    #[inline(always)]
    pub fn perform(
        &mut self,
        call: RuntimeCall,
        stack: &mut Operands,
        files: &mut impl OpenFiles,
    ) -> Result<(), Fault> {
        use RuntimeCall::*;
        let (first, second) = (stack.address(0), stack.address(1));
        let Values { sets, memory, budget, .. } = self;
        match call {
            RealFunction(function) => {
                stack.give(arithmetic::real_function(function, stack.real(0))?)
            }
            ExtendedFunction(function) => {
                let value = formulas::function(function, stack.number(0, TypeId::EXTENDED))?;
                stack.give_real(TypeId::EXTENDED, value)?
            }
            CompareStrings(relation, length) => {
                stack.give(self.compare_strings(first, relation, second, length as usize)?);
            }
            Transfer(element, to_packed) => self.transfer(stack, element, to_packed)?,

            TextOfArray(ends_at_zero) => {
                stack.give(self.text_of_array(first, second, ends_at_zero)?)
            }
            TakeText => stack.give(self.take_text(first)?),
            OwnText => stack.give(self.own_text(stack.value(0))?),
            DropText => self.drop_text(stack.value(0)),
            TextOfInteger => {
                stack.give(self.new_text(itoa::Buffer::new().format(stack.value(0)).as_bytes())?)
            }
            TextLength => stack.give(self.text_length(stack.value(0))),
            Substring => {
                stack.give(self.substring(stack.value(0), stack.value(1), stack.value(2))?)
            }
            Trim => stack.give(self.trimmed(stack.value(0))?),
            Position => {
                stack.give(self.position(stack.value(0), stack.value(1), stack.value(2))?)
            }
            InsertText(ty) => self.splice(second, ty, stack.value(2), 0, stack.value(0))?,
            DeleteText(_) if stack.value(1) < 1 => {}
            DeleteText(ty) => self.splice(first, ty, stack.value(1), stack.value(2), 0)?,
            Concatenate(is_cut) => {
                stack.give(self.concatenate(stack.value(0), stack.value(1), is_cut)?)
            }
            CompareTexts(relation) => {
                stack.give(self.compare_texts(stack.value(0), relation, stack.value(1))?)
            }
            StoreText(ty) => self.store_text(stack.value(0), second, ty)?,
            StoreJoined(ty) => {
                self.store_joined([stack.value(0), stack.value(1)], stack.address(2), ty)?
            }
            CopyShort(ty) => self.copy_short(first, second, ty)?,

            StartEmpty(ty) => self.start_empty(first, ty),
            Retain(ty) => self.retain(first, ty, self.count_in(second, ty)),
            Release(ty) => self.release(first, ty, self.count_in(second, ty)),
            CopyRefCounted(ty) => {
                self.copy_ref_counted(first, second, ty, self.count_in(stack.address(2), ty))?
            }
            Resize(ty) => self.resize(first, ty, stack.value(1))?,
            Clear(ty) => self.clear(first, ty)?,
            PinRefCounted(ty) => self.pin(Pin::RefCounted(first, ty)),

            Refer(ty) => stack.give(self.refer(first, ty)?),
            EndScope(routine) => self.end_scope(first, routine, files)?,
            EndVariable(ty) => self.end_variable(first, ty, files)?,
            CheckTarget(ty) => self.check_target(stack.value(0), ty)?,
            CheckView(ty) => self.check_view(
                Extent { address: first, end: second, element: TypeId::new(stack.address(2)) },
                ty,
            )?,
            Expose(ty) => self.expose_all(first, ty, 1)?,
            ExposeCharacters => memory.define(first, second)?,

            EmptySet => sets.push_empty(budget)?,
            AddMember => sets.add(stack.value(0), stack.value(0), budget)?,
            AddMembers => sets.add(stack.value(0), stack.value(1), budget)?,
            LoadSet(words) => sets.load(memory, first, words, budget)?,
            StoreSet(words, members) => sets.store(memory, first, words, members.into())?,
            Union => sets.merge(budget, |left, right| left | right)?,
            SymmetricDifference => sets.merge(budget, |left, right| left ^ right)?,
            Intersection => sets.reduce(|left, right| left & right),
            SetMinus => sets.reduce(|left, right| left & !right),
            CompareSets(relation) => stack.give(sets.compare(relation)),
            HasMember => stack.give(sets.has(stack.value(0))),

            SetTag(part) => self.set_tag(second, part, stack.value(0), files)?,
            FixVariant(part, variant) => {
                variants::select(memory, first, &self.model.parts[part], variant, true)?
            }
            CheckFixed(part, variant) if !self.may_dispose_as(first, part, variant) => {
                return Err(Fault::WrongTags);
            }
            CheckWhole(part) if self.fixed_variant(first, part).is_some() => {
                return Err(Fault::PartialRecord);
            }
            CheckFixed(..) | CheckWhole(_) => {}
            CopyGuarded => self.copy_guarded(first, second, stack.address(2))?,
            PinTarget => self.pin(Pin::Target(first)),
            PinAny => self.pin(if stack.value(0) < 0 {
                Pin::Nothing
            } else {
                Pin::Target(self.target(stack.value(0))?)
            }),
            PinVariant(selector) => self.pin(Pin::Part(first + selector as usize)),
            PinBuffer => self.pin(Pin::Part(first)),
            Unpin(count) => self.unpin_to(self.pins.len().saturating_sub(count as usize))?,
        }
        Ok(())
    }

    /// How many variables of a type some bytes hold.
    #[inline]
    pub(super) fn count_in(&self, size: usize, ty: TypeId) -> usize {
        let stride = self.model.stride(ty);
        // Dividing is slow, and most often there is one.
        if size == stride { 1 } else { size / stride }
    }

    /// Every character of both strings must have a value, even after the first difference.
    fn compare_strings(
        &self,
        left: usize,
        relation: Relation,
        right: usize,
        length: usize,
    ) -> Result<bool, Fault> {
        let left = self.memory.characters(left, length, 0)?;
        Ok(relation.accepts(left.cmp(self.memory.characters(right, length, 1)?)))
    }

    /// ISO 6.6.5.4.
    fn transfer(
        &mut self,
        stack: &Operands,
        element: TypeId,
        to_packed: bool,
    ) -> Result<(), Fault> {
        let (bounds, start, count) =
            (Bounds::new(stack.value(1), stack.value(2)), stack.value(3), stack.address(5));
        let first = bounds.position(start).ok_or(Fault::TransferOutOfRange(start, bounds))?;
        let last = start + count as i64 - 1;
        bounds.position(last).ok_or(Fault::TransferOutOfRange(last, bounds))?;
        let stride = self.model.stride(element);
        let (unpacked, packed) = (stack.address(0) + first as usize * stride, stack.address(4));
        let (from, to) = if to_packed { (unpacked, packed) } else { (packed, unpacked) };
        if let Some(at) = (0..count).find(|at| self.lacks_value(from + at * stride, element)) {
            let position = at as u32 + if to_packed { first as u32 } else { 0 };
            let (address, length) = (from + at * stride, stride as u32);
            return Err(Fault::UndefinedPart { operand: 0, position, address, length });
        }
        self.copy_ref_counted(from, to, element, count)
    }

    /// Whether a variable is totally undefined. One with no parts, like an empty record, never is.
    pub fn lacks_value(&self, address: usize, ty: TypeId) -> bool {
        self.memory.is_undefined(address, self.model.stride(ty)) && !self.model.types[ty].is_empty
    }
}
