//! Strings and dynamic arrays: their elements, and the appending of one character.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use super::operand::{Address, Integer, Operand, Owner};
use super::state::Work;
use crate::analysis::Interval;
use crate::bytecode::POISON;
use crate::bytecode::header::{CAPACITY, ELEMENTS, HANDLES, LENGTH};
use crate::machine::values::texts::{CHARACTER, KIND_BITS, OWNED, SHORT};
use crate::model::{Scalar, TypeId};

impl Lowering<'_> {
    fn block(&mut self, handle: Operand) -> Address {
        Address { owner: Owner::Heap, ..self.address(handle, 0, ELEMENTS as u64) }
    }

    pub(super) fn fetch_handle(&mut self, offset: u64) {
        let address = self.pop_address(offset, size_of::<i64>());
        let handle = self.state.found(Work::Handle(address)).unwrap_or_else(|| {
            let handle = self.get(address, Scalar::Word);
            let handle = self.unlike_poison(handle, Scalar::Word);
            self.state.keep_finding(Work::Handle(address), handle);
            handle
        });
        self.push(handle);
    }

    fn length_of(&mut self, block: Address, stride: u64) -> Integer {
        if let Some(Operand::Integer(length)) = self.state.found(Work::Length(block, stride)) {
            // What is known of it may have been narrowed, but indices count from the start.
            return Integer { range: Interval::new(0, length.range.high), ..length };
        }
        let length = self.load_as(I64, block.plus(LENGTH as u64));
        let length = self.within_memory(length, stride);
        self.state.keep_finding(Work::Length(block, stride), length);
        length
    }

    /// Finds the length of the block on top of the stack, for those who index it later.
    pub(super) fn prepare_block(&mut self, stride: u64) {
        let handle = self.pop();
        let block = self.block(handle);
        self.length_of(block, stride);
    }

    pub(super) fn length(&mut self) {
        let handle = self.pop();
        let block = self.block(handle);
        let length = self.get_integer(block.plus(LENGTH as u64), Scalar::Word);
        let length = self.require_within(length, Interval::new(0, i32::MAX.into()));
        self.push(length);
    }

    pub(super) fn index_ref_counted(&mut self, first: i64, stride: u64) {
        let (index, handle) = (self.pop_integer(), self.pop());
        let block = self.block(handle);
        let work = Work::Element(block, index.value, index.plus);
        if let Some(element) = self.state.found(work) {
            return self.push(element);
        }

        let length = self.length_of(block, stride);
        let (value, count) = (self.value_of(index), self.value_of(length));
        let position = self.plus(value, -first);
        let is_outside = self.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, position, count);
        self.fail_if(is_outside);
        let bounds = length.range.plus(first);
        let index = self.state.narrow(index, bounds);
        let element = self.element(block.plus(ELEMENTS as u64).into(), index, bounds, stride);
        self.state.keep_finding(work, element);
        self.push(element);
    }

    /// A temporary string is most often empty again by the time that it is released.
    pub(super) fn release_string(&mut self) {
        let &[.., variable, Operand::Integer(size)] = &self.state.stack[..] else {
            return self.perform();
        };
        if size.as_constant() != Some(size_of::<i64>() as i64) {
            return self.perform();
        }
        let variable = self.address(variable, 0, size_of::<i64>() as u64);
        let handle = self.load_as(I64, variable);
        self.begin_change();
        self.perform_if(handle, |_| None);
    }

    pub(super) fn take_text(&mut self) {
        let variable = self.pop_address(0, size_of::<i64>());
        let handle = self.get(variable, Scalar::Word);
        let handle = self.unlike_poison(handle, Scalar::Word);
        let (handle, empty) = (self.bits(handle), self.constant(0));
        self.begin_change();
        self.put(variable, empty);
        self.state.findings.clear();
        let text = self.ins().bor_imm_u(handle, OWNED);
        self.push(Integer::new(text, Interval::ANY));
    }

    pub(super) fn index_short(&mut self, capacity: u8) {
        let (index, string) = (self.pop_integer(), self.pop_address(0, 1));
        let (length, bounds) = (self.fetch(string, Scalar::U8), Interval::new(0, capacity.into()));
        let length = self.integer(length);
        let is_beyond = self.compare(IntCC::UnsignedGreaterThan, index, length);
        self.fail_if(is_beyond);
        let index = self.state.narrow(index, length.range.union(bounds));
        let index = self.require_within(index, bounds);
        let character = self.element(string.into(), index, bounds, 1);
        self.push(character);
    }

    fn is_shared(&mut self, block: Address) -> Value {
        let handles = self.load_as(I32, block.plus(HANDLES as u64));
        self.ins().icmp_imm_u(IntCC::NotEqual, handles, 1)
    }

    pub(super) fn unshare(&mut self) {
        let string = self.address(self.top(), 0, size_of::<i64>() as u64);
        let handle = self.fetch(string, Scalar::Word);
        let block = self.block(handle);
        let (is_shared, handle) = (self.is_shared(block), self.bits(handle));
        self.begin_change();
        self.perform_if(is_shared, |_| Some(handle));
    }

    /// Makes a text of a short string or of a character, and remembers which.
    pub(super) fn make_text(&mut self, is_short: bool) {
        let (source, kind) = if is_short {
            let string = self.pop_address(0, 1);
            self.fetch(string, Scalar::U8);
            (string.into(), SHORT)
        } else {
            let character = self.pop_integer();
            (self.truncate(character, Scalar::U8).into(), CHARACTER)
        };
        let bits = self.bits(source);
        let shifted = self.ins().ishl_imm_u(bits, i64::from(KIND_BITS));
        let text = self.ins().bor_imm_u(shifted, kind);
        self.state.keep_finding(Work::Text(text), source);
        self.push(Integer { unlike_poison: Some(8), ..Integer::new(text, Interval::ANY) });
    }

    fn source_of(&self, text: Operand) -> Option<Operand> {
        let Operand::Integer(Integer { value: Some(text), plus: 0, .. }) = text else {
            return None;
        };
        self.state.found(Work::Text(text))
    }

    /// `s := s + c` takes a few instructions if there is room. Anything else is performed.
    pub(super) fn store_joined(&mut self, ty: TypeId) {
        let &[.., left, right, variable] = &self.state.stack[..] else { return self.perform() };
        let Some(character @ Operand::Integer(_)) = self.source_of(right) else {
            return self.perform();
        };
        let (variable, character) = (self.address(variable, 0, 8), self.bits(character));
        let character = self.ins().ireduce(I8, character);
        match self.facts.short_strings.get(&ty) {
            Some(&capacity) if self.source_of(left) == Some(variable.into()) => {
                self.append_to_short(variable, capacity, character);
            }
            Some(_) => self.perform(),
            None => self.append_to_long(variable, left, character),
        }
    }

    fn append_to_short(&mut self, string: Address, capacity: u8, character: Value) {
        let length = self.get_integer(string, Scalar::U8);
        // A length that would look like poison needs its shadow.
        let most = Integer::constant(capacity.min(POISON - 1).into());
        let is_full = self.compare(IntCC::SignedGreaterThanOrEqual, length, most);
        self.begin_change();
        self.perform_if(is_full, |this| {
            let longer = this.put_after(string.plus(1), length, character);
            let longer = this.ins().ireduce(I8, longer);
            this.put(string, longer);
            None
        });
    }

    fn append_to_long(&mut self, string: Address, left: Operand, character: Value) {
        let (handle, left) = (self.get(string, Scalar::Word), self.bits(left));
        let (block, handle) = (self.block(handle), self.bits(handle));
        let length = self.length_of(block, 1);
        let capacity = self.get_integer(block.plus(CAPACITY as u64), Scalar::Word);
        let is_full = self.compare(IntCC::UnsignedGreaterThanOrEqual, length, capacity);
        let (is_shared, is_other) =
            (self.is_shared(block), self.ins().icmp(IntCC::NotEqual, left, handle));
        let needs_block = self.ins().bor(is_full, is_shared);
        let is_unusual = self.ins().bor(needs_block, is_other);
        self.begin_change();
        self.perform_if(is_unusual, |this| {
            let longer = this.put_after(block.plus(ELEMENTS as u64), length, character);
            this.put(block.plus(LENGTH as u64), longer);
            None
        });
    }

    /// Stores a character after some others, and gives their new number.
    fn put_after(&mut self, first: Address, length: Integer, character: Value) -> Value {
        let end = self.element(first.into(), length, length.range, 1);
        let (end, length) = (self.address(end, 0, 1), self.value_of(length));
        self.put(end, character);
        self.plus(length, 1)
    }
}
