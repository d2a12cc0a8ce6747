//! Searching, cutting and joining strings, for every unit. Places count from 1.

use std::borrow::Cow;

use memchr::memmem;

use super::Call;
use crate::machine::fault::Fault;
use crate::machine::values::substrings::{part, position};

/// The bits of `treplaceflags`.
const REPLACE_ALL: u8 = 0;
const IGNORE_CASE: u8 = 1;

/// Whether capitals and small letters differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Exact,
    Ignored,
}

fn folded(text: &[u8], case: Case) -> Cow<'_, [u8]> {
    if case == Case::Ignored { text.to_ascii_uppercase().into() } else { text.into() }
}

/// Applies a test to the first two arguments.
pub fn examine<T>(call: &Call, case: Case, test: fn(&[u8], &[u8]) -> T) -> Result<T, Fault> {
    Ok(test(&folded(call.bytes(0)?, case), &folded(call.bytes(1)?, case)))
}

/// The difference of the first bytes that differ, or else the order of the lengths.
pub fn difference(a: &[u8], b: &[u8]) -> i64 {
    let different = a.iter().zip(b).find(|(x, y)| x != y);
    different.map_or(a.len().cmp(&b.len()) as i64, |(&x, &y)| i64::from(x) - i64::from(y))
}

pub fn contains(text: &[u8], part: &[u8]) -> bool {
    position(part, text, 1) > 0
}

pub fn last_position(part: &[u8], text: &[u8]) -> i64 {
    place(memmem::rfind(text, part).filter(|_| !part.is_empty()))
}

pub fn nth_position(part: &[u8], text: &[u8], n: i64) -> i64 {
    let next = |&at: &i64| Some(position(part, text, at + 1)).filter(|&at| at > 0);
    std::iter::successors(Some(0), next).nth(n.try_into().unwrap_or(0)).unwrap_or(0)
}

fn place(index: Option<usize>) -> i64 {
    index.map_or(0, |index| index as i64 + 1)
}

pub fn copy<'c>(call: &'c Call) -> Result<&'c [u8], Fault> {
    let text = call.bytes(0)?;
    Ok(&text[part(text.len(), call.integer(1), call.integer(2))])
}

pub fn spliced(text: &[u8], index: i64, count: i64, new: &[u8]) -> Vec<u8> {
    let gone = part(text.len(), index, count);
    [&text[..gone.start], new, &text[gone.end..]].concat()
}

pub fn last(text: &[u8], count: usize) -> &[u8] {
    &text[text.len().saturating_sub(count)..]
}

pub fn before(text: &[u8], end: u8) -> &[u8] {
    &text[..memchr::memchr(end, text).unwrap_or(text.len())]
}

pub fn without(text: &[u8], unwanted: u8) -> Vec<u8> {
    text.iter().copied().filter(|&byte| byte != unwanted).collect()
}

/// Removes the members of a set, or else spaces and control characters, from either end.
pub fn trim<'c>(call: &'c Call, at_start: bool, at_end: bool) -> Result<&'c [u8], Fault> {
    let (text, set) = (call.bytes(0)?, (call.count() > 1).then(|| call.members(1)));
    let is_unwanted = |byte: &u8| set.as_ref().map_or(*byte <= b' ', |set| set.contains(byte));
    let start = text.iter().take_while(|byte| at_start && is_unwanted(byte)).count();
    let dropped = text[start..].iter().rev().take_while(|byte| at_end && is_unwanted(byte));
    Ok(&text[start..text.len() - dropped.count()])
}

pub fn capitalized(text: &[u8], separators: &[u8]) -> Vec<u8> {
    let mut made = text.to_ascii_lowercase();
    let starts = (0..text.len()).filter(|&at| at == 0 || separators.contains(&text[at - 1]));
    starts.for_each(|at| made[at].make_ascii_uppercase());
    made
}

pub fn quoted(text: &[u8]) -> Vec<u8> {
    let parts: Vec<&[u8]> = text.split(|&byte| byte == b'\'').collect();
    [b"'", &parts.join(&b"''"[..])[..], b"'"].concat()
}

pub fn repeated(call: &Call, text: &[u8], count: usize) -> Result<Vec<u8>, Fault> {
    call.make_room(text.len().saturating_mul(count)).map(|()| text.repeat(count))
}

/// Fills the text at a position to the width that follows it. Given the text's length and the
/// width, `before` says how much filling goes first.
pub fn padded(
    call: &Call,
    position: usize,
    filler: u8,
    before: fn(usize, usize) -> usize,
) -> Result<Vec<u8>, Fault> {
    let (text, width) = (call.bytes(position)?, call.amount(position + 1));
    let mut made = repeated(call, &[filler], width)?;
    made.resize(width.max(text.len()), filler);
    let start = before(text.len(), made.len());
    made[start..][..text.len()].copy_from_slice(text);
    Ok(made)
}

pub fn replace_by_flags(call: &Call) -> Result<Vec<u8>, Fault> {
    let flags = call.members(3);
    let case = if flags.contains(&IGNORE_CASE) { Case::Ignored } else { Case::Exact };
    replace(call, case, if flags.contains(&REPLACE_ALL) { usize::MAX } else { 1 })
}

pub fn replace(call: &Call, case: Case, most: usize) -> Result<Vec<u8>, Fault> {
    let (text, old, new) = (call.bytes(0)?, call.bytes(1)?, call.bytes(2)?);
    let most = if old.is_empty() { 0 } else { most };
    let (mut made, mut copied) = (Vec::new(), 0);
    for at in memmem::find_iter(&folded(text, case), &folded(old, case)).take(most) {
        call.make_room(made.len() + new.len())?;
        made.extend_from_slice(&text[copied..at]);
        made.extend_from_slice(new);
        copied = at + old.len();
    }
    made.extend_from_slice(&text[copied..]);
    Ok(made)
}

/// Divides the text at a position by the set of separators that follows it.
pub fn fields<'c>(
    call: &'c Call,
    position: usize,
) -> Result<impl Iterator<Item = &'c [u8]>, Fault> {
    let separators = call.members(position + 1);
    Ok(call.bytes(position)?.split(move |byte| separators.contains(byte)))
}

pub fn nth<'t>(mut words: impl Iterator<Item = &'t [u8]>, n: usize) -> &'t [u8] {
    n.checked_sub(1).and_then(|index| words.nth(index)).unwrap_or_default()
}

/// Both kinds of slash divide a path.
pub fn split_at_name(path: &[u8]) -> (&[u8], &[u8]) {
    path.split_at(memchr::memrchr2(b'/', b'\\', path).map_or(0, |slash| slash + 1))
}

/// A point that starts a name starts no extension.
pub fn split_at_extension(path: &[u8]) -> (&[u8], &[u8]) {
    let name = split_at_name(path).0.len();
    path.split_at(memchr::memrchr(b'.', path).filter(|&at| at > name).unwrap_or(path.len()))
}

/// `fsplit`, for which any last point starts the extension.
pub fn split_path(call: &mut Call) -> Result<(), Fault> {
    let path = with_slashes(call.bytes(0)?);
    let (folder, name) = split_at_name(&path);
    let (stem, extension) = name.split_at(memchr::memrchr(b'.', name).unwrap_or(name.len()));
    (1..)
        .zip([folder, stem, extension])
        .try_for_each(|(position, part)| call.set_text(position, part))
}

pub fn normalized(path: &[u8]) -> Vec<u8> {
    let path = with_slashes(path);
    let mut parts: Vec<&[u8]> = Vec::new();
    for part in path.split(|&byte| byte == b'/').filter(|&part| part != b".") {
        match parts.last() {
            Some(&last) if part == b".." && !matches!(last, b"" | b"..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join(&b'/')
}

fn with_slashes(path: &[u8]) -> Vec<u8> {
    path.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect()
}

/// Only the root keeps its slash.
pub fn folder_of(path: &[u8]) -> &[u8] {
    match split_at_name(path).0 {
        [folder @ .., _] if !folder.is_empty() => folder,
        root => root,
    }
}

pub fn with_last_slash(path: &[u8]) -> Vec<u8> {
    [path, if matches!(path, [.., b'/' | b'\\']) { b"" } else { b"/" }].concat()
}
