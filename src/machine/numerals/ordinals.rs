//! Integers, truth values and enumerated values as text, in Free Pascal's way.

use super::{parse_signed, parse_unsigned};
use crate::model::{Model, TypeId, TypeKind};

/// Appends a value, and says whether it stands at the left of a field.
pub fn write(text: &mut Vec<u8>, model: &Model, ty: TypeId, value: i64) -> bool {
    let mut buffer = itoa::Buffer::new();
    let (word, is_left) = match model.enumerated(ty, value) {
        _ if ty == TypeId::QWORD => (buffer.format(value as u64), false),
        _ if model.host(ty) == TypeId::BOOLEAN => {
            (if value == 0 { "FALSE" } else { "TRUE" }, false)
        }
        Some(constant) => (model.spelling(constant), true),
        None => (buffer.format(value), false),
    };
    text.extend_from_slice(word.as_bytes());
    is_left
}

/// An error is the place of the wrong byte. The value may still lie outside the type's range.
pub fn parse(model: &Model, ty: TypeId, text: &[u8]) -> Result<i128, usize> {
    if let TypeKind::Enumeration(constants) = model.type_kind(model.host(ty)) {
        let name = text.trim_ascii_start();
        let is_named =
            |&constant: &_| model.spelling(constant).as_bytes().eq_ignore_ascii_case(name);
        let found = constants.iter().copied().find(is_named);
        return found
            .map(|constant| model.ordinal_of(constant).into())
            .ok_or(text.len() - name.len() + 1);
    }
    match model.bounds(ty) {
        (0.., _) => parse_unsigned(text).map(i128::from),
        _ => parse_signed(text, model.size_of(ty) as u32).map(i128::from),
    }
}
