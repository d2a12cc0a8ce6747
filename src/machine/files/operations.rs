//! The operations on files (ISO 6.6.5.2 and 6.9).

use super::super::services::Operands;
use super::codec::Codec;
use super::streams::host_fault;
use super::text::{Next, TextIn, TextOut};
use super::*;
use crate::bytecode::Service;
use crate::model::Scalar;

fn positive(number: i64, is_places: bool) -> Result<usize, Fault> {
    if number > 0 { Ok(number as usize) } else { Err(Fault::BadFormat(number, is_places)) }
}

impl<'a> Runtime<'a> {
    /// Runs a service whose first operand is the address of a file variable.
    #[inline(always)]
    pub(in crate::machine) fn serve_file(
        &mut self,
        service: Service,
        stack: &mut Operands,
        place: impl FnOnce() -> Span,
    ) -> Result<(), Fault> {
        use Service::*;
        let file = stack.address(0);
        let width = stack.value(2);
        let width = || positive(width, false);
        match service {
            Reset(ty) => self.reset(file, ty)?,
            Rewrite(ty) => self.rewrite(file, ty)?,
            CloseFiles(size) => self.close_files(file..file + size as usize)?,
            Get => self.get(file)?,
            Put => self.put(file)?,
            Buffer | BufferToRead => {
                let number = self.file_number(file);
                let is_reading = number
                    .as_ref()
                    .is_ok_and(|&n| matches!(self.files.open[n].mode, Mode::Reading(_)));
                if is_reading || service == BufferToRead {
                    let window = self.fill(file, number?)?;
                    if window == Window::AtEnd && service == BufferToRead {
                        return Err(FileFault::PastEnd.into());
                    }
                }
                stack.give((file + BUFFER) as i64);
            }
            Eof => stack.give(self.is_at_end(file)?),
            Eoln => match self.text_in(self.file_number(file)?)?.peek()? {
                Next::FileEnd => return Err(FileFault::EolnAtEnd.into()),
                next => stack.give(next == Next::LineEnd),
            },
            ReadChar => stack.give(self.read_char(file)?),
            ReadInteger => stack.give(self.start_reading(file)?.integer()?),
            ReadReal => stack.give(self.read_real(file, place)?.to_bits() as i64),
            ReadLine => self.read_line(file)?,
            WriteChar => self.text_out(file)?.right_aligned(&[stack.value(1) as u8], width()?)?,
            WriteInteger => self
                .text_out(file)?
                .right_aligned(itoa::Buffer::new().format(stack.value(1)).as_bytes(), width()?)?,
            WriteBoolean => self
                .text_out(file)?
                .clipped(if stack.value(1) != 0 { "true" } else { "false" }.bytes(), width()?)?,
            WriteReal => self.text_out(file)?.floating(stack.real(1), width()?)?,
            WriteFixed => self.text_out(file)?.fixed(
                stack.real(1),
                width()?,
                positive(stack.value(3), true)?,
            )?,
            WriteString(length) => {
                let text = self.memory.characters(stack.address(1), length as usize, 0)?.to_vec();
                self.text_out(file)?.clipped(text.into_iter(), width()?)?;
            }
            WriteLine => self.text_out(file)?.end_line()?,
            Page => self.text_out(file)?.page()?,
            _ => unreachable!("{service:?} is no file service"),
        }
        Ok(())
    }

    fn component(&self, number: usize) -> TypeId {
        self.model.file_component(self.files.open[number].ty).unwrap_or(TypeId::CHAR)
    }

    fn codec(&self, number: usize) -> Codec<'a> {
        let keeps_pointers = matches!(self.files.open[number].origin, Origin::Scratch);
        Codec { model: self.model, interrupt: self.files.interrupt, keeps_pointers }
    }

    fn clear_buffer(&mut self, file: usize, number: usize) -> Result<(), Fault> {
        self.memory.undefine(file + BUFFER, self.model.layout(self.component(number)).size as usize)
    }

    pub(super) fn reset(&mut self, file: usize, ty: TypeId) -> Result<(), Fault> {
        self.file_number(file).map_err(|_| FileFault::NeverWritten)?;
        let number = self.file_to_change(file)?;
        let reader = match self.files.open[number].origin {
            Origin::Standard if number == INPUT => return Ok(()),
            Origin::Standard => return Err(FileFault::OneWay.into()),
            Origin::External(external) => {
                self.discard_contents(number)?;
                let stream =
                    external.open().map_err(|error| host_fault("read", &external.name(), error))?;
                let mut reader = Reader::from_stream(stream, external.name(), ty == TypeId::TEXT);
                if ty != TypeId::TEXT {
                    self.codec(number).check_header(self.component(number), &mut reader)?;
                }
                reader
            }
            Origin::Scratch => {
                let (bytes, charged) =
                    match std::mem::replace(&mut self.files.open[number].mode, Mode::Unopened) {
                        Mode::Reading(reader) => reader.into_bytes(),
                        Mode::Writing(writer) => (writer.buffer, writer.charged),
                        Mode::Unopened => return Err(FileFault::NeverWritten.into()),
                    };
                Reader::from_bytes(bytes, charged)
            }
        };
        let state = &mut self.files.open[number];
        (state.mode, state.window) = (Mode::Reading(reader), Window::Stale);
        Ok(())
    }

    pub(super) fn rewrite(&mut self, file: usize, ty: TypeId) -> Result<(), Fault> {
        if self.file_number(file).is_err() {
            self.add_file(file, Origin::Scratch, ty)?;
        }
        let number = self.file_to_change(file)?;
        let origin = self.files.open[number].origin;
        if matches!(origin, Origin::Standard) {
            return if number == OUTPUT { Ok(()) } else { Err(FileFault::OneWay.into()) };
        }
        self.discard_contents(number)?;
        let mut writer = Writer::to_memory();
        if let Origin::External(external) = origin {
            let stream =
                external.create().map_err(|error| host_fault("write", &external.name(), error))?;
            writer = Writer::to_stream(stream, external.name());
            if ty != TypeId::TEXT {
                writer.buffer = self.codec(number).header(self.component(number));
            }
        }
        self.files.open[number].mode = Mode::Writing(writer);
        self.clear_buffer(file, number)
    }

    /// Brings the buffer variable of a file being read up to date.
    fn fill(&mut self, file: usize, number: usize) -> Result<Window, Fault> {
        let File { window, ty, .. } = self.files.open[number];
        self.files.open[number].reader()?;
        if window != Window::Stale {
            return Ok(window);
        }
        let has_component = if ty == TypeId::TEXT {
            let next = self.text_in(number)?.peek()?;
            match next.as_char() {
                Some(byte) => self.memory.set(Scalar::U8, file + BUFFER, byte.into())?,
                None => self.memory.undefine(file + BUFFER, 1)?,
            }
            next != Next::FileEnd
        } else {
            self.clear_buffer(file, number)?;
            let (codec, component) = (self.codec(number), self.component(number));
            let reader = self.files.open[number].reader()?;
            let has_more = reader.has_more(codec.interrupt)?;
            if has_more {
                codec.decode_component(&mut self.memory, file + BUFFER, component, reader)?;
            }
            has_more
        };
        self.files.open[number].window = if has_component { Window::Filled } else { Window::AtEnd };
        Ok(self.files.open[number].window)
    }

    fn is_at_end(&mut self, file: usize) -> Result<bool, Fault> {
        let number = self.file_number(file)?;
        match self.files.open[number] {
            File { mode: Mode::Writing(_), .. } => Ok(true),
            File { ty: TypeId::TEXT, .. } => Ok(self.text_in(number)?.peek()? == Next::FileEnd),
            _ => Ok(self.fill(file, number)? == Window::AtEnd),
        }
    }

    fn get(&mut self, file: usize) -> Result<(), Fault> {
        let number = self.file_to_change(file)?;
        if self.files.open[number].ty == TypeId::TEXT {
            return self.read_char(file).map(drop);
        }
        if self.fill(file, number)? == Window::AtEnd {
            return Err(FileFault::PastEnd.into());
        }
        self.files.open[number].window = Window::Stale;
        Ok(())
    }

    fn put(&mut self, file: usize) -> Result<(), Fault> {
        let number = self.file_to_change(file)?;
        let (codec, component) = (self.codec(number), self.component(number));
        self.files.open[number].writer()?;
        if self.lacks_value(file + BUFFER, component) {
            return Err(FileFault::EmptyBuffer.into());
        }
        let writer = self.files.open[number].writer()?;
        codec.encode_component(&self.memory, file + BUFFER, component, &mut writer.buffer);
        writer.is_inside_line = true;
        writer.settle(&mut self.budget)?;
        self.clear_buffer(file, number)
    }

    #[inline]
    fn text_in(&mut self, number: usize) -> Result<TextIn<'_, 'a>, Fault> {
        let (before, from_file) = self.files.open.split_at_mut(number + 1);
        let prompt = from_file
            .first_mut()
            .filter(|_| number == INPUT)
            .and_then(|output| output.writer().ok());
        Ok(TextIn { reader: before[number].reader()?, prompt, interrupt: self.files.interrupt })
    }

    /// The text of a file that is about to move on.
    #[inline]
    fn start_reading(&mut self, file: usize) -> Result<TextIn<'_, 'a>, Fault> {
        let number = self.file_to_change(file)?;
        self.files.open[number].window = Window::Stale;
        if self.files.before_comma.is_some() {
            self.files.before_comma.take_if(|(owner, ..)| *owner == number);
        }
        self.text_in(number)
    }

    #[inline]
    fn read_char(&mut self, file: usize) -> Result<i64, Fault> {
        // The program may have changed the buffer variable, and then that is what is read.
        let is_filled = self.files.open[self.file_number(file)?].window == Window::Filled;
        let buffered = self.memory.defined(Scalar::U8, file + BUFFER).filter(|_| is_filled);
        let mut text = self.start_reading(file)?;
        let next = text.peek()?;
        let Some(byte) = next.as_char() else { return Err(FileFault::PastEnd.into()) };
        text.advance(next);
        text.reader.last_number.clear();
        Ok(buffered.unwrap_or(byte.into()))
    }

    fn read_real(&mut self, file: usize, place: impl FnOnce() -> Span) -> Result<f64, Fault> {
        let mut text = self.start_reading(file)?;
        let value = text.real()?;
        if let Some(number) = text.with_decimal_comma() {
            self.files.before_comma = Some((self.file_number(file)?, number, place()));
        }
        Ok(value)
    }

    fn read_line(&mut self, file: usize) -> Result<(), Fault> {
        let number = self.file_number(file)?;
        if let Some((_, text, at)) = self.files.before_comma.take_if(|(owner, ..)| *owner == number)
        {
            self.files.skipped_comma.get_or_insert((text, at));
        }
        let mut text = self.start_reading(file)?;
        text.reader.last_number.clear();
        loop {
            let next = text.peek()?;
            if next == Next::FileEnd {
                return Err(FileFault::PastEnd.into());
            }
            text.advance(next);
            if next == Next::LineEnd {
                return Ok(());
            }
        }
    }

    #[inline]
    fn text_out(&mut self, file: usize) -> Result<TextOut<'_, 'a>, Fault> {
        let number = self.file_to_change(file)?;
        let writer = self.files.open[number].writer()?;
        self.memory.undefine(file + BUFFER, 1)?;
        Ok(TextOut { writer, budget: &mut self.budget, interrupt: self.files.interrupt })
    }
}

impl<'a> File<'a> {
    #[inline]
    fn reader(&mut self) -> Result<&mut Reader<'a>, Fault> {
        match &mut self.mode {
            Mode::Reading(reader) => Ok(reader),
            Mode::Writing(_) => Err(FileFault::NotReading.into()),
            Mode::Unopened => Err(FileFault::NotOpen.into()),
        }
    }

    #[inline]
    fn writer(&mut self) -> Result<&mut Writer<'a>, Fault> {
        match &mut self.mode {
            Mode::Writing(writer) => Ok(writer),
            Mode::Reading(_) => Err(FileFault::NotWriting.into()),
            Mode::Unopened => Err(FileFault::NotOpen.into()),
        }
    }
}
