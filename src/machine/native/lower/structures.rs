//! Finding the parts of arrays, of the heap and of variant records.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Lowering;
use super::operand::{Address, Integer, Operand, Owner};
use super::state::Work;
use crate::analysis::Interval;
use crate::bytecode::{Cells, Dimension, FIXED_VARIANT, NIL, selector_for};
use crate::machine::values::heap::HEADER;
use crate::model::SELECTOR;

impl Lowering<'_> {
    pub(super) fn index(&mut self, dimension: Dimension) {
        let (index, array, bounds) = (self.pop_integer(), self.pop(), dimension.bounds().into());
        let index = self.require_within(index, bounds);
        let element = self.element(array, index, bounds, dimension.stride);
        self.push(element);
    }

    pub(super) fn index_open(&mut self, bounds: Cells, stride: u64) {
        let (index, array) = (self.pop_integer(), self.pop());
        let high = self.peek_integer(self.cells.id(bounds.first.plus(1)));
        let count = self.value_of(Integer { plus: high.plus.wrapping_add(1), ..high });
        let count = self.within_memory(count, stride);
        let is_outside = self.compare(IntCC::UnsignedGreaterThanOrEqual, index, count);
        self.fail_if(is_outside);
        let index = self.state.narrow(index, count.range);
        let element = self.element(array, index, count.range, stride);
        self.push(element);
    }

    /// A number of elements, cut to what memory could hold in case it has been damaged.
    pub(super) fn within_memory(&mut self, count: Value, stride: u64) -> Integer {
        let most =
            (self.facts.addresses.memory_size / 2 / stride.max(1).next_power_of_two()).max(1) - 1;
        Integer::new(self.ins().band_imm_u(count, most as i64), Interval::new(0, most as i64))
    }

    pub(super) fn index_conformant(&mut self, bounds: Cells) {
        let (index, array) = (self.pop_integer(), self.pop());
        let [low, high, stride] = [0, 1, 2].map(|at| {
            let integer = self.peek_integer(self.cells.id(bounds.first.plus(at)));
            self.value_of(integer)
        });
        let (index, array) = (self.value_of(index), self.bits(array));
        let (position, extent) = (self.ins().isub(index, low), self.ins().isub(high, low));
        let count = self.plus(extent, 1);
        let is_outside = self.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, position, count);
        self.fail_if(is_outside);
        let offset = self.ins().imul(position, stride);
        let element = self.ins().iadd(array, offset);
        self.push(Integer { unlike_poison: Some(8), ..Integer::new(element, Interval::ANY) });
    }

    /// Where a pointer leads, and whether the generation there is another than its own.
    fn header_of(&mut self, pointer: Value) -> (Address, Value) {
        let (words, memory) = (self.facts.addresses.memory_size / HEADER as u64, self.memory);
        let place = self.ins().ireduce(I32, pointer);
        let place = self.ins().band_imm_u(place, words as i64 - 1);
        let index = Some((self.ins().uextend(I64, place), HEADER as u64));
        let header = Address { index, ..Address::new(memory, Owner::Heap) };
        let (generation, own) =
            (self.load_as(I32, header.plus(4)), self.ins().ushr_imm_u(pointer, 32));
        let own = self.ins().ireduce(I32, own);
        (header, self.ins().icmp(IntCC::NotEqual, own, generation))
    }

    pub(super) fn follow(&mut self) {
        let pointer = self.pop();
        let pointer = self.bits(pointer);
        let target = self.state.found(Work::Follow(pointer)).unwrap_or_else(|| {
            let (header, is_stale) = self.header_of(pointer);
            self.fail_if(is_stale);
            let target = header.plus(HEADER as u64);
            self.state.keep_finding(Work::Follow(pointer), target);
            target.into()
        });
        self.push(target);
    }

    /// What `@` makes is negative, and only the machine knows where that leads.
    pub(super) fn follow_any(&mut self) {
        let pointer = self.bits(self.top());
        let (header, is_stale) = self.header_of(pointer);
        let is_reference = self.ins().icmp_imm_s(IntCC::SignedLessThan, pointer, 0);
        let is_unusual = self.ins().bor(is_stale, is_reference);
        self.begin_change();
        self.perform_if(is_unusual, |this| Some(this.bits(header.plus(HEADER as u64).into())));
    }

    pub(super) fn check_pointer(&mut self) {
        let operand = self.top();
        let pointer = self.bits(operand);
        if self.state.found(Work::Follow(pointer)).is_none() {
            let (_, is_stale) = self.header_of(pointer);
            let (inspect, next, exit) =
                (self.new_block(), self.new_block(), self.checkpoint_exit());
            self.ins().brif(is_stale, inspect, &[], next, &[]);
            self.switch_to(inspect);
            let is_nil = self.ins().icmp_imm_s(IntCC::Equal, pointer, NIL);
            self.ins().brif(is_nil, next, &[], exit, &[]);
            self.switch_to(next);
        }
    }

    pub(super) fn check_variant(&mut self, selector: u64, variant: u32, may_change: bool) {
        let record = self.top();
        let selector = self.address(record, selector, SELECTOR.size() as u64);
        let active = self.load_as(I32, selector);
        let active = self.ins().band_imm_u(active, i64::from(!FIXED_VARIANT));
        let is_other =
            self.ins().icmp_imm_u(IntCC::NotEqual, active, i64::from(selector_for(variant)));
        if !may_change && !self.facts.variants_overlay {
            return self.fail_if(is_other);
        }
        self.begin_change();
        self.perform_if(is_other, |this| Some(this.bits(record)));
        self.pop();
        self.push(record);
    }

    pub(super) fn offset(&mut self, offset: u64) {
        let moved: Operand = match self.pop() {
            Operand::Address(address) => address.plus(offset).into(),
            operand => self.address(operand, offset, 0).into(),
        };
        self.push(moved);
    }
}
