//! The instructions that `machine/files/` carries out. `file` is the address of a file variable.

use super::cells_of;
use super::table::instructions;
use crate::model::TypeId;

instructions! { FileOperation;

    /// The next operation is under `{$I-}`. If it fails, it gives 0.
    Tolerate: 0 => 0;
    /// file →
    Reset(ty: TypeId): 1 => 0;
    Rewrite(ty: TypeId): 1 => 0;
    Get: 1 => 0;
    Put: 1 => 0;
    Page: 1 => 0;
    ReadLine: 1 => 0;
    WriteLine: 1 => 0;
    /// file → the address of its buffer variable
    Buffer: 1 => 1;
    /// The same, but a component must be there to read.
    BufferToRead: 1 => 1;
    /// file → truth
    Eof: 1 => 1;
    Eoln: 1 => 1;
    /// file → value
    ReadChar: 1 => 1;
    ReadInteger(ty: TypeId): 1 => 1;
    ReadEnumerated(ty: TypeId): 1 => 1;
    ReadReal(ty: TypeId): 1 => cells_of(ty);
    /// file address →
    ReadText(ty: TypeId): 2 => 0;
    /// file value width →
    WriteChar: 3 => 0;
    WriteInteger: 3 => 0;
    WriteUnsigned: 3 => 0;
    WriteEnumerated(ty: TypeId): 3 => 0;
    WriteReal(ty: TypeId): 2 + cells_of(ty) => 0;
    WriteText: 3 => 0;
    WriteString(length: u32): 3 => 0;
    /// file value width places →
    WriteFixed(ty: TypeId): 3 + cells_of(ty) => 0;
}
