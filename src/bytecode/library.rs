//! What a call of the library knows of its arguments.

use crate::library::Builtin;
use crate::model::TypeId;
use crate::source::Span;

#[derive(Debug)]
pub struct LibrarySite {
    pub routine: Builtin,
    /// A result that is neither a scalar nor a text goes to a variable, which is one more.
    pub arguments: Vec<Passed>,
    /// The type of the scalar or text that it leaves on the stack.
    pub result: Option<TypeId>,
    pub checks_io: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct Passed {
    pub ty: TypeId,
    pub form: Form,
    /// The argument's first cell, counted from the first argument's.
    pub cell: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Scalar,
    Extended,
    Text,
    /// The address of a variable or of a set.
    Variable,
    /// The address of an array's first element, and the number of elements.
    Elements,
    /// For an untyped parameter: an address, the end of the bytes there, and their type.
    Extent,
}

impl Form {
    pub fn cells(self) -> u32 {
        match self {
            Form::Scalar | Form::Text | Form::Variable => 1,
            Form::Extended | Form::Elements => 2,
            Form::Extent => 3,
        }
    }
}
