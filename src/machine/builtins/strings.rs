//! Searching, cutting and joining strings, for every unit. Places count from 1.

use std::borrow::Cow;
use std::iter::repeat_n;
use std::ops::Range;

use memchr::memmem;

use super::{Answer, Call, Reply};
use crate::library::Builtin::*;
use crate::machine::fault::Fault;

/// The bits of `treplaceflags`.
const REPLACE_ALL: u8 = 0;
const IGNORE_CASE: u8 = 1;

/// The routines that give a number or a truth value.
pub fn examine(call: &mut Call) -> Reply {
    let ignores_case = matches!(
        call.routine(),
        CompareText
            | AnsiCompareText
            | SameText
            | AnsiSameText
            | StartsText
            | AnsiStartsText
            | EndsText
            | AnsiEndsText
            | ContainsText
            | AnsiContainsText
    );
    let (a, b) = (folded(call.bytes(0)?, ignores_case), folded(call.bytes(1)?, ignores_case));
    Ok(match call.routine() {
        Pos | PosEx => position(&a, &b, call.integer(2)).into(),
        AnsiPos => position(&a, &b, 1).into(),
        RPos => place(memmem::rfind(&b, &a).filter(|_| !a.is_empty())).into(),
        NPos => {
            let next = |&at: &i64| Some(position(&a, &b, at + 1)).filter(|&at| at > 0);
            let n = usize::try_from(call.integer(2)).unwrap_or(0);
            std::iter::successors(Some(0), next).nth(n).unwrap_or(0).into()
        }
        CompareStr | CompareText | AnsiCompareStr | AnsiCompareText => {
            let different = a.iter().zip(b.iter()).find(|(x, y)| x != y);
            let by_bytes = different.map(|(&x, &y)| i64::from(x) - i64::from(y));
            let difference = by_bytes.unwrap_or(a.len().cmp(&b.len()) as i64);
            if call.routine() == CompareStr { difference.signum() } else { difference }.into()
        }
        SameStr | SameText | AnsiSameText => (a == b).into(),
        StartsStr | AnsiStartsStr | StartsText | AnsiStartsText => b.starts_with(&a).into(),
        EndsStr | AnsiEndsStr | EndsText | AnsiEndsText => b.ends_with(&a).into(),
        _ => (position(&b, &a, 1) > 0).into(),
    })
}

fn folded(text: &[u8], ignores_case: bool) -> Cow<'_, [u8]> {
    if ignores_case { text.to_ascii_uppercase().into() } else { text.into() }
}

/// An empty part is never found.
fn position(part: &[u8], text: &[u8], from: i64) -> i64 {
    let start = usize::try_from(from).ok().and_then(|from| from.checked_sub(1));
    let found = start.and_then(|start| match (part, text.get(start..)?) {
        ([], _) => None,
        (&[byte], rest) => Some(start + memchr::memchr(byte, rest)?),
        (_, rest) => Some(start + memmem::find(rest, part)?),
    });
    place(found)
}

fn place(index: Option<usize>) -> i64 {
    index.map_or(0, |index| index as i64 + 1)
}

/// What `copy` takes of a string of some length.
fn part(length: usize, index: i64, count: i64) -> Range<usize> {
    let start = size(index.saturating_sub(1)).min(length);
    start..start + size(count).min(length - start)
}

fn size(count: i64) -> usize {
    usize::try_from(count.max(0)).unwrap_or(usize::MAX)
}

/// The routines that make a string from the one that is their first argument.
pub fn derive(call: &mut Call) -> Reply {
    let text = call.bytes(0)?;
    let (length, bytes) = (text.len(), || text.iter().copied());
    let made: Vec<u8> = match call.routine() {
        UpCase | UpperCase | AnsiUpperCase => text.to_ascii_uppercase(),
        LowerCase | AnsiLowerCase => text.to_ascii_lowercase(),
        Copy | MidStr | AnsiMidStr => text[part(length, call.integer(1), call.integer(2))].into(),
        LeftStr | AnsiLeftStr => text[part(length, 1, call.integer(1))].into(),
        RightStr | AnsiRightStr => text[length.saturating_sub(size(call.integer(1)))..].into(),
        Trim => trimmed(text, (true, true), |byte| byte <= b' '),
        TrimLeft => trimmed(text, (true, false), |byte| byte <= b' '),
        TrimRight => trimmed(text, (false, true), |byte| byte <= b' '),
        TrimSet | TrimLeftSet | TrimRightSet => {
            let ends = (call.routine() != TrimRightSet, call.routine() != TrimLeftSet);
            let unwanted = call.members(1);
            trimmed(text, ends, |byte| unwanted.contains(&byte))
        }
        ReverseString | AnsiReverseString => bytes().rev().collect(),
        DupeString => {
            let count = size(call.integer(1));
            call.make_room(length.saturating_mul(count))?;
            text.repeat(count)
        }
        PadLeft => padded(call, text, b' ', call.integer(1), |spare| spare)?,
        PadRight => padded(call, text, b' ', call.integer(1), |_| 0)?,
        PadCenter => {
            padded(call, text, b' ', call.integer(1), |spare| (length + spare) / 2 - length / 2)?
        }
        DelSpace => bytes().filter(|&byte| byte != b' ').collect(),
        DelChars => bytes().filter(|&byte| i64::from(byte) != call.integer(1)).collect(),
        DelSpace1 => text.chunk_by(|a, b| [*a, *b] == *b"  ").map(|run| run[0]).collect(),
        Copy2Space => bytes().take_while(|&byte| byte != b' ').collect(),
        Copy2Symb => bytes().take_while(|&byte| i64::from(byte) != call.integer(1)).collect(),
        StuffString => {
            let gone = part(length, call.integer(1), call.integer(2));
            [&text[..gone.start], call.bytes(3)?, &text[gone.end..]].concat()
        }
        QuotedStr => [b"'", &*replaced(call, text, b"'", b"''", &[REPLACE_ALL])?, b"'"].concat(),
        AnsiProperCase => {
            let separators = call.members(1);
            let words = text.split_inclusive(|byte| separators.contains(byte));
            words
                .flat_map(|w| [w[..1].to_ascii_uppercase(), w[1..].to_ascii_lowercase()].concat())
                .collect()
        }
        Numb2Usa => text.rchunks(3).rev().collect::<Vec<_>>().join(&b','),
        _ => {
            let flags = match call.routine() {
                StringReplace => call.members(3),
                ReplaceText | AnsiReplaceText => vec![REPLACE_ALL, IGNORE_CASE],
                _ => vec![REPLACE_ALL],
            };
            replaced(call, text, call.bytes(1)?, call.bytes(2)?, &flags)?
        }
    };
    Ok(made.into())
}

fn trimmed(text: &[u8], (left, right): (bool, bool), is_unwanted: impl Fn(u8) -> bool) -> Vec<u8> {
    let start = text.iter().take_while(|&&byte| left && is_unwanted(byte)).count();
    let dropped = text[start..].iter().rev().take_while(|&&byte| right && is_unwanted(byte));
    text[start..text.len() - dropped.count()].into()
}

/// `before` says how much of the spare room goes before the text.
fn padded(
    call: &Call,
    text: &[u8],
    filler: u8,
    width: i64,
    before: impl FnOnce(usize) -> usize,
) -> Result<Vec<u8>, Fault> {
    call.make_room(size(width))?;
    let mut made = vec![filler; before(size(width).saturating_sub(text.len()))];
    made.extend_from_slice(text);
    made.resize(made.len().max(size(width)), filler);
    Ok(made)
}

fn replaced(
    call: &Call,
    text: &[u8],
    old: &[u8],
    new: &[u8],
    flags: &[u8],
) -> Result<Vec<u8>, Fault> {
    let folded = |text| folded(text, flags.contains(&IGNORE_CASE));
    let most = if flags.contains(&REPLACE_ALL) { usize::MAX } else { 1 };
    let (mut made, mut copied) = (Vec::new(), 0);
    for at in
        memmem::find_iter(&folded(text), &folded(old)).take(if old.is_empty() { 0 } else { most })
    {
        call.make_room(made.len() + new.len())?;
        made.extend_from_slice(&text[copied..at]);
        made.extend_from_slice(new);
        copied = at + old.len();
    }
    made.extend_from_slice(&text[copied..]);
    Ok(made)
}

/// The routines that repeat a character.
pub fn fill(call: &mut Call) -> Reply {
    let first = call.integer(0) as u8;
    let made = match call.routine() {
        Space => repeat_n(b' ', first.into()).collect(),
        StringOfChar => padded(call, b"", first, call.integer(1), |_| 0)?,
        AddChar => padded(call, call.bytes(1)?, first, call.integer(2), |spare| spare)?,
        _ => padded(call, call.bytes(1)?, first, call.integer(2), |_| 0)?,
    };
    Ok(made.into())
}

/// The routines that divide a string at separators, which are their last two arguments.
pub fn divide(call: &mut Call) -> Reply {
    let (text, separators) = (call.bytes(call.count() - 2)?, call.members(call.count() - 1));
    let keeps_empty = call.routine() == ExtractDelimited;
    let mut words =
        text.split(|byte| separators.contains(byte)).filter(|word| keeps_empty || !word.is_empty());
    if call.routine() == WordCount {
        return Ok((words.count() as i64).into());
    }
    let word = size(call.integer(0)).checked_sub(1).and_then(|index| words.nth(index));
    Ok(word.unwrap_or_default().to_vec().into())
}

/// `insert` and `delete`.
pub fn edit(call: &mut Call) -> Reply {
    let (target, new, index, count) = match call.routine() {
        Insert => (1, call.bytes(0)?, call.integer(2), 0),
        _ if call.integer(1) < 1 => return Ok(Answer::None),
        _ => (0, &[][..], call.integer(1), call.integer(2)),
    };
    let text = call.bytes(target)?;
    let gone = part(text.len(), index, count);
    let made = [&text[..gone.start], new, &text[gone.end..]].concat();
    call.set_text(target, &made)?;
    Ok(Answer::None)
}

/// The routines on paths. Both kinds of slash divide them.
pub fn divide_path(call: &mut Call) -> Reply {
    let path = call.bytes(0)?;
    let name = path.iter().rposition(|byte| b"/\\".contains(byte)).map_or(0, |slash| slash + 1);
    // A point that starts a name starts no extension.
    let extension = memchr::memrchr(b'.', path).filter(|&at| at > name).unwrap_or(path.len());
    let made = match call.routine() {
        ExtractFileName => path[name..].to_vec(),
        ExtractFilePath => path[..name].to_vec(),
        ExtractFileDir => path[..if name > 1 { name - 1 } else { name }].to_vec(),
        ExtractFileExt => path[extension..].to_vec(),
        ChangeFileExt => [&path[..extension], call.bytes(1)?].concat(),
        _ if name > 0 && name == path.len() => path.to_vec(),
        _ => [path, b"/"].concat(),
    };
    Ok(made.into())
}
