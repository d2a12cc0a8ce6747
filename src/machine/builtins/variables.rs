//! The routines on whole variables: dynamic arrays, and the bytes of anything.

use super::Call;
use crate::machine::fault::Fault;
use crate::machine::values::arrays::Slice;

pub fn set_length(call: &mut Call) -> Result<(), Fault> {
    let (variable, ty, length) = (call.address(0), call.ty(0), call.integer(1));
    if call.model().is_string(ty) {
        return call.runtime.values.resize_string(variable, ty, length);
    }
    let lengths: Vec<i64> = (1..call.count()).map(|position| call.integer(position)).collect();
    call.runtime.values.resize_all(variable, ty, &lengths)
}

/// The result goes to a variable, which is the last argument.
pub fn copy(call: &mut Call) -> Result<(), Fault> {
    let (result, ty) = (call.address(3), call.ty(3));
    let [_, part, _] =
        call.runtime.values.split(call.slice(0), ty, call.integer(1), call.integer(2));
    call.runtime.values.join_slices(result, ty, &[part])
}

/// `concat` of arrays, whose last argument takes the result too.
pub fn concat(call: &mut Call) -> Result<(), Fault> {
    let last = call.count() - 1;
    let parts: Vec<Slice> = (0..last).map(|position| call.slice(position)).collect();
    call.runtime.values.join_slices(call.address(last), call.ty(last), &parts)
}

pub fn insert(call: &mut Call) -> Result<(), Fault> {
    let (part, array, ty, index) = (call.slice(0), call.address(1), call.ty(1), call.integer(2));
    let values = &mut call.runtime.values;
    let [before, _, after] = values.split(values.slice_at(array), ty, index, 0);
    values.join_slices(array, ty, &[before, part, after])
}

pub fn delete(call: &mut Call) -> Result<(), Fault> {
    let (array, ty, index) = (call.address(0), call.ty(0), call.integer(1));
    let count = if index < 0 { 0 } else { call.integer(2) };
    let values = &mut call.runtime.values;
    match values.split(values.slice_at(array), ty, index, count) {
        [_, Slice { count: 0, .. }, _] => Ok(()),
        [before, _, after] => values.join_slices(array, ty, &[before, after]),
    }
}

/// Repeats a value of `SIZE` bytes.
pub fn fill<const SIZE: usize>(call: &mut Call) -> Result<(), Fault> {
    let (extent, count) = (call.extent(0), call.amount(1).saturating_mul(SIZE));
    let pattern = call.integer(2).to_le_bytes();
    if pattern[..SIZE] == [0; SIZE] && call.runtime.values.zero_extent(extent, count)? {
        return Ok(());
    }
    call.runtime.values.write_extent(extent, count, |start, bytes| {
        (start..).zip(bytes).for_each(|(at, byte)| *byte = pattern[at % SIZE]);
    })
}

pub fn move_bytes(call: &mut Call) -> Result<(), Fault> {
    let (from, to, count) = (call.extent(0), call.extent(1), call.amount(2));
    call.runtime.values.move_bytes(from, to, count)
}

pub fn compare_bytes(call: &Call) -> Result<i64, Fault> {
    let bytes = |side| call.runtime.values.read_extent(call.extent(side), call.amount(2));
    Ok(bytes(0)?.cmp(&bytes(1)?) as i64)
}
