//! The folder on disk that a program's `assign` reaches. No path or link leads out of it.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};

use cap_std::fs::{Dir, OpenOptions};
use ratpas::{Access, Folder, FolderError, OpenFile};
use same_file::Handle;

use crate::paths::{lower_case, name_key};

pub struct DiskFolder {
    folder: Dir,
    /// The ways in which an absolute path may spell the folder.
    spellings: Vec<PathBuf>,
    sources: Vec<Handle>,
    /// Paths that a program may spell in any case of letters, as on Windows.
    pub caseless: Vec<PathBuf>,
}

impl DiskFolder {
    /// The sources may be read but not changed, under any name.
    pub fn new<'a>(
        path: &Path,
        sources: impl IntoIterator<Item = &'a Path>,
    ) -> io::Result<DiskFolder> {
        let sources = sources.into_iter().filter(|source| source.is_file());
        Ok(DiskFolder {
            folder: Dir::open_ambient_dir(path, cap_std::ambient_authority())?,
            spellings: [path.canonicalize(), std::path::absolute(path)]
                .into_iter()
                .flatten()
                .collect(),
            sources: sources.filter_map(|source| Handle::from_path(source).ok()).collect(),
            caseless: Vec::new(),
        })
    }

    /// The path from the folder.
    fn relative(&self, path: &Path) -> Result<PathBuf, FolderError> {
        let inside = self.spellings.iter().find_map(|folder| below(folder, path)).unwrap_or(path);
        let is_same =
            |own: &&PathBuf| lower_case(own.as_os_str()) == lower_case(inside.as_os_str());
        let inside = self.caseless.iter().find(is_same).map_or(inside, |own| own);
        if cfg!(windows) {
            plain_on_windows(inside).ok_or(FolderError::Outside)
        } else {
            Ok(self.as_on_windows(inside).unwrap_or_else(|| inside.to_owned()))
        }
    }

    /// What a path such as `data\in.txt` would reach on Windows. Elsewhere a backslash may be part of
    /// a name, and stays that if there is such a file, or no such folder.
    fn as_on_windows(&self, path: &Path) -> Option<PathBuf> {
        let text =
            path.to_str().filter(|text| text.contains('\\') && !text.starts_with(['\\', '/']))?;
        self.folder.symlink_metadata(path).err()?;

        let mut found = PathBuf::from(".");
        for name in text.split(['\\', '/']).map(OsStr::new) {
            let entries = self.folder.read_dir(&found).into_iter().flatten().flatten();
            let alike = entries
                .map(|entry| entry.file_name())
                .filter(|own| lower_case(own) == lower_case(name));
            found.push(
                alike.min_by_key(|own| (own != name, own.clone())).as_deref().unwrap_or(name),
            );
        }
        let parent = self.folder.metadata(found.parent()?).map_err(classify);
        (!matches!(parent, Err(FolderError::Io(_)))).then_some(found)
    }

    /// The path from the folder, if the file may be changed.
    fn changeable(&self, path: &Path) -> Result<PathBuf, FolderError> {
        let relative = self.relative(path)?;
        if self.has_file(path)?
            && let Ok(file) = self.folder.open(&relative)
            && self.sources.contains(&Handle::from_file(file.into_std())?)
        {
            return Err(FolderError::Source);
        }
        Ok(relative)
    }
}

/// The rest of a path that starts with a folder's.
fn below<'p>(folder: &Path, path: &'p Path) -> Option<&'p Path> {
    let mut rest = path.components();
    let is_next = |own: Component| {
        rest.next().is_some_and(|next| name_key(next.as_os_str()) == name_key(own.as_os_str()))
    };
    folder.components().all(is_next).then_some(rest.as_path())
}

/// A path without the dots and spaces that Windows drops from the end of a name. There is none for a
/// device such as `CON` or `nul.txt`, another drive, or a stream such as `file:stream`.
fn plain_on_windows(path: &Path) -> Option<PathBuf> {
    let plain = |part: Component| {
        let name = part.as_os_str().to_str().filter(|name| !name.contains(':'))?;
        let Component::Normal(_) = part else { return Some(name.to_owned()) };
        let name = name.trim_end_matches(['.', ' ']);
        let stem = name.split('.').next()?.trim_end().to_uppercase();
        let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
        let is_device = ["CON", "CONIN$", "CONOUT$", "PRN", "AUX", "NUL"].contains(&&*stem)
            || port.is_some_and(|number| number.parse().is_ok_and(char::is_numeric));
        (!is_device).then(|| name.to_owned())
    };
    path.components().map(plain).collect()
}

/// cap-std refuses a way out with an error of its own, which has no number from the system.
fn classify(error: io::Error) -> FolderError {
    match (error.kind(), error.raw_os_error()) {
        (ErrorKind::PermissionDenied, None) => FolderError::Outside,
        _ => FolderError::Io(error),
    }
}

impl Folder for DiskFolder {
    fn open(&self, path: &Path, access: Access) -> Result<Box<dyn OpenFile + '_>, FolderError> {
        let (writes, creates) = (access != Access::Read, access == Access::Create);
        let path = if writes { self.changeable(path)? } else { self.relative(path)? };
        let mut options = OpenOptions::new();
        options.read(true).write(writes).create(creates).truncate(creates);
        Ok(Box::new(self.folder.open_with(path, &options).map_err(classify)?.into_std()))
    }

    fn has_file(&self, path: &Path) -> Result<bool, FolderError> {
        match self.folder.metadata(self.relative(path)?).map_err(classify) {
            Err(FolderError::Io(_)) => Ok(false),
            found => Ok(found?.is_file()),
        }
    }

    fn remove(&self, path: &Path) -> Result<(), FolderError> {
        self.folder.remove_file(self.changeable(path)?).map_err(classify)
    }

    fn rename(&self, old: &Path, new: &Path) -> Result<(), FolderError> {
        let (old, new) = (self.changeable(old)?, self.changeable(new)?);
        // A folder might hold a source.
        if self.folder.is_dir(&old) {
            return Err(io::Error::from(ErrorKind::IsADirectory).into());
        }
        self.folder.rename(old, &self.folder, new).map_err(classify)
    }
}
