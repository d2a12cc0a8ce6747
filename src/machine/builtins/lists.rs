//! Between a string and an array of its parts.

use super::Call;
use crate::machine::fault::Fault;
use crate::machine::values::arrays::Slice;
use crate::model::TypeId;

pub fn split(call: &mut Call) -> Result<(), Fault> {
    let text = call.bytes(0)?.to_vec();
    if call.count() == 2 {
        return give(call, || text.split(|&byte| byte <= b' ').filter(|word| !word.is_empty()));
    }
    let separator = call.bytes(1)?.to_vec();
    give(call, || {
        // An empty separator is found nowhere, as by `pos`.
        let ends =
            memchr::memmem::find_iter(&text, &separator).take_while(|_| !separator.is_empty());
        let mut start = 0;
        let (text, gap) = (&text, separator.len());
        ends.chain([text.len()])
            .map(move |end| &text[std::mem::replace(&mut start, end + gap)..end])
    })
}

pub fn letters(call: &mut Call) -> Result<(), Fault> {
    let text = call.bytes(0)?.to_vec();
    give(call, || text.chunk_by(|before, byte| !before.is_ascii() && byte & 0xC0 == 0x80))
}

/// Fills the last argument, which takes the result. The parts are counted first, so that the
/// limit of memory is met before any is made.
fn give<'t, Parts: Iterator<Item = &'t [u8]>>(
    call: &mut Call,
    parts: impl Fn() -> Parts,
) -> Result<(), Fault> {
    let (array, ty) = (call.address(call.count() - 1), call.ty(call.count() - 1));
    let (stride, values) = (call.model().stride(TypeId::STRING), &mut call.runtime.values);
    values.resize_all(array, ty, &[parts().count() as i64])?;
    let addresses = (values.slice_at(array).address..).step_by(stride);
    addresses.zip(parts()).try_for_each(|(at, part)| values.store_bytes(at, TypeId::STRING, part))
}

pub fn join(call: &Call) -> Result<Vec<u8>, Fault> {
    let (Slice { address, count }, values) = (call.slice(0), &call.runtime.values);
    let (separator, stride, mut joined) =
        (call.bytes(1)?, call.model().stride(TypeId::STRING), Vec::new());
    for position in 0..count {
        let part = values.text_at(address + position * stride, TypeId::STRING);
        let part = part.map_err(|_| call.missing_element(position))?;
        joined.extend(if position > 0 { separator } else { &[] });
        joined.extend(values.text(part)?);
        call.make_room(joined.len())?;
    }
    Ok(joined)
}
