//! What a routine gives back.

use crate::extended::Extended;
use crate::machine::fault::Stop;

pub type Reply = Result<Answer, Stop>;

pub enum Answer {
    None,
    /// Any ordinal value.
    Integer(i64),
    Real(Extended),
    /// A string or a character.
    Text(Vec<u8>),
}

macro_rules! answers {
    ($($ty:ty => $variant:ident),*) => {$(
        impl From<$ty> for Answer {
            fn from(value: $ty) -> Answer {
                Answer::$variant(value.into())
            }
        }
    )*};
}

answers!(i64 => Integer, u32 => Integer, u8 => Integer, bool => Integer, f64 => Real);
answers!(Extended => Real);
answers!(Vec<u8> => Text, &[u8] => Text);

impl From<()> for Answer {
    fn from((): ()) -> Answer {
        Answer::None
    }
}
