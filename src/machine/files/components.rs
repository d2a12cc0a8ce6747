//! The buffer variable, and moving through a file by components (ISO 6.6.5.2).

use super::codec::Codec;
use super::direct::DirectFile;
use super::{BUFFER, BufferState, File, Mode, Origin, Runtime};
use crate::machine::fault::{Fault, FileFault, Stop};
use crate::model::{Scalar, TypeId};

impl<'a> Runtime<'a> {
    pub(super) fn component(&self, number: usize) -> TypeId {
        self.values.model.file_component(self.files.open[number].ty).unwrap_or(TypeId::CHAR)
    }

    pub(super) fn codec(&self, number: usize) -> Codec<'a> {
        let keeps_pointers = matches!(self.files.open[number].origin, Origin::Scratch);
        Codec { model: self.values.model, keeps_pointers }
    }

    pub(super) fn clear_buffer(&mut self, file: usize, number: usize) -> Result<(), Fault> {
        self.values.memory.undefine(file + BUFFER, self.values.model.stride(self.component(number)))
    }

    /// Gives the address of the buffer variable, which is filled if the file is being read.
    pub(super) fn buffer(&mut self, file: usize, needs_component: bool) -> Result<usize, Stop> {
        let number = self.file_number(file);
        let can_be_read =
            |&n: &usize| matches!(self.files.open[n].mode, Mode::Reading(_) | Mode::Direct(_));
        if needs_component || number.as_ref().is_ok_and(can_be_read) {
            let buffer_state = self.fill(file, number?)?;
            if needs_component && buffer_state == BufferState::AtEnd {
                return Err(FileFault::PastEnd.into());
            }
        }
        Ok(file + BUFFER)
    }

    /// Brings the buffer variable of a file being read up to date.
    fn fill(&mut self, file: usize, number: usize) -> Result<BufferState, Stop> {
        let File { buffer_state, ty, ref mode, .. } = self.files.open[number];
        let is_direct = matches!(mode, Mode::Direct(_));
        if !is_direct {
            self.files.open[number].reader()?;
        }
        // Free Pascal's way of reading text does not keep the buffer variable's state.
        if buffer_state != BufferState::Stale && !(ty == TypeId::TEXT && self.files.reads_like_fpc)
        {
            return Ok(buffer_state);
        }

        self.clear_buffer(file, number)?;
        let has_component = if is_direct {
            self.fill_directly(file, number)?
        } else if ty == TypeId::TEXT {
            let next = self.text_in(number)?.peek()?.as_char();
            next.map(|byte| self.values.memory.set(Scalar::U8, file + BUFFER, byte.into()))
                .transpose()?
                .is_some()
        } else {
            let (codec, component) = (self.codec(number), self.component(number));
            let reader = self.files.open[number].reader()?;
            let has_more = reader.has_more()?;
            if has_more {
                codec.decode_component(
                    &mut self.values.memory,
                    file + BUFFER,
                    component,
                    reader,
                )?;
            }
            has_more
        };

        self.files.open[number].buffer_state =
            if has_component { BufferState::Filled } else { BufferState::AtEnd };
        Ok(self.files.open[number].buffer_state)
    }

    fn fill_directly(&mut self, file: usize, number: usize) -> Result<bool, Stop> {
        let component = self.component(number);
        self.with_scratch(|runtime, bytes| {
            let direct = runtime.direct(file)?;
            bytes.resize(direct.record_size as usize, 0);
            let is_whole = direct.peek(bytes)? == bytes.len();
            if is_whole && runtime.values.model.size_of(component) > 0 {
                runtime.values.set_image(file + BUFFER, component, bytes)?;
            }
            Ok(is_whole)
        })
    }

    /// A file that can be used at any position. What is done to it leaves its buffer variable stale.
    pub fn direct(&mut self, file: usize) -> Result<&mut DirectFile<'a>, Fault> {
        let number = self.file_number(file)?;
        let state = &mut self.files.open[number];
        match &mut state.mode {
            Mode::Direct(direct) => {
                state.buffer_state = BufferState::Stale;
                Ok(direct)
            }
            Mode::Reading(_) | Mode::Writing(_) => Err(FileFault::NoName.into()),
            Mode::Unopened | Mode::Kept(..) => Err(FileFault::NotOpen.into()),
        }
    }

    pub fn is_at_end(&mut self, file: usize) -> Result<bool, Stop> {
        let number = self.file_number(file)?;
        match &mut self.files.open[number] {
            File { mode: Mode::Direct(direct), .. } => Ok(direct.size()? <= direct.position()),
            File { mode: Mode::Writing(_), .. } if !self.files.is_fpc => Ok(true),
            File { ty: TypeId::TEXT, .. } => self.is_at_end_of_text(number),
            _ => Ok(self.fill(file, number)? == BufferState::AtEnd),
        }
    }

    pub(super) fn get(&mut self, file: usize) -> Result<(), Stop> {
        let number = self.file_to_change(file)?;
        if self.files.open[number].ty == TypeId::TEXT {
            return self.read_char(file).map(drop);
        }
        self.buffer(file, true)?;
        let state = &mut self.files.open[number];
        state.buffer_state = BufferState::Stale;
        if let Mode::Direct(direct) = &mut state.mode {
            direct.advance(direct.record_size as usize);
        }
        Ok(())
    }

    pub(super) fn put(&mut self, file: usize) -> Result<(), Stop> {
        let number = self.file_to_change(file)?;
        let (codec, component) = (self.codec(number), self.component(number));
        let is_direct = matches!(self.files.open[number].mode, Mode::Direct(_));
        if !is_direct {
            self.files.open[number].writer()?;
        }
        if self.values.lacks_value(file + BUFFER, component) {
            return Err(FileFault::EmptyBuffer.into());
        }

        if is_direct {
            self.with_scratch(|runtime, bytes| {
                runtime.values.image(file + BUFFER, component, bytes)?;
                let direct = runtime.direct(file)?;
                bytes.resize(direct.record_size as usize, 0);
                direct.write(bytes)
            })?;
        } else {
            let writer = self.files.open[number].writer()?;
            codec.encode_component(
                &self.values.memory,
                file + BUFFER,
                component,
                &mut writer.buffer,
            );
            writer.is_inside_line = true;
            writer.settle(&mut self.values.budget)?;
        }
        Ok(self.clear_buffer(file, number)?)
    }
}
