//! The files that `--file` binds, and the refusal of bindings that would lose data.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use ratpas::{ExternalFile, FileVariable, Program};

use super::flags::Binding;
use crate::output::spare_sources;
use crate::paths::{Identity, InheritedStream};

pub struct Bindings(Vec<BoundFile>);

struct BoundFile {
    variable: FileVariable,
    name: String,
    path: PathBuf,
    /// Only these are checked for what they would overwrite, so no other is ever written.
    may_be_written: bool,
}

pub fn file_variable(program: &Program, name: &str) -> Result<FileVariable, String> {
    program.file_variable(name).ok_or_else(|| {
        format!("`--file` names `{name}`, which is no outermost file variable of the program")
    })
}

impl Bindings {
    /// Several variables may read one file, or a source. None may write what another has.
    pub fn new(program: &Program, asked: &[Binding]) -> Result<Bindings, String> {
        let mut files: Vec<BoundFile> = Vec::new();
        for Binding { name, path } in asked.iter().cloned() {
            let variable = file_variable(program, &name)?;
            let file =
                BoundFile { variable, name, path, may_be_written: program.may_write(variable) };
            if files.iter().any(|other| other.variable == variable) {
                return Err(format!("`--file` binds `{}` twice", file.name));
            }
            if file.may_be_written {
                spare_sources(&file.path, program.analysis())?;
            }
            files.iter().try_for_each(|other| other.keep_apart_from(&file))?;
            files.push(file);
        }
        Ok(Bindings(files))
    }

    /// Refuses to empty the file that standard input is read from.
    pub fn spare_standard_input(&self, program: &Program) -> Result<(), String> {
        let input = program.file_variable("input");
        if self.0.iter().any(|file| Some(file.variable) == input) {
            return Ok(());
        }
        let mut emptied = self.0.iter().filter(|file| file.may_be_emptied());
        emptied.try_for_each(|file| spare_standard_input(&file.path))
    }

    /// Refuses to write a result over a file that the run reads or writes.
    pub fn spare(&self, out: &Path) -> Result<(), String> {
        if InheritedStream::at(out).is_some() {
            return Ok(());
        }
        spare_standard_input(out)?;
        self.0.iter().find(|file| file.is_at(out)).map_or(Ok(()), |BoundFile { name, .. }| {
            Err(format!("writing to {} would replace the file bound to `{name}`", out.display()))
        })
    }

    pub fn files(&self) -> Vec<(FileVariable, &dyn ExternalFile)> {
        self.0.iter().map(|file| (file.variable, file as _)).collect()
    }
}

fn spare_standard_input(out: &Path) -> Result<(), String> {
    if Identity::of_standard_input().is_some_and(|input| input.is_at(out)) {
        return Err(format!("writing to {} would replace the standard input", out.display()));
    }
    Ok(())
}

impl BoundFile {
    fn is_at(&self, path: &Path) -> bool {
        Identity::of(&self.path).is_some_and(|file| file.is_at(path))
    }

    fn may_be_emptied(&self) -> bool {
        self.may_be_written && InheritedStream::at(&self.path).is_none()
    }

    fn keep_apart_from(&self, other: &BoundFile) -> Result<(), String> {
        let writer = [self, other].into_iter().find(|file| file.may_be_emptied());
        writer.filter(|_| self.is_at(&other.path)).map_or(Ok(()), |writer| {
            Err(format!(
                "`--file` binds `{}` and `{}` to one file, {}, and writing to `{}` would empty it",
                self.name,
                other.name,
                writer.path.display(),
                writer.name
            ))
        })
    }
}

impl ExternalFile for BoundFile {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn open(&self) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(File::open(&self.path)?))
    }

    fn create(&self) -> io::Result<Box<dyn Write + '_>> {
        match InheritedStream::at(&self.path) {
            _ if !self.may_be_written => Err(ErrorKind::PermissionDenied.into()),
            Some(stream) => stream.writer(),
            None => Ok(Box::new(File::create(&self.path)?)),
        }
    }
}
