//! Gives a file new contents, whole or not at all, and changes nothing else about it.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::paths::behind_links;

/// Where it can, this writes beside the file and then renames, which even a crash cannot leave
/// half done. Through a symbolic link, it is the file behind it that is written.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = std::path::absolute(behind_links(path))?;
    let old = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return fs::write(path, bytes),
        // Even the superuser, whom the system would allow, means this mark.
        Ok(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        Ok(old) => old,
        Err(error) if error.kind() == ErrorKind::NotFound => return create(&target, bytes),
        Err(error) => return Err(error),
    };

    // A rename asks only the folder for permission, so the file is asked here.
    File::options().write(true).open(&target)?;
    if let Some(mut twin) = empty_twin(&target, &old) {
        twin.as_file_mut().write_all(bytes)?;
        twin.as_file().sync_data()?;
        if twin.persist(&target).is_ok() {
            return Ok(());
        }
    }
    overwrite(&target, bytes)
}

fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut temporary = temporary_beside(path)?;
    temporary.as_file_mut().write_all(bytes)?;
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().make_in(path.parent().unwrap_or(path), |name| File::create_new(name))
}

/// A new file that can take the old one's place unnoticed: with its owner, its permissions and
/// its extended attributes. There is none for a file with several names, or in a closed folder.
#[cfg(unix)]
fn empty_twin(path: &Path, old: &Metadata) -> Option<NamedTempFile> {
    use std::os::unix::fs::{MetadataExt, fchown};

    // Access control lists are among them.
    let extended_attributes = |path: &Path| {
        let names = xattr::list(path).into_iter().flatten();
        Vec::from_iter(names.map(|name| (xattr::get(path, &name).ok().flatten(), name)))
    };
    let twin = temporary_beside(path).ok().filter(|_| old.nlink() <= 1)?;
    fchown(twin.as_file(), Some(old.uid()), Some(old.gid())).ok()?;
    twin.as_file().set_permissions(old.permissions()).ok()?;
    (extended_attributes(path) == extended_attributes(twin.path())).then_some(twin)
}

/// On Windows a new file would lack the old one's access rights and streams.
#[cfg(not(unix))]
fn empty_twin(_: &Path, _: &Metadata) -> Option<NamedTempFile> {
    None
}

/// Writes into the file itself, and puts the old contents back if that fails.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let length = file.metadata()?.len();
    let (head, tail) = bytes.split_at(bytes.len().min(length as usize));
    let mut old_head = Vec::new();
    // A file that may be written need not be readable.
    let _ = File::open(path).and_then(|old| old.take(head.len() as u64).read_to_end(&mut old_head));

    let mut write_at = |offset: usize, part: &[u8]| {
        file.seek(SeekFrom::Start(offset as u64))?;
        file.write_all(part)
    };
    // The part that needs more room goes first, so a full disk shows before anything is changed.
    match write_at(head.len(), tail).and_then(|()| write_at(0, head)) {
        Ok(()) => file.set_len(bytes.len() as u64),
        Err(error) => {
            let _ = (write_at(0, &old_head), file.set_len(length));
            Err(error)
        }
    }
}
