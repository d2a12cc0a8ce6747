//! The routines on files, other than reading and writing values.

use super::{Answer, Call, Reply};
use crate::library::Builtin::*;
use crate::machine::fault::{Fault, FileFault};
use crate::machine::files::Opening;
use crate::model::TypeId;

pub fn run(call: &mut Call) -> Reply {
    let file = call.address(0);
    match call.routine() {
        Assign | AssignFile => {
            let path = call.bytes(1)?.to_vec();
            call.runtime.assign(file, &path).map(|()| Answer::None)
        }
        routine => {
            let result =
                call.runtime.may_operate(call.site.checks_io)?.then(|| operate(call, file));
            let answer = result.map(|result| call.runtime.keep_error(call.site.checks_io, result));
            let failed = || match routine {
                Eof | Eoln | SeekEof | SeekEoln => Ok((call.ty(0) == TypeId::TEXT).into()),
                BlockRead | BlockWrite if call.count() == 4 => {
                    call.set_integer(3, 0).map(|()| Answer::None)
                }
                _ => Ok(0i64.into()),
            };
            answer.transpose()?.flatten().map_or_else(failed, Ok)
        }
    }
}

fn operate(call: &mut Call, file: usize) -> Reply {
    let (routine, ty) = (call.routine(), call.ty(0));
    let number = if matches!(routine, Reset | Rewrite | Seek) { call.integer(1) } else { 0 };
    let path = if routine == Rename { call.bytes(1)?.to_vec() } else { Vec::new() };
    let runtime = &mut *call.runtime;
    match routine {
        Eof => return Ok(runtime.is_at_end(file)?.into()),
        Eoln => return Ok(runtime.is_at_end_of_line(file)?.into()),
        SeekEof | SeekEoln => return Ok(runtime.seek_end(file, routine == SeekEof)?.into()),
        FilePos => return Ok((runtime.direct(file)?.position() as i64).into()),
        FileSize => return Ok((runtime.direct(file)?.size()? as i64).into()),
        Reset | Rewrite => {
            let size = u32::try_from(number).ok().filter(|&size| size > 0);
            let size = size.ok_or(FileFault::BadRecordSize(number))?;
            let opening = if routine == Reset { Opening::Reset } else { Opening::Rewrite };
            runtime.open_file(file, ty, opening, Some(size.into()))?
        }
        Append => runtime.open_file(file, ty, Opening::Append, None)?,
        Close | CloseFile => runtime.close(file)?,
        Flush => runtime.flush(file)?,
        Seek => runtime.direct(file)?.seek(number)?,
        Truncate => runtime.direct(file)?.truncate()?,
        Erase => {
            let path = runtime.path_of_closed(file)?;
            runtime.in_folder("delete", &path, |folder, path| folder.remove(path))?
        }
        Rename => {
            let old = runtime.path_of_closed(file)?;
            runtime.rename_path(&old, &path)?;
            runtime.assign(file, &path)?
        }
        _ => move_block(call, file)?,
    }
    Ok(Answer::None)
}

fn move_block(call: &mut Call, file: usize) -> Result<(), Fault> {
    let (count, record_size) = (call.integer(2).max(0), call.runtime.direct(file)?.record_size);
    let wanted = count.saturating_mul(record_size as i64);
    let done = if call.routine() == BlockWrite {
        let bytes = call.runtime.values.read_extent(call.extent(1), wanted as usize)?;
        call.runtime.direct(file)?.write(&bytes)?;
        count
    } else {
        let direct = call.runtime.direct(file)?;
        let left = (direct.size()? + 1).saturating_sub(direct.position()) * record_size;
        let length = left.min(wanted as u64) as usize;
        call.make_room(length)?;
        let (mut bytes, direct) = (vec![0; length], call.runtime.direct(file)?);
        let length = direct.peek(&mut bytes)?;
        direct.advance(length);
        call.runtime.values.write_extent(call.extent(1), length, |at, run| {
            run.copy_from_slice(&bytes[at..][..run.len()])
        })?;
        (length as u64 / record_size) as i64
    };
    match call.count() {
        4 => call.set_integer(3, done),
        _ if done < count => Err(FileFault::PastEnd.into()),
        _ => Ok(()),
    }
}

/// The routines that take a path, and say whether they succeeded.
pub fn by_path(call: &mut Call) -> Reply {
    let path = call.bytes(0)?.to_vec();
    let result = match call.routine() {
        FileExists => call.runtime.in_folder("find", &path, |folder, path| folder.has_file(path)),
        DeleteFile => call
            .runtime
            .in_folder("delete", &path, |folder, path| folder.remove(path))
            .map(|()| true),
        _ => {
            let new = call.bytes(1)?.to_vec();
            call.runtime.rename_path(&path, &new).map(|()| true)
        }
    };
    match result {
        Err(Fault::File(fault)) if matches!(*fault, FileFault::Refused { .. }) => Ok(false.into()),
        result => Ok(result?.into()),
    }
}
