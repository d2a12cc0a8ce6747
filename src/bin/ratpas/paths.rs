//! What a path stands for, whatever its spelling and the links on its way.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

/// How messages name a source that comes from standard input.
pub const STANDARD_INPUT: &str = "<stdin>";

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn lower_case(name: &OsStr) -> OsString {
    name.to_str().map_or_else(|| name.to_owned(), |name| name.to_lowercase().into())
}

/// Equal for the names that the system takes for one.
pub fn name_key(name: &OsStr) -> OsString {
    if cfg!(windows) { lower_case(name) } else { name.to_owned() }
}

/// Equal for all the paths to one file.
#[derive(PartialEq)]
pub enum Identity {
    Existing(Handle),
    /// The folder and the name of a file that writing would create.
    Future(PathBuf, OsString),
}

impl Identity {
    /// Nothing for a pipe or a device, which holds no data to lose, and might block if opened.
    pub fn of(path: &Path) -> Option<Identity> {
        match fs::metadata(path) {
            Ok(found) if found.is_file() => {
                let file = File::open(path).or_else(|_| File::options().write(true).open(path));
                file.and_then(Handle::from_file).ok().map(Identity::Existing)
            }
            Ok(_) => None,
            Err(_) => {
                let target = behind_links(path);
                Some(Identity::Future(real_folder_of(&target)?, name_key(target.file_name()?)))
            }
        }
    }

    pub fn of_standard_input() -> Option<Identity> {
        Handle::stdin().ok().map(Identity::Existing)
    }

    pub fn of_source(path: &Path) -> Option<Identity> {
        if path == STANDARD_INPUT { Identity::of_standard_input() } else { Identity::of(path) }
    }

    pub fn is_at(&self, path: &Path) -> bool {
        Identity::of(path).as_ref() == Some(self)
    }
}

/// A path, and then what each symbolic link leads to.
fn chain_of_links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}

/// Where the links end, though no file may be there yet.
pub fn behind_links(path: &Path) -> PathBuf {
    chain_of_links(path).last().unwrap_or_default()
}

pub fn real_folder_of(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok()?.parent()?.canonicalize().ok()
}

/// A stream that the caller has opened for this process, as `>> log` does.
/// To open its file afresh would empty it.
pub enum InheritedStream {
    Output,
    Error,
    Other(PathBuf),
}

impl InheritedStream {
    pub fn at(path: &Path) -> Option<InheritedStream> {
        let descriptor = chain_of_links(path).find(|step| names_descriptor(step));
        let identity = Identity::of(path);
        let is = |number: &str, stream: io::Result<Handle>| match &descriptor {
            Some(descriptor) => descriptor.ends_with(number),
            None => identity.is_some() && identity == stream.ok().map(Identity::Existing),
        };
        if is("1", Handle::stdout()) {
            Some(InheritedStream::Output)
        } else if is("2", Handle::stderr()) {
            Some(InheritedStream::Error)
        } else {
            descriptor.map(InheritedStream::Other)
        }
    }

    pub fn writer(&self) -> io::Result<Box<dyn Write>> {
        Ok(match self {
            InheritedStream::Output => Box::new(io::stdout()),
            InheritedStream::Error => Box::new(io::stderr()),
            InheritedStream::Other(path) => Box::new(File::options().append(true).open(path)?),
        })
    }
}

fn names_descriptor(path: &Path) -> bool {
    real_folder_of(path).is_some_and(|folder| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    })
}

/// The file in the same folder whose name differs only in letter case, as it may on Windows.
pub fn in_any_case(path: &Path) -> Option<PathBuf> {
    let wanted = path.file_name()?.to_str()?.to_lowercase();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let entries = std::fs::read_dir(folder.unwrap_or(Path::new("."))).ok()?;
    let names = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    Some(path.with_file_name(names.filter(|name| name.to_lowercase() == wanted).min()?))
}
