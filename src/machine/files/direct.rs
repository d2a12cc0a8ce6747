//! A file of equal records that is read and written at any position. As in Free Pascal it has no
//! buffer, so another variable on the same file sees every change at once.

use std::io::{self, ErrorKind, SeekFrom};

use super::streams::host_fault;
use crate::machine::fault::{Fault, FileFault};
use crate::machine::host::OpenFile;

pub struct DirectFile<'a> {
    stream: Box<dyn OpenFile + 'a>,
    name: String,
    pub record_size: u64,
    /// In bytes.
    position: u64,
    /// Where the stream is, if that is known.
    stream_position: Option<u64>,
    pub permission: Permission,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Permission {
    ReadAndWrite,
    Read,
    Write,
    /// The file may be read, but is one of the program's sources.
    Source,
}

impl<'a> DirectFile<'a> {
    pub fn new(
        stream: Box<dyn OpenFile + 'a>,
        name: String,
        record_size: u64,
        permission: Permission,
    ) -> DirectFile<'a> {
        DirectFile { stream, name, record_size, position: 0, stream_position: Some(0), permission }
    }

    pub fn position(&self) -> u64 {
        self.position / self.record_size
    }

    /// The number of whole records.
    pub fn size(&mut self) -> Result<u64, Fault> {
        Ok(self.length()? / self.record_size)
    }

    /// The number of bytes.
    pub fn length(&mut self) -> Result<u64, Fault> {
        let end = self.stream.seek(SeekFrom::End(0));
        self.stream_position = end.as_ref().ok().copied();
        end.map_err(|error| host_fault("read", &self.name, error))
    }

    pub fn seek(&mut self, record: i64) -> Result<(), Fault> {
        let bytes = record.checked_mul(self.record_size as i64).and_then(|n| n.try_into().ok());
        self.position = bytes.ok_or(FileFault::BadPosition(record))?;
        Ok(())
    }

    pub fn advance(&mut self, bytes: usize) {
        self.position += bytes as u64;
    }

    /// Reads as much as the file has without moving on, and gives the number of bytes.
    pub fn peek(&mut self, bytes: &mut [u8]) -> Result<usize, Fault> {
        if self.permission == Permission::Write {
            return Err(FileFault::NotReading.into());
        }
        self.at_position("read", |stream| {
            let mut filled = 0;
            while filled < bytes.len() {
                match stream.read(&mut bytes[filled..]) {
                    Ok(0) => break,
                    Ok(count) => filled += count,
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
            Ok(filled)
        })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.require_writable()?;
        self.at_position("write", |stream| stream.write_all(bytes).map(|()| bytes.len()))?;
        self.advance(bytes.len());
        Ok(())
    }

    pub fn truncate(&mut self) -> Result<(), Fault> {
        self.require_writable()?;
        let length = self.position() * self.record_size;
        self.stream.set_length(length).map_err(|error| host_fault("write", &self.name, error))
    }

    fn require_writable(&self) -> Result<(), Fault> {
        match self.permission {
            Permission::Read => Err(FileFault::OnlyToRead.into()),
            Permission::Source => Err(FileFault::IsSource(self.name.clone()).into()),
            _ => Ok(()),
        }
    }

    /// `transfer` gives the number of bytes by which it moved the stream.
    fn at_position(
        &mut self,
        doing: &'static str,
        transfer: impl FnOnce(&mut dyn OpenFile) -> io::Result<usize>,
    ) -> Result<usize, Fault> {
        let placed = match self.stream_position.take() {
            Some(position) if position == self.position => Ok(position),
            _ => self.stream.seek(SeekFrom::Start(self.position)),
        };
        let count = placed.and_then(|_| transfer(&mut *self.stream));
        let count = count.map_err(|error| host_fault(doing, &self.name, error))?;
        self.stream_position = Some(self.position + count as u64);
        Ok(count)
    }
}
