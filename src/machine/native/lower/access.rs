//! Loads and stores at addresses that the program computes.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I8, I8X16, I16, I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};

use super::Lowering;
use super::operand::{Address, Integer, Operand, Owner, Real};
use super::state::Work;
use crate::analysis::Interval;
use crate::bytecode::POISON_WORD;
use crate::model::Scalar;

/// Nothing that is translated here traps, and nothing need be aligned.
pub const UNCHECKED: MemFlagsData = MemFlagsData::new().with_notrap();
/// More bytes than this are copied by a call.
pub const MAX_INLINE_COPY_BYTES: u64 = 128;

pub fn integer_type(bytes: usize) -> Type {
    Type::int_with_byte_size(bytes as u16).expect("a scalar has 1, 2, 4 or 8 bytes")
}

impl Lowering<'_> {
    pub(super) fn load_as(&mut self, ty: Type, address: Address) -> Value {
        let (start, offset) = self.parts_of(address);
        self.ins().load(ty, UNCHECKED, start, offset)
    }

    pub(super) fn put(&mut self, address: Address, value: Value) {
        let (start, offset) = self.parts_of(address);
        self.ins().store(UNCHECKED, value, start, offset);
    }

    /// Loads a scalar, whether or not it has a value.
    pub(super) fn get(&mut self, address: Address, scalar: Scalar) -> Operand {
        match scalar {
            Scalar::Double => Real::new(self.load_as(F64, address)).into(),
            Scalar::Single => {
                let single = self.load_as(F32, address);
                Real::new(self.ins().fpromote(F64, single)).into()
            }
            _ => self.get_integer(address, scalar).into(),
        }
    }

    pub(super) fn get_integer(&mut self, address: Address, scalar: Scalar) -> Integer {
        let (start, offset) = self.parts_of(address);
        let value = match scalar {
            Scalar::U8 => self.ins().uload8(I64, UNCHECKED, start, offset),
            Scalar::I8 => self.ins().sload8(I64, UNCHECKED, start, offset),
            Scalar::U16 => self.ins().uload16(I64, UNCHECKED, start, offset),
            Scalar::I16 => self.ins().sload16(I64, UNCHECKED, start, offset),
            Scalar::U32 => self.ins().uload32(UNCHECKED, start, offset),
            Scalar::I32 => self.ins().sload32(UNCHECKED, start, offset),
            _ => self.ins().load(I64, UNCHECKED, start, offset),
        };
        Integer::new(value, scalar)
    }

    /// Tests at most four bytes, which an instruction can hold. Where that is too few, the stack
    /// machine finds nothing wrong.
    fn looks_like_poison(&mut self, integer: Integer, bytes: usize) -> Value {
        let value = self.value_of(integer);
        let low_bytes = self.ins().ireduce(integer_type(bytes.min(4)), value);
        self.is_poison(low_bytes)
    }

    fn is_poison(&mut self, value: Value) -> Value {
        let unused = 64 - self.cursor.func.dfg.value_type(value).bits();
        self.ins().icmp_imm_u(IntCC::Equal, value, (POISON_WORD as u64 >> unused) as i64)
    }

    pub(super) fn fail_if_poison_at(&mut self, address: Address) {
        let bytes = self.load_as(I32, address);
        let is_poison = self.is_poison(bytes);
        self.fail_if(is_poison);
    }

    /// Leaves a value that would look like poison as this scalar to the stack machine.
    pub(super) fn unlike_poison(&mut self, operand: Operand, scalar: Scalar) -> Operand {
        if let Operand::Real(real) = operand {
            return self.real_unlike_poison(real).into();
        }
        let integer = self.integer(operand);
        if !integer.may_look_like_poison(scalar.size()) {
            return if let Operand::Address(_) = operand { operand } else { integer.into() };
        }
        let is_poison = self.looks_like_poison(integer, scalar.size());
        self.fail_if(is_poison);
        self.state.tell_from_poison(integer, scalar.size().min(4) as u8).into()
    }

    pub(super) fn pop_value(&mut self, scalar: Scalar) -> Operand {
        let operand = self.pop_unchecked();
        self.unlike_poison(operand, scalar)
    }

    /// The address `offset` bytes after an operand, from which `size` bytes can be reached.
    pub(super) fn address(&mut self, operand: Operand, offset: u64, size: u64) -> Address {
        let most = self.facts.addresses.memory_size;
        let fits = |address: &Address| address.spread.saturating_add(size) <= most;
        let near = match operand {
            Operand::Address(address) => address,
            _ => self.confine(operand),
        };
        let address = near.plus(offset);
        if fits(&address) { address } else { self.confine(address.into()) }
    }

    fn confine(&mut self, operand: Operand) -> Address {
        let number = self.bits(operand);
        if let Some(Operand::Address(address)) = self.state.found(Work::Confine(number)) {
            return address;
        }
        let address = Address::new(self.masked(number), Owner::Unknown);
        self.state.keep_finding(Work::Confine(number), address);
        address
    }

    /// The place in memory that the low bits of a number name.
    pub(super) fn masked(&mut self, number: Value) -> Value {
        let (size, memory) = (self.facts.addresses.memory_size, self.memory);
        let inside = if size == 1 << 32 {
            let low_half = self.ins().ireduce(I32, number);
            self.ins().uextend(I64, low_half)
        } else {
            self.ins().band_imm_u(number, size as i64 - 1)
        };
        self.ins().iadd(memory, inside)
    }

    /// The shadow of the bytes at an address.
    fn shadow_of(&mut self, address: Address) -> Address {
        let number = self.bits(address.into());
        Address::new(self.masked(number), Owner::Unknown).plus(self.facts.addresses.shadow as u64)
    }

    pub(super) fn fetch(&mut self, address: Address, scalar: Scalar) -> Operand {
        if let Some(operand) = self.state.found(Work::Fetch(address, scalar)) {
            return operand;
        }
        let operand = match self.get(address, scalar) {
            Operand::Integer(byte) if self.is_often_shadowed(scalar) => {
                let is_poison = self.looks_like_poison(byte, 1);
                self.rarely(is_poison, |this| {
                    let shadow = this.shadow_of(address);
                    let shadow = this.load_as(I8, shadow);
                    this.fail_if_number(shadow, IntCC::Equal, 0);
                });
                byte.into()
            }
            Operand::Real(real) => {
                self.fail_if_poison_at(address.plus(scalar.size() as u64 - 4));
                Real { is_unlike_poison: true, ..real }.into()
            }
            integer => self.unlike_poison(integer, scalar),
        };

        self.state.keep_finding(Work::Fetch(address, scalar), operand);
        operand
    }

    pub(super) fn fetch_known(&mut self, scalar: Scalar, offset: u64) {
        let address = self.pop_address(offset, scalar.size());
        let operand = self.state.found(Work::Fetch(address, scalar)).unwrap_or_else(|| {
            let mut operand = self.get(address, scalar);
            // With no shadow byte set, no value anywhere looks like poison.
            match &mut operand {
                _ if self.job.has_shadow => {}
                Operand::Integer(integer) => integer.unlike_poison = Some(scalar.size() as u8),
                Operand::Real(real) => real.is_unlike_poison = true,
                _ => {}
            }
            self.state.keep_finding(Work::Fetch(address, scalar), operand);
            operand
        });
        self.push(operand);
    }

    /// One byte in 256 looks like poison, which is too often to deoptimise for.
    fn is_often_shadowed(&self, scalar: Scalar) -> bool {
        self.job.has_shadow && scalar.size() == 1
    }

    pub(super) fn assign(&mut self, address: Address, scalar: Scalar, operand: Operand) {
        let (value, operand) = match scalar {
            Scalar::Single => {
                let real = self.real(operand);
                let real = self.checked(real);
                let single = self.ins().fdemote(F32, real.value);
                let bits = self.ins().bitcast(I32, MemFlagsData::new(), single);
                let is_poison = self.is_poison(bits);
                self.fail_if(is_poison);
                (single, None)
            }
            Scalar::Word | Scalar::Double => {
                let operand = self.unlike_poison(operand, scalar);
                (self.word(operand), Some(operand))
            }
            _ => {
                let mut operand = self.integer(operand).into();
                if !self.is_often_shadowed(scalar) {
                    operand = self.unlike_poison(operand, scalar);
                }
                let value = self.bits(operand);
                (self.ins().ireduce(integer_type(scalar.size()), value), Some(operand))
            }
        };

        self.begin_change();
        self.put(address, value);
        self.state.overwrite(address, scalar.size());
        if let Some(Operand::Integer(byte)) = operand
            && self.is_often_shadowed(scalar)
            && byte.may_look_like_poison(1)
        {
            let is_poison = self.is_poison(value);
            self.rarely(is_poison, |this| {
                let (shadow, set) = (this.shadow_of(address), this.ins().iconst(I8, 0xFF));
                this.put(shadow, set);
            });
        }
        if let Some(operand) = operand.filter(|operand| operand.range().is_within(scalar)) {
            self.state.keep_finding(Work::Fetch(address, scalar), operand);
        }
    }

    /// Does something out of the way of the usual path. It may learn nothing for that path.
    pub(super) fn rarely(&mut self, flag: Value, work: impl FnOnce(&mut Self)) {
        let (aside, next, state) = (self.new_block(), self.new_block(), self.state.clone());
        self.ins().brif(flag, aside, &[], next, &[]);
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        self.switch_to(aside);
        work(self);
        self.ins().jump(next, &[]);
        (self.is_cold, self.state) = (was_cold, state);
        self.switch_to(next);
    }

    /// The address of an element, given an index that is known to lie within some bounds.
    pub(super) fn element(
        &mut self,
        array: Operand,
        index: Integer,
        bounds: Interval,
        stride: u64,
    ) -> Operand {
        let reach = bounds.high.abs_diff(bounds.low).saturating_mul(stride);
        let mut address = self.address(array, 0, reach);
        let start = index.plus.wrapping_sub(bounds.low).wrapping_mul(stride as i64);
        address.offset = address.offset.wrapping_add(start);
        address.spread = address.spread.saturating_add(reach);
        if let Some(value) = index.value {
            address.root = self.row(address);
            address.index = Some((value, stride));
        }
        address.into()
    }

    /// Adds an address's index to its root, to make room for another.
    fn row(&mut self, address: Address) -> Value {
        let Some((index, stride)) = address.index else { return address.root };
        let work = Work::Row(address.root, index, stride);
        if let Some(Operand::Address(row)) = self.state.found(work) {
            return row.root;
        }
        let row = self.start_of(address);
        self.state.keep_finding(work, Address::new(row, address.owner));
        row
    }

    pub(super) fn copy(&mut self, size: u64) {
        let (to, from) = (self.pop(), self.pop());
        let (to, from) = (self.address(to, 0, size), self.address(from, 0, size));
        self.begin_change();
        self.copy_bytes(from, to, size);
        if self.job.has_shadow {
            let (from, to) = (self.shadow_of(from), self.shadow_of(to));
            self.copy_bytes(from, to, size);
        }
        self.state.overwrite(to, size as usize);
    }

    /// All is loaded before any is stored, so the runs may overlap.
    pub(super) fn copy_bytes(&mut self, from: Address, to: Address, size: u64) {
        let mut pieces = Vec::new();
        let mut done = 0;
        // A load that spans several recent stores must wait for them, so small records go by words.
        let widest = if size > 32 { I8X16 } else { I64 };
        for ty in [widest, I64, I32, I16, I8] {
            while size - done >= u64::from(ty.bytes()) {
                pieces.push((done, self.load_as(ty, from.plus(done))));
                done += u64::from(ty.bytes());
            }
        }
        pieces.into_iter().for_each(|(offset, piece)| self.put(to.plus(offset), piece));
    }
}
