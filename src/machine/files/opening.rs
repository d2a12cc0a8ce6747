//! Naming, opening and closing files.

use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::direct::{DirectFile, Permission};
use super::names::FileValue;
use super::streams::{CHUNK, Reader, Writer, host_fault};
use super::{BufferState, ERRORS, File, INPUT, Mode, OUTPUT, Origin, Runtime};
use crate::diagnostic::codes;
use crate::library::Global;
use crate::machine::fault::{Fault, FileFault, Need, Problem, Stop, quote};
use crate::machine::host::{Access, ExternalFile, Folder, FolderError};
use crate::model::TypeId;
use crate::source::CodePage;

/// The size of an untyped file's records, if none is given.
const USUAL_RECORD: u64 = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opening {
    Reset,
    Rewrite,
    Append,
}

impl<'a> Runtime<'a> {
    pub fn assign(&mut self, file: usize, path: &[u8]) -> Result<(), Stop> {
        self.require_unpinned(file)?;
        if let Some(&number) = self.files.by_address.get(&file) {
            self.files.remove_file(file, number, &mut self.values.budget)?;
        }
        let name = self.files.names.add(path, &mut self.values.budget)?;
        Ok(self.set_file_value(file, FileValue::closed(name))?)
    }

    pub fn close(&mut self, file: usize) -> Result<(), Stop> {
        let number = self.file_to_change(file)?;
        let state = &mut self.files.open[number];
        match (state.origin, &mut state.mode) {
            (_, Mode::Unopened | Mode::Kept(..)) => Err(FileFault::NotOpen.into()),
            (Origin::Standard, _) => self.assign(file, b""),
            (Origin::External(_), _) => {
                Ok(self.files.discard_contents(number, &mut self.values.budget)?)
            }
            (Origin::Named, _) => {
                self.set_file_value(file, FileValue::closed(self.file_value(file).name))?;
                Ok(self.files.remove_file(file, number, &mut self.values.budget)?)
            }
            (Origin::Scratch, _) => {
                let (bytes, charged) = self.take_contents(number)?;
                self.files.open[number].mode = Mode::Kept(bytes, charged);
                Ok(())
            }
        }
    }

    /// `record_size` is for an untyped file.
    pub fn open_file(
        &mut self,
        file: usize,
        ty: TypeId,
        opening: Opening,
        record_size: Option<u64>,
    ) -> Result<(), Stop> {
        self.require_unpinned(file)?;
        let value = self.file_value(file);
        let number = match (self.files.names.get(value.name), self.files.number_in(value)) {
            (Some(path), number) => {
                if number.is_some() {
                    self.close(file)?;
                }
                if let Some(number) = standard_stream(&path, opening).filter(|_| ty == TypeId::TEXT)
                {
                    return Ok(self.set_file_value(file, FileValue::open(0, number))?);
                }
                let mode = match ty {
                    TypeId::TEXT => self.open_text(&path, opening)?,
                    _ => self.open_direct(&path, ty, opening, record_size)?,
                };
                self.add_file(
                    file,
                    File { name: value.name, ..File::new(Origin::Named, ty, mode) },
                )?
            }
            (None, Some(number)) => number,
            (None, None) if self.files.is_fpc || ty == TypeId::UNTYPED_FILE => {
                return Err(FileFault::NoName.into());
            }
            (None, None) if opening != Opening::Rewrite => {
                return Err(FileFault::NeverWritten.into());
            }
            (None, None) => self.add_file(file, File::new(Origin::Scratch, ty, Mode::Unopened))?,
        };

        match self.files.open[number].origin {
            Origin::Standard if (number == INPUT) == (opening == Opening::Reset) => return Ok(()),
            Origin::Standard => return Err(FileFault::OneWay.into()),
            Origin::Named => {}
            Origin::External(external) => self.open_external(number, external, opening)?,
            Origin::Scratch => self.open_scratch(number, opening)?,
        }
        self.files.open[number].buffer_state = BufferState::Stale;
        if opening == Opening::Reset { Ok(()) } else { Ok(self.clear_buffer(file, number)?) }
    }

    fn open_external(
        &mut self,
        number: usize,
        external: &'a dyn ExternalFile,
        opening: Opening,
    ) -> Result<(), Stop> {
        let (ty, name) = (self.files.open[number].ty, external.name());
        if opening == Opening::Append || ty == TypeId::UNTYPED_FILE {
            return Err(FileFault::NoName.into());
        }

        self.files.discard_contents(number, &mut self.values.budget)?;
        let (codec, component) = (self.codec(number), self.component(number));
        self.files.open[number].mode = if opening == Opening::Reset {
            let stream = external.open().map_err(|error| host_fault("read", &name, error))?;

            let mut reader =
                Reader::from_stream(stream, name, ty == TypeId::TEXT, &self.files.host.interrupt);
            if ty != TypeId::TEXT {
                codec.check_header(component, &mut reader)?;
            }
            Mode::Reading(reader)
        } else {
            let stream = external.create().map_err(|error| host_fault("write", &name, error))?;
            let mut writer = Writer::to_stream(self.files.host.meter.watch(stream), name);
            if ty != TypeId::TEXT {
                writer.buffer = codec.header(component);
            }
            Mode::Writing(writer)
        };
        Ok(())
    }

    fn open_scratch(&mut self, number: usize, opening: Opening) -> Result<(), Stop> {
        let mut writer = Writer::to_memory();
        if opening == Opening::Rewrite {
            self.files.discard_contents(number, &mut self.values.budget)?;
        } else {
            (writer.buffer, writer.charged) = self.take_contents(number)?;
        }
        self.files.open[number].mode = match opening {
            Opening::Reset => Mode::Reading(Reader::from_bytes(writer.buffer, writer.charged)),
            _ => Mode::Writing(writer),
        };
        Ok(())
    }

    /// The bytes of a scratch file, and what they were charged.
    fn take_contents(&mut self, number: usize) -> Result<(Vec<u8>, usize), Stop> {
        match std::mem::replace(&mut self.files.open[number].mode, Mode::Unopened) {
            Mode::Reading(reader) => Ok(reader.into_bytes()),
            Mode::Writing(writer) => Ok((writer.buffer, writer.charged)),
            Mode::Kept(bytes, charged) => Ok((bytes, charged)),
            Mode::Unopened | Mode::Direct(_) => Err(FileFault::NeverWritten.into()),
        }
    }

    fn open_text(&mut self, path: &[u8], opening: Opening) -> Result<Mode<'a>, Stop> {
        let access = match opening {
            Opening::Reset => Access::Read,
            Opening::Rewrite => Access::Create,
            Opening::Append => Access::Update,
        };

        let meter = self.files.host.meter.clone();
        let stream = self.in_folder("open", path, |folder, path| {
            let mut stream = meter.open(folder, path, access)?;
            if opening == Opening::Append {
                stream.seek(SeekFrom::End(0))?;
            }
            Ok(stream)
        })?;

        self.values.budget.charge(CHUNK, Need::ScratchFile)?;
        Ok(if opening == Opening::Reset {
            let mut reader =
                Reader::from_stream(stream, self.quote(path), true, &self.files.host.interrupt);
            reader.charged = CHUNK;
            Mode::Reading(reader)
        } else {
            let mut writer = Writer::to_stream(stream, self.quote(path));
            writer.charged = CHUNK;
            Mode::Writing(writer)
        })
    }

    fn open_direct(
        &mut self,
        path: &[u8],
        ty: TypeId,
        opening: Opening,
        record_size: Option<u64>,
    ) -> Result<Mode<'a>, Stop> {
        let record_size = match self.values.model.file_component(ty) {
            Some(component) if ty != TypeId::UNTYPED_FILE => {
                self.values.model.size_of(component).max(1)
            }
            _ => record_size.unwrap_or(USUAL_RECORD),
        };

        let (access, permission) = match self.values.global(Global::FileMode).unwrap_or(2) & 3 {
            _ if opening == Opening::Rewrite => (Access::Create, Permission::ReadAndWrite),
            0 => (Access::Read, Permission::Read),
            1 => (Access::Update, Permission::Write),
            _ => (Access::Update, Permission::ReadAndWrite),
        };

        let meter = self.files.host.meter.clone();
        let (stream, permission) =
            self.in_folder("open", path, |folder, path| match meter.open(folder, path, access) {
                Err(FolderError::Source) if access == Access::Update => {
                    Ok((folder.open(path, Access::Read)?, Permission::Source))
                }
                opened => Ok((opened?, permission)),
            })?;
        let mut file = DirectFile::new(stream, self.quote(path), record_size, permission);
        self.refuse_old_layout(&mut file, ty, path)?;
        Ok(Mode::Direct(file))
    }

    /// Reading such a file would give rubbish, and writing to it would spoil it.
    fn refuse_old_layout(
        &self,
        file: &mut DirectFile,
        ty: TypeId,
        path: &[u8],
    ) -> Result<(), Fault> {
        let model = self.values.model;
        let component = model.file_component(ty).unwrap_or(TypeId::BYTE);
        let (size, (old_size, _)) = (file.record_size, model.old_size_of(component));
        if model.has_old_layout || ty == TypeId::UNTYPED_FILE || size == old_size {
            return Ok(());
        }
        match file.length()? {
            length if length % size != 0 && length.is_multiple_of(old_size) => {
                let text = format!(
                    "{} seems to have the old layout, with {old_size} bytes in each component, not {size}",
                    self.quote(path)
                );
                let help = "`--old-layout` reads and writes typed files as the earlier release did";
                Err(Problem::new(codes::FILE_CONTENTS, text).help(help).into())
            }
            _ => Ok(()),
        }
    }

    /// The path of a file that has one and is not open, for `rename` and `erase`.
    pub fn path_of_closed(&self, file: usize) -> Result<Rc<[u8]>, Stop> {
        let value = self.file_value(file);
        let path = self.files.names.get(value.name).ok_or(FileFault::NoName)?;
        self.files.number_in(value).map_or(Ok(path), |_| Err(FileFault::StillOpen.into()))
    }

    /// Asks the folder to do something with a path. It first gets all that has been written.
    pub fn in_folder<T>(
        &mut self,
        doing: &'static str,
        path: &[u8],
        work: impl FnOnce(&'a dyn Folder, &Path) -> Result<T, FolderError>,
    ) -> Result<T, Stop> {
        self.files.flush_files()?;
        let folder = self.files.host.folder.ok_or_else(|| FileFault::NoFolder(self.quote(path)))?;
        let result = match path {
            [] => Err(io::Error::from(io::ErrorKind::NotFound).into()),
            _ => work(folder, &host_path(path, self.values.model.code_page, folder)),
        };
        result.map_err(|error| match error {
            FolderError::Outside => FileFault::Outside(self.quote(path)).into(),
            FolderError::Source => FileFault::IsSource(self.quote(path)).into(),
            FolderError::Io(error) => {
                FileFault::Refused { doing, name: self.quote(path), error }.into()
            }
        })
    }

    fn quote(&self, path: &[u8]) -> String {
        quote(path, self.values.model.code_page)
    }

    pub fn rename_path(&mut self, old: &[u8], new: &[u8]) -> Result<(), Stop> {
        // Asking about the new path first lets a refusal name the right one.
        let target = self
            .in_folder("rename", new, |folder, new| folder.has_file(new).map(|_| new.to_owned()))?;
        match self.in_folder("rename", old, |folder, old| folder.rename(old, &target)) {
            Err(stop) if let Some(FileFault::IsSource(_)) = stop.file_fault() => {
                Err(FileFault::IsSource(format!("{} or {}", self.quote(old), self.quote(new)))
                    .into())
            }
            result => result,
        }
    }
}

fn standard_stream(path: &[u8], opening: Opening) -> Option<usize> {
    match (path, opening) {
        (b"" | b"/dev/stdin", Opening::Reset) => Some(INPUT),
        (_, Opening::Reset) => None,
        (b"" | b"/dev/stdout", _) => Some(OUTPUT),
        (b"/dev/stderr", _) => Some(ERRORS),
        _ => None,
    }
}

/// A path ends at a zero byte, as one from an array of characters does.
fn host_path(path: &[u8], page: CodePage, folder: &dyn Folder) -> PathBuf {
    let path = path.split(|&byte| byte == 0).next().unwrap_or_default();
    let letters = PathBuf::from(&*page.decode(path));
    #[cfg(unix)]
    let bytes = PathBuf::from(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path));
    #[cfg(not(unix))]
    let bytes = letters.clone();

    // Unix names a file by any bytes, but one that a person has named is in UTF-8.
    let exists = |path| folder.has_file(path).unwrap_or(false);
    if bytes != letters && !exists(&bytes) && exists(&letters) { letters } else { bytes }
}
