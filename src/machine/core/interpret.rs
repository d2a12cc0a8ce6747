//! The inner loop. The top of the stack lives in a register, and the rest in memory below `sp`.

use std::hint::cold_path;
use std::sync::atomic::Ordering::Relaxed;

use super::super::memory::flip;
use super::super::services::Operands;
use super::super::{heap, sets};
use super::*;
use crate::bytecode::Instruction::*;
use crate::bytecode::{Array, Bounds, NIL, Service};

#[inline(always)]
fn real(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

#[inline(always)]
fn finite(result: f64) -> Option<i64> {
    result.is_finite().then_some(result.to_bits() as i64)
}

/// ISO's `mod`, whose result is never negative.
#[inline(always)]
fn modulo(value: i64, modulus: i64) -> Option<i64> {
    (modulus > 0).then(|| value.rem_euclid(modulus))
}

fn division_fault(divisor_is_zero: bool, otherwise: Fault) -> Fault {
    if divisor_is_zero { Fault::DivisionByZero } else { otherwise }
}

impl Core<'_> {
    /// The cell that a slot names.
    ///
    /// # Safety
    /// The slot is an operand of the instruction being run.
    #[inline(always)]
    unsafe fn cell(&self, slot: &Slot) -> *mut i64 {
        // SAFETY: the invariant on slots.
        unsafe { self.display.get_unchecked(usize::from(slot.level)).add(slot.offset as usize) }
    }

    /// Runs from `position` until a fault or a control service, and stores the registers back.
    ///
    /// # Safety
    /// The invariants of the module hold for `position`, `sp` and the display.
    #[inline(never)]
    pub(super) unsafe fn interpret(&mut self) -> Result<Service, Fault> {
        // SAFETY: every use of `pc`, of `sp` and of `cell` below rests on the invariant for code,
        // for the stack or for slots. An element's cell is within its array, which is one slot.
        unsafe {
            let mut pc = self.linked.code.as_ptr().add(self.position);
            let mut sp = self.pointer(self.sp - 1);
            let mut top = flip(*sp);

            macro_rules! push {
                ($value:expr) => {{
                    let value = $value;
                    *sp = flip(top);
                    sp = sp.add(1);
                    top = value;
                }};
            }
            // The cell under the top.
            macro_rules! second {
                () => {
                    flip(*sp.sub(1))
                };
            }
            macro_rules! discard {
                ($cells:expr) => {{
                    sp = sp.sub($cells);
                    top = flip(*sp);
                }};
            }
            // Replaces the top two cells by a result.
            macro_rules! combine {
                ($result:expr) => {{
                    top = $result;
                    sp = sp.sub(1);
                }};
            }

            let stop = 'run: loop {
                macro_rules! or_stop {
                    ($attempt:expr) => {
                        match $attempt {
                            Ok(value) => value,
                            Err(fault) => {
                                cold_path();
                                break 'run Err(fault);
                            }
                        }
                    };
                    ($attempt:expr, $fault:expr) => {
                        or_stop!($attempt.ok_or_else(|| $fault))
                    };
                }
                // A fused instruction changes nothing before its last use of this.
                macro_rules! or_plain {
                    ($attempt:expr) => {
                        match $attempt {
                            Some(value) => value,
                            None => {
                                cold_path();
                                pc = or_stop!(self.fallback(pc), Fault::BadAddress);
                                continue 'run;
                            }
                        }
                    };
                }
                macro_rules! defined {
                    ($cell:expr) => {
                        Some(*$cell).filter(|&bits| bits != 0).map(flip)
                    };
                }
                macro_rules! load {
                    ($slot:expr) => {
                        or_plain!(defined!(self.cell($slot)))
                    };
                }
                macro_rules! store {
                    ($slot:expr, $value:expr) => {{
                        let value = flip($value);
                        *self.cell($slot) = value;
                    }};
                }
                macro_rules! element {
                    ($array:expr, $index:expr) => {{
                        let Array { first, dimension } = $array;
                        self.cell(first).add(or_plain!(dimension.offset($index)))
                    }};
                }
                macro_rules! fetch {
                    ($address:expr, $offset:expr) => {
                        or_plain!(
                            self.runtime
                                .memory
                                .defined(($address as usize).wrapping_add($offset as usize))
                        )
                    };
                }
                macro_rules! assign {
                    ($address:expr, $offset:expr, $value:expr) => {
                        or_plain!(
                            self.runtime
                                .memory
                                .cell(($address as usize).wrapping_add($offset as usize))
                        )
                        .set(flip($value))
                    };
                }
                macro_rules! indexed {
                    ($address:expr, $dimension:expr, $index:expr) => {
                        ($address as usize).wrapping_add(or_plain!($dimension.offset($index)))
                    };
                }
                macro_rules! follow {
                    ($pointer:expr) => {
                        or_plain!(heap::target(self.runtime.memory, $pointer))
                    };
                }
                macro_rules! jump_if {
                    ($condition:expr, $distance:expr) => {
                        if $condition {
                            if self.stop.load(Relaxed) {
                                cold_path();
                                break 'run Err(Fault::Interrupted);
                            }
                            pc = pc.offset($distance as i32 as isize);
                            continue 'run;
                        }
                    };
                }
                // Pops the operands of a test, and then jumps on it.
                macro_rules! pop_and_jump_if {
                    ($cells:expr, $condition:expr, $distance:expr) => {{
                        let condition = $condition;
                        discard!($cells);
                        jump_if!(condition, $distance)
                    }};
                }
                macro_rules! leave_routine {
                    ($level:expr) => {{
                        // Only a routine returns, and every routine that runs has an activation.
                        let call = self.calls.pop().unwrap_unchecked();
                        *self.display.get_unchecked_mut(usize::from($level)) = call.saved;
                        sp = call.frame;
                        pc = call.return_to;
                    }};
                }

                match *pc {
                    Push(value) => push!(value),
                    Load(ref slot) => push!(or_stop!(defined!(self.cell(slot)), Fault::Undefined)),
                    Store(ref slot) => {
                        store!(slot, top);
                        discard!(1);
                    }
                    Address(ref slot) => push!(self.address(self.cell(slot)) as i64),
                    Undefine(ref slot, cells) => self.cell(slot).write_bytes(0, cells as usize),
                    Offset(offset) => top = top.wrapping_add(offset.into()),
                    Fetch(offset) => {
                        let address = (top as usize).wrapping_add(offset as usize);
                        top = or_stop!(self.runtime.memory.defined(address), Fault::Undefined);
                    }
                    Assign(offset) => {
                        or_stop!(
                            self.runtime
                                .memory
                                .set((top as usize).wrapping_add(offset as usize), second!())
                        );
                        discard!(2);
                    }
                    Index(dimension) => {
                        let offset = or_stop!(
                            dimension.offset(top),
                            Fault::OutOfRange(top, dimension.bounds)
                        );
                        combine!(second!().wrapping_add(offset as i64));
                    }
                    IndexAt(Array { ref first, dimension }) => {
                        let offset = or_stop!(
                            dimension.offset(top),
                            Fault::OutOfRange(top, dimension.bounds)
                        );
                        top = (self.address(self.cell(first)) + offset) as i64;
                    }
                    IndexOpen(ref slot) => {
                        let [low, high, stride] =
                            self.cell(slot).cast::<[i64; 3]>().read().map(flip);
                        let bounds = Bounds::new(low, high);
                        let position =
                            or_stop!(bounds.position(top), Fault::OutOfRange(top, bounds));
                        combine!(second!().wrapping_add(stride.wrapping_mul(position as i64)));
                    }
                    Follow => {
                        top = or_stop!(
                            heap::target(self.runtime.memory, top),
                            heap::pointer_fault(top)
                        ) as i64
                    }
                    Copy(cells) => {
                        or_stop!(self.runtime.memory.copy(
                            second!() as usize,
                            top as usize,
                            cells as usize
                        ));
                        discard!(2);
                    }
                    PushBlock(cells) => {
                        or_stop!(self.runtime.memory.copy(
                            top as usize,
                            self.address(sp),
                            cells as usize
                        ));
                        sp = sp.add(cells as usize);
                        discard!(1);
                    }
                    New { cells, size_class } => {
                        push!(or_stop!(self.runtime.allocate(cells as usize, size_class as usize)))
                    }
                    Dispose { size_class } => {
                        or_stop!(self.runtime.dispose(top, size_class as usize));
                        discard!(1);
                    }

                    Check(bounds) => {
                        _ = or_stop!(bounds.position(top), Fault::OutOfRange(top, bounds))
                    }
                    CheckPointer => or_stop!(
                        heap::is_valid(self.runtime.memory, top).then_some(()),
                        Fault::Dangling
                    ),
                    CheckVariant { selector, variant, part, activates } => {
                        if self.runtime.memory.get((top as usize).wrapping_add(selector as usize))
                            as u32
                            != variant
                        {
                            or_stop!(
                                activates.then_some(()),
                                Fault::InactiveVariant(top as u32, part)
                            );
                            or_stop!(self.runtime.activate(top as usize, part, Some(variant)));
                        }
                    }

                    Add => combine!(or_stop!(second!().checked_add(top), Fault::Overflow)),
                    Subtract => combine!(or_stop!(second!().checked_sub(top), Fault::Overflow)),
                    Multiply => combine!(or_stop!(second!().checked_mul(top), Fault::Overflow)),
                    Div => combine!(or_stop!(
                        second!().checked_div(top),
                        division_fault(top == 0, Fault::Overflow)
                    )),
                    Mod => combine!(or_stop!(
                        modulo(second!(), top),
                        division_fault(top == 0, Fault::NegativeModulus(top))
                    )),
                    Negate => top = or_stop!(top.checked_neg(), Fault::Overflow),
                    Abs => top = or_stop!(top.checked_abs(), Fault::Overflow),
                    Square => top = or_stop!(top.checked_mul(top), Fault::Overflow),
                    Odd => top &= 1,
                    Not => top ^= 1,
                    Compare(relation) => combine!(relation.holds(second!(), top).into()),
                    AddReal => {
                        combine!(or_stop!(finite(real(second!()) + real(top)), Fault::RealOverflow))
                    }
                    SubtractReal => {
                        combine!(or_stop!(finite(real(second!()) - real(top)), Fault::RealOverflow))
                    }
                    MultiplyReal => {
                        combine!(or_stop!(finite(real(second!()) * real(top)), Fault::RealOverflow))
                    }
                    DivideReal => combine!(or_stop!(
                        finite(real(second!()) / real(top)),
                        division_fault(real(top) == 0.0, Fault::RealOverflow)
                    )),
                    NegateReal => top = (-real(top)).to_bits() as i64,
                    CompareReal(relation) => {
                        combine!(relation.holds(real(second!()), real(top)).into())
                    }
                    ToReal => top = (top as f64).to_bits() as i64,
                    InSet(window) => {
                        let is_in =
                            sets::contains(self.runtime.memory, top as usize, window, second!());
                        combine!(or_stop!(is_in, Fault::Undefined).into());
                    }
                    InRange(ref slot) => {
                        let is_in = (second!()..=top).contains(&flip(*self.cell(slot)));
                        discard!(2);
                        top |= i64::from(is_in);
                    }

                    Jump(distance) => jump_if!(true, distance),
                    JumpIf(truth, distance) => pop_and_jump_if!(1, (top != 0) == truth, distance),
                    Switch(bounds) => {
                        let entry = pc.add(1 + or_stop!(bounds.position(top), Fault::NoCase(top)));
                        let Case(distance) = *entry else { break 'run Err(Fault::NoCase(top)) };
                        discard!(1);
                        pc = entry.offset(distance as i32 as isize);
                        continue 'run;
                    }
                    Case(_) | NoCase => break 'run Err(Fault::BadAddress),
                    ForEnter { ref variable, ref last, bounds, downward, target } => {
                        let first = second!();
                        let is_empty = if downward { first < top } else { first > top };
                        if !is_empty {
                            or_stop!(bounds.position(first), Fault::OutOfRange(first, bounds));
                            or_stop!(bounds.position(top), Fault::OutOfRange(top, bounds));
                            store!(variable, first);
                            store!(last, top);
                        }
                        pop_and_jump_if!(2, is_empty, target);
                    }
                    ForNext { ref variable, ref last, step, target } => {
                        let variable = self.cell(variable);
                        if *variable != *self.cell(last) {
                            *variable = flip(flip(*variable).wrapping_add(step.into()));
                            jump_if!(true, target);
                        }
                    }
                    Call(_, ref entry) => {
                        *sp = flip(top);
                        let frame = sp.add(1).sub(entry.parameter_cells as usize);
                        if frame.wrapping_add(entry.total_cells as usize).addr() > self.stack_limit
                        {
                            or_stop!(
                                self.make_room(self.address(frame) + entry.total_cells as usize)
                            );
                        }
                        or_stop!((!self.stop.load(Relaxed)).then_some(()), Fault::Interrupted);
                        let saved = std::mem::replace(
                            self.display.get_unchecked_mut(usize::from(entry.level)),
                            frame,
                        );
                        self.calls.push(Activation { return_to: pc.add(1), frame, saved });
                        sp = frame.add(entry.frame_cells as usize);
                        pc = self.linked.code.as_ptr().add(entry.start as usize);
                        continue 'run;
                    }
                    Return(level) => {
                        leave_routine!(level);
                        discard!(1);
                        continue 'run;
                    }
                    ReturnValue(level) => {
                        leave_routine!(level);
                        continue 'run;
                    }
                    Instruction::Service(ref service) => {
                        *sp = flip(top);
                        match or_stop!(self.serve(service, pc, sp.add(1))) {
                            Some(after) => sp = after,
                            None => break 'run Ok(*service),
                        }
                        discard!(1);
                    }

                    Move { ref to, ref from } => store!(to, load!(from)),
                    StoreChecked(ref to, bounds) => {
                        store!(to, or_plain!(bounds.admit(top)));
                        discard!(1);
                    }
                    UndefineOne(ref slot) => *self.cell(slot) = 0,
                    AddSlot(ref right) => top = or_plain!(top.checked_add(load!(right))),
                    SubtractSlot(ref right) => top = or_plain!(top.checked_sub(load!(right))),
                    MultiplySlot(ref right) => top = or_plain!(top.checked_mul(load!(right))),
                    DivSlot(ref right) => top = or_plain!(top.checked_div(load!(right))),
                    ModSlot(ref right) => top = or_plain!(modulo(top, load!(right))),
                    // A slot holds 32 bits of integer, so two of them cannot overflow 64.
                    Sum(ref left, ref right, bounds) => {
                        push!(or_plain!(bounds.admit(load!(left).wrapping_add(load!(right)))))
                    }
                    Difference(ref left, ref right, bounds) => {
                        push!(or_plain!(bounds.admit(load!(left).wrapping_sub(load!(right)))))
                    }
                    Product(ref left, ref right) => push!(load!(left).wrapping_mul(load!(right))),
                    Quotient(ref left, ref right) => {
                        push!(or_plain!(load!(left).checked_div(load!(right))))
                    }
                    Remainder(ref left, ref right) => {
                        push!(or_plain!(modulo(load!(left), load!(right))))
                    }
                    SetSum { ref to, ref left, ref right, bounds } => {
                        store!(to, or_plain!(bounds.admit(load!(left).wrapping_add(load!(right)))))
                    }
                    SetDifference { ref to, ref left, ref right, bounds } => {
                        store!(to, or_plain!(bounds.admit(load!(left).wrapping_sub(load!(right)))))
                    }
                    AddSlotStore { ref to, ref right, bounds } => {
                        store!(
                            to,
                            or_plain!(
                                top.checked_add(load!(right)).and_then(|sum| bounds.admit(sum))
                            )
                        );
                        discard!(1);
                    }
                    AddStore(ref to, bounds) => {
                        store!(
                            to,
                            or_plain!(second!().checked_add(top).and_then(|sum| bounds.admit(sum)))
                        );
                        discard!(2);
                    }
                    AddRealSlot(ref right) => {
                        top = or_plain!(finite(real(top) + real(load!(right))))
                    }
                    SubtractRealSlot(ref right) => {
                        top = or_plain!(finite(real(top) - real(load!(right))))
                    }
                    MultiplyRealSlot(ref right) => {
                        top = or_plain!(finite(real(top) * real(load!(right))))
                    }
                    DivideRealSlot(ref right) => {
                        top = or_plain!(finite(real(top) / real(load!(right))))
                    }
                    RealSum(ref left, ref right) => {
                        push!(or_plain!(finite(real(load!(left)) + real(load!(right)))))
                    }
                    RealDifference(ref left, ref right) => {
                        push!(or_plain!(finite(real(load!(left)) - real(load!(right)))))
                    }
                    RealProduct(ref left, ref right) => {
                        push!(or_plain!(finite(real(load!(left)) * real(load!(right)))))
                    }
                    AddRealStore(ref to) => {
                        store!(to, or_plain!(finite(real(second!()) + real(top))));
                        discard!(2);
                    }
                    Element(ref array, ref index) => {
                        push!(self.address(element!(array, load!(index))) as i64)
                    }
                    LoadElement(ref array, ref index) => {
                        push!(or_plain!(defined!(element!(array, load!(index)))))
                    }
                    StoreElement(ref array, ref index) => {
                        *element!(array, load!(index)) = flip(top);
                        discard!(1);
                    }
                    SetElement { ref array, ref index, ref value } => {
                        *element!(array, load!(index)) = flip(load!(value))
                    }
                    FetchAt(ref array) => top = or_plain!(defined!(element!(array, top))),
                    AssignAt(ref array) => {
                        *element!(array, top) = flip(second!());
                        discard!(2);
                    }
                    IndexSlot(dimension, ref index) => {
                        top = indexed!(top, dimension, load!(index)) as i64
                    }
                    FetchIndexSlot(dimension, ref index, offset) => {
                        top = fetch!(indexed!(top, dimension, load!(index)), offset)
                    }
                    AssignIndexSlot(dimension, ref index, offset) => {
                        assign!(indexed!(top, dimension, load!(index)), offset, second!());
                        discard!(2);
                    }
                    FetchIndex(dimension, offset) => {
                        combine!(fetch!(indexed!(second!(), dimension, top), offset))
                    }
                    ElementVia { ref reference, ref index, dimension } => {
                        push!(indexed!(load!(reference), dimension, load!(index)) as i64)
                    }
                    LoadElementVia { ref reference, ref index, dimension, offset } => {
                        push!(fetch!(indexed!(load!(reference), dimension, load!(index)), offset));
                    }
                    StoreElementVia { ref reference, ref index, dimension, offset } => {
                        assign!(indexed!(load!(reference), dimension, load!(index)), offset, top);
                        discard!(1);
                    }
                    LoadVia(ref reference, offset) => push!(fetch!(load!(reference), offset)),
                    StoreVia(ref reference, offset) => {
                        assign!(load!(reference), offset, top);
                        discard!(1);
                    }
                    FollowSlot(ref pointer) => push!(follow!(load!(pointer)) as i64),
                    LoadField(ref pointer, offset) => {
                        push!(fetch!(follow!(load!(pointer)), offset))
                    }
                    StoreField(ref pointer, offset) => {
                        assign!(follow!(load!(pointer)), offset, top);
                        discard!(1);
                    }
                    FetchField(offset) => top = fetch!(follow!(top), offset),
                    InSetAt(ref set, window) => {
                        let set = self.cell(set);
                        or_plain!(defined!(set));
                        top = window
                            .cell_of(top)
                            .map_or(0, |cell| flip(*set.add(cell)) >> (top & 63) & 1);
                    }
                    JumpCompare(relation, distance) => {
                        pop_and_jump_if!(2, relation.holds(second!(), top), distance)
                    }
                    JumpCompareReal(relation, distance) => {
                        pop_and_jump_if!(2, relation.holds(real(second!()), real(top)), distance)
                    }
                    JumpCompareSlot(relation, ref right, distance) => {
                        pop_and_jump_if!(1, relation.holds(top, load!(right)), distance)
                    }
                    JumpLess(ref left, ref right, distance) => {
                        jump_if!(load!(left) < load!(right), distance)
                    }
                    JumpLessEqual(ref left, ref right, distance) => {
                        jump_if!(load!(left) <= load!(right), distance)
                    }
                    JumpEqual(ref left, ref right, distance) => {
                        jump_if!(load!(left) == load!(right), distance)
                    }
                    JumpNotEqual(ref left, ref right, distance) => {
                        jump_if!(load!(left) != load!(right), distance)
                    }
                    JumpOdd(truth, ref slot, distance) => {
                        jump_if!(load!(slot) & 1 == i64::from(truth), distance)
                    }
                    JumpNil(truth, distance) => {
                        or_plain!(heap::is_valid(self.runtime.memory, top).then_some(()));
                        pop_and_jump_if!(1, (top == NIL) == truth, distance);
                    }
                    JumpSlotNil(truth, ref slot, distance) => {
                        let pointer = load!(slot);
                        or_plain!(heap::is_valid(self.runtime.memory, pointer).then_some(()));
                        jump_if!((pointer == NIL) == truth, distance);
                    }
                    JumpElement(truth, ref array, ref index, distance) => {
                        jump_if!(
                            or_plain!(defined!(element!(array, load!(index)))) == i64::from(truth),
                            distance
                        );
                    }
                    JumpAt(truth, ref array, distance) => {
                        pop_and_jump_if!(
                            1,
                            or_plain!(defined!(element!(array, top))) == i64::from(truth),
                            distance
                        );
                    }
                    ReturnSlot(level, ref result) => {
                        top = load!(result);
                        leave_routine!(level);
                        continue 'run;
                    }
                    ReturnChecked(level, bounds) => {
                        or_plain!(bounds.position(top));
                        leave_routine!(level);
                        continue 'run;
                    }
                }
                pc = pc.add(1);
            };
            self.position = self.position_of(pc);
            self.sp = self.address(sp) + 1;
            stop
        }
    }

    #[cold]
    #[inline(never)]
    fn fallback(&self, pc: *const Instruction) -> Option<*const Instruction> {
        let plain = self.linked.fallbacks[self.position_of(pc)]?;
        Some(self.linked.code.as_ptr().wrapping_add(plain as usize))
    }

    /// Runs a service on the stack that ends at `end`, and gives its new end.
    /// `None` leaves a control service to `control`.
    #[inline(never)]
    fn serve(
        &mut self,
        service: &Service,
        pc: *const Instruction,
        end: *mut i64,
    ) -> Result<Option<*mut i64>, Fault> {
        if service.is_control() {
            return Ok(None);
        }
        let (taken, left) = service.stack_effect();
        let first = self.address(end) - taken as usize;
        let operands = Operands(self.runtime.memory.cells(first, taken.max(left) as usize)?);
        let (linked, position) = (self.linked, self.position_of(pc));
        self.runtime.serve(*service, operands, || {
            linked.bytecode.sites[linked.origin(position).1.site].span
        })?;
        Ok(Some(self.pointer(first + left as usize)))
    }
}
