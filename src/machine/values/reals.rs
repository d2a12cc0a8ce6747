//! Reals of each precision, on the stack and in variables.

use super::arithmetic::{bits, real};
use crate::bytecode::CELL;
use crate::extended::Extended;
use crate::machine::fault::Fault;
use crate::machine::memory::Memory;
use crate::model::{Model, Scalar, TypeId};

/// A value as the stack holds a real of some type.
pub fn cells_as(ty: TypeId, value: Extended) -> Result<[i64; 2], Fault> {
    let double = match ty {
        TypeId::EXTENDED => return Ok(value.cells()),
        TypeId::SINGLE => value.to_f32().into(),
        _ => value.to_f64(),
    };
    if double.is_infinite() && value.is_finite() {
        Err(Fault::RealOverflow)
    } else {
        Ok([bits(double), 0])
    }
}

/// The reverse.
pub fn value_of(ty: TypeId, cells: impl Fn(usize) -> i64) -> Extended {
    match ty {
        TypeId::EXTENDED => Extended::from_cells([cells(0), cells(1)]),
        _ => real(cells(0)).into(),
    }
}

/// The real in a variable, if it has a value.
pub fn load(model: &Model, memory: &Memory, address: usize, ty: TypeId) -> Option<Extended> {
    let first = memory.defined(model.scalar(ty), address)?;
    let cell = |part| if part == 0 { first } else { memory.get(Scalar::U16, address + CELL) };
    Some(value_of(model.stored_real(ty), cell))
}

pub fn store(
    model: &Model,
    memory: &mut Memory,
    address: usize,
    ty: TypeId,
    value: Extended,
) -> Result<(), Fault> {
    let [first, second] = cells_as(model.stored_real(ty), value)?;
    if model.stored_real(ty) == TypeId::EXTENDED {
        memory.set(Scalar::U16, address + CELL, second)?;
    }
    memory.set(model.scalar(ty), address, first)
}
