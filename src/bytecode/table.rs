//! Makes an instruction set from a table, so that each instruction is defined in one row.

use super::operands::{Operand, OperandMut};

/// Where control goes after an instruction, other than to its jump target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Next,
    Stop,
    /// To one of this many following instructions.
    Table(u64),
}

/// A row is `Name(operand: Type, ...): cells taken => cells left`, and then `, flow` unless
/// control goes on to the next instruction. The operands' types say which are slots and targets.
macro_rules! instructions {
    (@flow) => { $crate::bytecode::Flow::Next };
    (@flow $flow:expr) => { $flow };
    ($set:ident; $(
        $(#[$doc:meta])*
        $name:ident $(($($operand:ident: $ty:ty),+))?: $taken:expr => $left:expr $(, $flow:expr)?;
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr, strum::VariantNames)]
        #[strum(serialize_all = "snake_case")]
        pub enum $set {
            $($(#[$doc])* $name $(($($ty),+))?,)*
        }

        #[allow(unused_variables, dead_code, reason = "few rows need operands, and few sets `flow`")]
        impl $set {
            /// How many cells it takes from the stack, and how many it leaves.
            #[inline(always)]
            pub fn stack_effect(self) -> (u32, u32) {
                match self {
                    $($set::$name $(($($operand),+))? => ($taken, $left),)*
                }
            }

            pub fn flow(self) -> $crate::bytecode::Flow {
                match self {
                    $($set::$name $(($($operand),+))? => instructions!(@flow $($flow)?),)*
                }
            }
        }

        impl $crate::bytecode::Operand for $set {
            #[inline]
            fn visit<'a>(&'a mut self, visit: &mut impl FnMut($crate::bytecode::OperandMut<'a>)) {
                match self {
                    $($set::$name $(($($operand),+))? => { $($($operand.visit(visit);)+)? })*
                }
            }
        }
    };
}
pub(super) use instructions;

impl<T: Operand> Operand for Option<T> {
    fn visit<'a>(&'a mut self, visit: &mut impl FnMut(OperandMut<'a>)) {
        self.iter_mut().for_each(|operand| operand.visit(visit));
    }
}
