//! The operations of the x87 unit.

#![allow(unsafe_code, reason = "Rust has no type for the unit's reals")]

use std::arch::asm;

use super::Extended;

/// Windows starts each thread with the unit rounding to 53 bits. Nothing else there uses the unit.
#[inline]
pub fn use_all_bits() {
    /// 64 bits, rounding to the nearest, and no exceptions.
    static CONTROL_WORD: u16 = 0x37F;
    if cfg!(windows) {
        // SAFETY: only the word is read.
        unsafe { asm!("fldcw [{}]", in(reg) &raw const CONTROL_WORD, options(nostack, readonly)) }
    }
}

/// A row is `name(operands) -> Result: instructions;`. They find each operand at the address of
/// its name, store the result at `{result}`, and leave the unit's stack empty.
macro_rules! operations {
    ($($name:ident($($operand:ident: $ty:ty),+) -> $result:ty: $($line:literal)+;)*) => {$(
        #[inline]
        pub fn $name($($operand: $ty),+) -> $result {
            use_all_bits();
            let mut result = <$result>::default();
            // SAFETY: only the operands are read and only the result is written, each at its size.
            unsafe {
                asm!(
                    $($line,)+
                    $($operand = in(reg) &raw const $operand,)+
                    result = in(reg) &raw mut result,
                    out("st(0)") _, out("st(1)") _, out("st(2)") _, out("st(3)") _,
                    out("st(4)") _, out("st(5)") _, out("st(6)") _, out("st(7)") _,
                    options(nostack),
                );
            }
            result
        }
    )*};
}

operations! {
    from_f64(x: f64) -> Extended: "fld qword ptr [{x}]" "fstp tbyte ptr [{result}]";
    to_f64(x: Extended) -> f64: "fld tbyte ptr [{x}]" "fstp qword ptr [{result}]";
    to_f32(x: Extended) -> f32: "fld tbyte ptr [{x}]" "fstp dword ptr [{result}]";

    add(x: Extended, y: Extended) -> Extended: "fld tbyte ptr [{x}]" "fld tbyte ptr [{y}]" "faddp st(1), st" "fstp tbyte ptr [{result}]";
    sub(x: Extended, y: Extended) -> Extended: "fld tbyte ptr [{x}]" "fld tbyte ptr [{y}]" "fsubp st(1), st" "fstp tbyte ptr [{result}]";
    mul(x: Extended, y: Extended) -> Extended: "fld tbyte ptr [{x}]" "fld tbyte ptr [{y}]" "fmulp st(1), st" "fstp tbyte ptr [{result}]";
    div(x: Extended, y: Extended) -> Extended: "fld tbyte ptr [{x}]" "fld tbyte ptr [{y}]" "fdivp st(1), st" "fstp tbyte ptr [{result}]";
    sqrt(x: Extended) -> Extended: "fld tbyte ptr [{x}]" "fsqrt" "fstp tbyte ptr [{result}]";
    round_ties_even(x: Extended) -> Extended: "fld tbyte ptr [{x}]" "frndint" "fstp tbyte ptr [{result}]";
    scale(x: Extended, power: Extended) -> Extended: "fld tbyte ptr [{power}]" "fld tbyte ptr [{x}]" "fscale" "fstp tbyte ptr [{result}]" "fstp st(0)";

    sin(x: Extended) -> Extended: "fld tbyte ptr [{x}]" "fsin" "fstp tbyte ptr [{result}]";
    cos(x: Extended) -> Extended: "fld tbyte ptr [{x}]" "fcos" "fstp tbyte ptr [{result}]";
    // `fptan` pushes a 1 after the tangent. If it refuses the angle, it leaves the copy to be dropped.
    tan(x: Extended) -> Extended: "fld tbyte ptr [{x}]" "fld st(0)" "fptan" "fstp st(0)" "fstp tbyte ptr [{result}]" "ffree st(0)";
    atan2(y: Extended, x: Extended) -> Extended: "fld tbyte ptr [{y}]" "fld tbyte ptr [{x}]" "fpatan" "fstp tbyte ptr [{result}]";
    times_log2(y: Extended, x: Extended) -> Extended: "fld tbyte ptr [{y}]" "fld tbyte ptr [{x}]" "fyl2x" "fstp tbyte ptr [{result}]";
    exp2_minus_one(x: Extended) -> Extended: "fld tbyte ptr [{x}]" "f2xm1" "fstp tbyte ptr [{result}]";
}
