//! The page's tabs as a folder in memory, for imports and for `assign`.

use std::cell::{Cell, RefCell};
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::rc::Rc;

use ratpas::{Access, Folder, FolderError, Language, OpenFile};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::JsError;

use crate::files::Tab;

/// Past these the disk is full, since the page must be able to show every file.
const MAX_FILES: usize = 100;
const MAX_BYTES: u64 = 16 << 20;

#[derive(Default)]
pub struct MemoryFolder {
    files: RefCell<Vec<Rc<File>>>,
    /// The names that have gone since the page was last told.
    removed: RefCell<Vec<String>>,
}

#[derive(Default)]
struct File {
    name: RefCell<String>,
    bytes: RefCell<Vec<u8>>,
    is_changed: Cell<bool>,
}

/// What a program has done to the files.
#[derive(Default, Serialize, Tsify)]
pub struct Changes {
    removed: Vec<String>,
    written: Vec<Tab>,
}

impl MemoryFolder {
    pub fn new(tabs: Vec<Ts<Tab>>) -> Result<MemoryFolder, JsError> {
        let folder = MemoryFolder::default();
        folder.fill(tabs)?;
        Ok(folder)
    }

    pub fn fill(&self, tabs: Vec<Ts<Tab>>) -> Result<(), JsError> {
        let files = tabs.iter().map(|tab| {
            let tab = tab.to_rust()?;
            let (name, bytes) = (tab.name.clone().into(), tab.into_bytes().into());
            Ok(Rc::new(File { name, bytes, ..File::default() }))
        });
        self.files.replace(files.collect::<Result<_, JsError>>()?);
        Ok(())
    }

    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.find(path)?.bytes.borrow().clone())
    }

    /// A file that is still open waits if the run `goes_on`, as it would be sent with every slice.
    pub fn take_changes(&self, goes_on: bool) -> Changes {
        let files = self.files.borrow();
        let settled = files.iter().filter(|file| !goes_on || Rc::strong_count(file) == 1);
        let changed = settled.filter(|file| file.is_changed.take());
        let tabs =
            changed.map(|file| Tab::new(file.name.borrow().clone(), file.bytes.borrow().clone()));
        Changes { removed: self.removed.take(), written: tabs.collect() }
    }

    /// Letter case does not count, as on the systems that most programs come from.
    fn find(&self, path: &Path) -> io::Result<Rc<File>> {
        let (files, name) = (self.files.borrow(), name_of(path).to_lowercase());
        let found = files.iter().find(|file| file.name.borrow().to_lowercase() == name);
        found.cloned().ok_or(ErrorKind::NotFound.into())
    }

    fn changeable(&self, path: &Path) -> Result<Rc<File>, FolderError> {
        let file = self.find(inside(path)?)?;
        match Language::of_path(path) {
            Some(_) => Err(FolderError::Source),
            None => Ok(file),
        }
    }

    fn create(&self, path: &Path) -> Result<Rc<File>, FolderError> {
        let file = match self.has_file(path)? {
            true => self.changeable(path)?,
            false if self.files.borrow().len() >= MAX_FILES => return Err(full().into()),
            false => {
                let file = Rc::new(File { name: new_name(path)?.into(), ..File::default() });
                self.files.borrow_mut().push(Rc::clone(&file));
                file
            }
        };
        file.bytes.take();
        file.is_changed.set(true);
        Ok(file)
    }
}

/// There are no folders, so a path of Windows such as `C:\data\in.txt` is the tab `in.txt`.
/// The language server's paths start with a slash.
fn name_of(path: &Path) -> String {
    let path = path.to_string_lossy();
    let name = path.rsplit(['\\', ':']).next().unwrap_or_default();
    name.trim_start_matches("./").trim_start_matches('/').to_owned()
}

fn inside(path: &Path) -> Result<&Path, FolderError> {
    if path.has_root() || path.starts_with("..") { Err(FolderError::Outside) } else { Ok(path) }
}

fn new_name(path: &Path) -> io::Result<String> {
    match name_of(path) {
        name if name.contains('/') => Err(ErrorKind::NotFound.into()),
        name if (1..=255).contains(&name.len()) && !name.contains(char::is_control) => Ok(name),
        _ => Err(ErrorKind::InvalidFilename.into()),
    }
}

fn full() -> io::Error {
    let text = format!("the playground holds {MAX_FILES} files and {} MiB", MAX_BYTES >> 20);
    io::Error::new(ErrorKind::StorageFull, text)
}

impl Folder for MemoryFolder {
    fn open(&self, path: &Path, access: Access) -> Result<Box<dyn OpenFile + '_>, FolderError> {
        let file = match access {
            Access::Read => self.find(inside(path)?)?,
            Access::Update => self.changeable(path)?,
            Access::Create => self.create(path)?,
        };
        Ok(Box::new(Opened { folder: self, file, position: 0 }))
    }

    fn has_file(&self, path: &Path) -> Result<bool, FolderError> {
        Ok(self.find(inside(path)?).is_ok())
    }

    fn remove(&self, path: &Path) -> Result<(), FolderError> {
        let file = self.changeable(path)?;
        self.files.borrow_mut().retain(|other| !Rc::ptr_eq(other, &file));
        self.removed.borrow_mut().push(file.name.borrow().clone());
        Ok(())
    }

    fn rename(&self, old: &Path, new: &Path) -> Result<(), FolderError> {
        let (file, name) = (self.changeable(old)?, new_name(inside(new)?)?);
        if self.find(new).is_ok_and(|other| !Rc::ptr_eq(&other, &file)) {
            self.remove(new)?;
        }
        self.removed.borrow_mut().push(file.name.replace(name));
        file.is_changed.set(true);
        Ok(())
    }
}

struct Opened<'a> {
    folder: &'a MemoryFolder,
    file: Rc<File>,
    position: u64,
}

impl Opened<'_> {
    fn with_cursor<T>(&mut self, work: impl FnOnce(&mut Cursor<&mut Vec<u8>>) -> T) -> T {
        let mut bytes = self.file.bytes.borrow_mut();
        let mut cursor = Cursor::new(&mut *bytes);
        cursor.set_position(self.position);
        let result = work(&mut cursor);
        self.position = cursor.position();
        result
    }

    /// Readies the file for a change that reaches so far.
    fn claim(&self, length: u64) -> io::Result<()> {
        let files = self.folder.files.borrow();
        let others = files.iter().filter(|other| !Rc::ptr_eq(other, &self.file));
        let taken: usize = others.map(|other| other.bytes.borrow().len()).sum();
        self.file.is_changed.set(true);
        if length.saturating_add(taken as u64) > MAX_BYTES { Err(full()) } else { Ok(()) }
    }
}

impl Read for Opened<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.with_cursor(|cursor| cursor.read(buffer))
    }
}

impl Write for Opened<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.claim(self.position.saturating_add(bytes.len() as u64))?;
        self.with_cursor(|cursor| cursor.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Opened<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.with_cursor(|cursor| cursor.seek(position))
    }
}

impl OpenFile for Opened<'_> {
    fn set_length(&mut self, bytes: u64) -> io::Result<()> {
        self.claim(bytes).map(|()| self.file.bytes.borrow_mut().resize(bytes as usize, 0))
    }
}
