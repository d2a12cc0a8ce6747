//! Copies a variable with its strings and dynamic arrays, so that a change to it can be noticed.

use super::Values;
use super::ref_counts::handle_at;
use super::walk::{Variables, Walk};
use crate::bytecode::CELL;
use crate::bytecode::header::LENGTH;
use crate::model::{TypeFlags, TypeId};

/// What is past this many bytes is left out.
pub const MAX_SNAPSHOT_BYTES: usize = 1 << 16;

#[derive(Default)]
pub struct Snapshot {
    /// Bytes by their addresses. While they stay as they are, so does the value.
    pub pieces: Vec<(usize, Vec<u8>)>,
    /// The same for equal values, wherever their blocks lie.
    pub value: Vec<u8>,
}

impl Values<'_> {
    /// Adds some bytes to a snapshot's pieces, and gives them.
    pub fn note_bytes(&self, address: usize, length: usize, snapshot: &mut Snapshot) -> Vec<u8> {
        let bytes = self.memory.bytes(address, length).unwrap_or_default().to_vec();
        snapshot.pieces.push((address, bytes.clone()));
        bytes
    }

    /// Adds the length of the string or dynamic array at an address to the pieces, and gives it.
    pub fn note_length(&self, address: usize, snapshot: &mut Snapshot) -> Vec<u8> {
        self.note_bytes(handle_at(&self.memory, address).wrapping_add(LENGTH), CELL, snapshot)
    }

    pub fn note_value(&self, address: usize, ty: TypeId, snapshot: &mut Snapshot) {
        let (model, mut pending) = (self.model, vec![Variables { address, ty, count: 1 }]);
        while let Some(Variables { address, ty, count }) = pending.pop() {
            let (stride, room) =
                (model.stride(ty), MAX_SNAPSHOT_BYTES.saturating_sub(snapshot.value.len()));
            let count = count.min(room / stride.max(1));
            let mut bytes = self.note_bytes(address, count * stride, snapshot);
            if bytes.is_empty() {
                continue;
            }

            let handles = Walk::over(TypeFlags::REF_COUNTED, address, ty, count);
            for (at, ty) in handles.collect(model, &self.memory) {
                let (slice, length) = (self.slice_at(at), self.note_length(at, snapshot));
                if slice.count > 0 && length.len() == CELL {
                    bytes[at - address..][..CELL].copy_from_slice(&length);
                }
                let ty = model.element(ty).unwrap_or(TypeId::CHAR);
                pending.push(Variables { address: slice.address, ty, count: slice.count });
            }
            snapshot.value.extend(bytes);
        }
    }
}
