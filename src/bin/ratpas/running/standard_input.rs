//! Standard input that gives up when the program is interrupted, though a read is waiting.

use std::io::{self, Cursor, ErrorKind, IsTerminal, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use ratpas::{CodePage, Interrupt};

const CHUNK: usize = 1 << 16;
const PATIENCE: Duration = Duration::from_millis(20);

/// The channels that ask a thread for a chunk and receive it.
type Reader = (SyncSender<()>, Receiver<io::Result<Vec<u8>>>);

pub struct StandardInput {
    interrupt: Interrupt,
    code_page: CodePage,
    /// The thread starts at the first read.
    reader: Option<Reader>,
    /// The thread has been asked for a chunk, and has not given it yet.
    is_asked: bool,
    is_blocking: bool,
    chunk: Cursor<Vec<u8>>,
}

impl StandardInput {
    pub fn new(interrupt: Interrupt, code_page: CodePage) -> StandardInput {
        StandardInput {
            interrupt,
            code_page,
            reader: None,
            is_asked: false,
            is_blocking: true,
            chunk: Cursor::default(),
        }
    }

    /// The same input, which answers `WouldBlock` after a short wait.
    pub fn without_blocking(self) -> StandardInput {
        StandardInput { is_blocking: false, ..self }
    }

    /// A line from a terminal, in the program's code page and with the same end on every system.
    fn as_typed(&self, chunk: &[u8]) -> Option<Vec<u8>> {
        let line = str::from_utf8(io::stdin().is_terminal().then_some(chunk)?).ok()?;
        Some(self.code_page.encode(&line.replace("\r\n", "\n")))
    }

    fn next_chunk(&mut self) -> io::Result<Vec<u8>> {
        super::terminal::read_lines();
        let reader = self.reader.take().map_or_else(start_reader, Ok)?;
        let (requests, chunks) = self.reader.insert(reader);
        if !std::mem::replace(&mut self.is_asked, true) {
            requests.send(()).map_err(io::Error::other)?;
        }
        loop {
            match chunks.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) if !self.is_blocking => {
                    return Err(ErrorKind::WouldBlock.into());
                }
                Err(RecvTimeoutError::Timeout) if !self.interrupt.is_raised() => {}
                received => {
                    self.is_asked = received.is_err();
                    return received.map_err(|_| io::Error::from(ErrorKind::TimedOut))?;
                }
            }
        }
    }
}

/// The thread reads only when asked, so it swallows nothing that is typed for the shell.
fn start_reader() -> io::Result<Reader> {
    let ((requests, requested), (answers, chunks)) = (sync_channel(1), sync_channel(1));
    std::thread::Builder::new().spawn(move || {
        for () in requested {
            let mut chunk = vec![0; CHUNK];
            let read = io::stdin().read(&mut chunk).inspect(|&length| chunk.truncate(length));
            let _ = answers.send(read.map(|_| chunk));
        }
    })?;
    Ok((requests, chunks))
}

impl Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let chunk = self.next_chunk()?;
            self.chunk = Cursor::new(self.as_typed(&chunk).unwrap_or(chunk));
        }
        self.chunk.read(buffer)
    }
}
