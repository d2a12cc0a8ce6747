//! The routines on files, other than reading and writing values.

use super::Call;
use crate::machine::fault::{Fault, FileFault, Stop};
use crate::machine::files::Opening;
use crate::model::TypeId;

/// Works on the file that is the first argument. Under `{$I-}` the work may fail or be left undone,
/// and then there is no result.
fn attempt<T>(
    call: &mut Call,
    work: impl FnOnce(&mut Call, usize) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    let (file, checks_io) = (call.address(0), call.site.checks_io);
    if !call.runtime.may_operate(checks_io)? {
        return Ok(None);
    }
    let result = work(call, file);
    call.runtime.keep_error(checks_io, result)
}

/// The same, giving zero after a failure.
pub fn operate<T: Default>(
    call: &mut Call,
    work: impl FnOnce(&mut Call, usize) -> Result<T, Stop>,
) -> Result<T, Stop> {
    attempt(call, work).map(Option::unwrap_or_default)
}

/// The same for `eof` and its kin. After a failure, only a text counts as ended.
pub fn test(
    call: &mut Call,
    work: fn(&mut Call, usize) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    Ok(attempt(call, work)?.unwrap_or(call.ty(0) == TypeId::TEXT))
}

pub fn assign(call: &mut Call) -> Result<(), Stop> {
    let (file, path) = (call.address(0), call.bytes(1)?.to_vec());
    call.runtime.assign(file, &path)
}

/// `reset` or `rewrite` with the size of a record.
pub fn open_untyped(call: &mut Call, opening: Opening) -> Result<(), Stop> {
    let (ty, given) = (call.ty(0), call.integer(1));
    operate(call, |call, file| {
        let size = u32::try_from(given).ok().filter(|&size| size > 0);
        let size = size.ok_or(FileFault::BadRecordSize(given))?;
        call.runtime.open_file(file, ty, opening, Some(size.into()))
    })
}

pub fn append(call: &mut Call) -> Result<(), Stop> {
    operate(call, |call, file| call.runtime.open_file(file, call.ty(0), Opening::Append, None))
}

pub fn seek(call: &mut Call) -> Result<(), Stop> {
    let position = call.integer(1);
    operate(call, |call, file| Ok(call.runtime.direct(file)?.seek(position)?))
}

pub fn erase(call: &mut Call, file: usize) -> Result<(), Stop> {
    let path = call.runtime.path_of_closed(file)?;
    delete(call, &path)
}

pub fn delete(call: &mut Call, path: &[u8]) -> Result<(), Stop> {
    call.runtime.in_folder("delete", path, |folder, path| folder.remove(path))
}

pub fn rename(call: &mut Call, file: usize) -> Result<(), Stop> {
    let old = call.runtime.path_of_closed(file)?;
    rename_path(call, &old).and_then(|_| assign(call))
}

/// Moves a file to the path that is the second argument.
pub fn rename_path(call: &mut Call, old: &[u8]) -> Result<bool, Stop> {
    let new = call.bytes(1)?.to_vec();
    call.runtime.rename_path(old, &new).map(|()| true)
}

/// `blockread` or `blockwrite`. `transfer` is given a number of bytes, and says how many it moved.
pub fn move_block(
    call: &mut Call,
    transfer: fn(&mut Call, usize, usize) -> Result<usize, Fault>,
) -> Result<(), Stop> {
    let (count, reports_count) = (call.amount(2), call.count() == 4);
    let done = operate(call, |call, file| {
        let record_size = call.runtime.direct(file)?.record_size as usize;
        let done = transfer(call, file, count.saturating_mul(record_size))? / record_size;
        if done < count && !reports_count { Err(FileFault::PastEnd.into()) } else { Ok(done) }
    })?;
    if reports_count { Ok(call.set_integer(3, done as i64)?) } else { Ok(()) }
}

pub fn write_block(call: &mut Call, file: usize, length: usize) -> Result<usize, Fault> {
    let bytes = call.runtime.values.read_extent(call.extent(1), length)?;
    call.runtime.direct(file)?.write(&bytes).map(|()| length)
}

pub fn read_block(call: &mut Call, file: usize, wanted: usize) -> Result<usize, Fault> {
    let direct = call.runtime.direct(file)?;
    let left = (direct.size()? + 1).saturating_sub(direct.position()) * direct.record_size;
    let length = left.min(wanted as u64) as usize;
    call.make_room(length)?;

    let (mut bytes, direct) = (vec![0; length], call.runtime.direct(file)?);
    let length = direct.peek(&mut bytes)?;
    direct.advance(length);
    let fill = |at: usize, run: &mut [u8]| run.copy_from_slice(&bytes[at..][..run.len()]);
    call.runtime.values.write_extent(call.extent(1), length, fill).map(|()| length)
}

/// The routines that take a path, and say whether they succeeded.
pub fn by_path(
    call: &mut Call,
    work: fn(&mut Call, &[u8]) -> Result<bool, Stop>,
) -> Result<bool, Stop> {
    let path = call.bytes(0)?.to_vec();
    match work(call, &path) {
        Err(stop) if let Some(FileFault::Refused { .. }) = stop.file_fault() => Ok(false),
        result => result,
    }
}
