//! The functions of one real that ISO 7185 has, for the checker and the machine alike.

use super::Builtin;
use crate::extended::Extended;

macro_rules! functions_of {
    ($($name:ident: $ty:ty),*) => {$(
        pub fn $name(self) -> Option<fn($ty) -> $ty> {
            Some(match self {
                Builtin::Sqr => |x| x * x,
                Builtin::Sqrt => <$ty>::sqrt,
                Builtin::Sin => <$ty>::sin,
                Builtin::Cos => <$ty>::cos,
                Builtin::Exp => <$ty>::exp,
                Builtin::Ln => <$ty>::ln,
                Builtin::Arctan => <$ty>::atan,
                _ => return None,
            })
        }
    )*};
}

impl Builtin {
    functions_of!(of_double: f64, of_extended: Extended);
}
