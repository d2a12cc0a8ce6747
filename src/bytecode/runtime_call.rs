//! The instructions that call into `machine/values/`: strings, dynamic arrays, sets and variants.

use super::operands::{Members, Relation};
use super::table::instructions;
use crate::library::Builtin;
use crate::model::{PartId, RoutineId, SetWords, TypeId};

instructions! { RuntimeCall;
    /// real → result
    RealFunction(function: Builtin): 1 => 1;
    ExtendedFunction(function: Builtin): 2 => 2;
    /// left right → truth, for the strings at two addresses
    CompareStrings(relation: Relation, length: u32): 2 => 1;
    /// unpacked low high start packed count → , for `pack` and `unpack`
    Transfer(element: TypeId, to_packed: bool): 6 => 0;

    // Texts. `ty` is the type of the variable that one goes to.

    /// address length → text
    TextOfArray(ends_at_zero: bool): 2 => 1;
    /// address → text, emptying the long string there
    TakeText: 1 => 1;
    /// text → the same text, which no longer depends on a variable
    OwnText: 1 => 1;
    /// text →
    DropText: 1 => 0;
    /// integer → text
    TextOfInteger: 1 => 1;
    /// text → its length
    TextLength: 1 => 1;
    /// text index count → text, for `copy`
    Substring: 3 => 1;
    /// text → text
    Trim: 1 => 1;
    /// part text index → where the part first stands from there on, or 0
    Position: 3 => 1;
    /// text address index →
    InsertText(ty: TypeId): 3 => 0;
    /// address index count →
    DeleteText(ty: TypeId): 3 => 0;
    /// text text → text, perhaps cut to the length of a short string
    Concatenate(is_cut: bool): 2 => 1;
    /// text text → truth
    CompareTexts(relation: Relation): 2 => 1;
    /// text address →
    StoreText(ty: TypeId): 2 => 0;
    /// text text address → , appending if the first text is the variable's
    StoreJoined(ty: TypeId): 3 => 0;
    /// source destination → , for a short string that may have no value
    CopyShort(ty: TypeId): 2 => 0;

    // Variables that hold the handles of long strings and dynamic arrays.

    /// address →
    StartEmpty(ty: TypeId): 1 => 0;
    /// address size → , for variables side by side that have been copied, or are to be emptied
    Retain(ty: TypeId): 2 => 0;
    Release(ty: TypeId): 2 => 0;
    /// source destination size →
    #[strum(serialize = "copy_counted")]
    CopyRefCounted(ty: TypeId): 3 => 0;
    /// address length →
    Resize(ty: TypeId): 2 => 0;
    /// address → , making the variable all zeros
    Clear(ty: TypeId): 1 => 0;
    /// handle → handle
    #[strum(serialize = "pin_counted")]
    PinRefCounted(ty: TypeId): 1 => 1;

    // `@`, and one type's bytes seen as another's.

    /// address → pointer
    Refer(ty: TypeId): 1 => 1;
    /// pointer → pointer, if its variable can be used as one of this type
    CheckTarget(ty: TypeId): 1 => 1;
    /// address end type → address, the same for an untyped parameter
    CheckView(ty: TypeId): 3 => 1;
    /// address → address. Each byte of the values there counts as a value.
    Expose(ty: TypeId): 1 => 1;
    /// address count → address, the same for some characters of a string
    ExposeCharacters: 2 => 1;

    // The end of variables, which closes their files, releases their handles and makes pointers
    // from `@` dangle.
    /// frame → , for a call of this routine that is about to return
    EndScope(routine: RoutineId): 1 => 0;
    /// address → , for a variable that is about to be disposed of
    EndVariable(ty: TypeId): 1 => 0;

    // Sets are worked out on a stack of their own.

    EmptySet: 0 => 0;
    /// value →
    AddMember: 1 => 0;
    /// low high →
    AddMembers: 2 => 0;
    /// address →
    LoadSet(words: SetWords): 1 => 0;
    /// address →
    StoreSet(words: SetWords, members: Members): 1 => 0;
    Union: 0 => 0;
    Intersection: 0 => 0;
    SetMinus: 0 => 0;
    SymmetricDifference: 0 => 0;
    /// → truth
    CompareSets(relation: Relation): 0 => 1;
    /// value → truth
    HasMember: 1 => 1;

    // Variants, and references that keep a variable in existence.

    /// value record-address →
    SetTag(part: PartId): 2 => 0;
    /// address → address. Fixes a variant of a new record.
    FixVariant(part: PartId, variant: u32): 1 => 1;
    /// address → address. The record's variant is fixed as given, or is not fixed.
    CheckFixed(part: PartId, variant: Option<u32>): 1 => 1;
    /// address → address. The record was not made by `new` with tags.
    CheckWhole(part: PartId): 1 => 1;
    /// source destination size → , without changing a variant that is pinned
    CopyGuarded: 3 => 0;
    /// address → address
    PinTarget: 1 => 1;
    /// pointer → pointer, in a program where `@` may have made it
    PinAny: 1 => 1;
    /// address → address, for the selector at this offset
    PinVariant(selector: u64): 1 => 1;
    /// file → file
    PinBuffer: 1 => 1;
    Unpin(count: u32): 0 => 0;
}
