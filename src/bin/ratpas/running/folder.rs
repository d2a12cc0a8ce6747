//! The folder on disk that a program's `assign` reaches. No path or link leads out of it.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use cap_std::fs::{Dir, OpenOptions};
use ratpas::{Access, Folder, FolderError, OpenFile};
use same_file::Handle;

pub struct DiskFolder {
    folder: Dir,
    /// The ways in which an absolute path may spell the folder.
    spellings: Vec<PathBuf>,
    sources: Vec<Handle>,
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
        })
    }

    fn relative<'p>(&self, path: &'p Path) -> &'p Path {
        self.spellings.iter().find_map(|folder| path.strip_prefix(folder).ok()).unwrap_or(path)
    }

    /// The path from the folder, if the file may be changed.
    fn changeable<'p>(&self, path: &'p Path) -> Result<&'p Path, FolderError> {
        let relative = self.relative(path);
        if self.has_file(path)?
            && let Ok(file) = self.folder.open(relative)
            && self.sources.contains(&Handle::from_file(file.into_std())?)
        {
            return Err(FolderError::Source);
        }
        Ok(relative)
    }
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
        let path = if writes { self.changeable(path)? } else { self.relative(path) };
        let mut options = OpenOptions::new();
        options.read(true).write(writes).create(creates).truncate(creates);
        Ok(Box::new(self.folder.open_with(path, &options).map_err(classify)?.into_std()))
    }

    fn has_file(&self, path: &Path) -> Result<bool, FolderError> {
        match self.folder.metadata(self.relative(path)).map_err(classify) {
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
        if self.folder.is_dir(old) {
            return Err(io::Error::from(ErrorKind::IsADirectory).into());
        }
        self.folder.rename(old, &self.folder, new).map_err(classify)
    }
}
