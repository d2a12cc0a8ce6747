//! Standard input that gives up when the program is interrupted, though a read is waiting.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use ratpas::Interrupt;

const CHUNK: usize = 1 << 16;
const PATIENCE: Duration = Duration::from_millis(20);

/// The channels that ask a thread for a chunk and receive it.
type Reader = (SyncSender<()>, Receiver<io::Result<Vec<u8>>>);

pub struct StandardInput {
    interrupt: Interrupt,
    /// The thread starts at the first read.
    reader: Option<Reader>,
    chunk: Cursor<Vec<u8>>,
}

impl StandardInput {
    pub fn new(interrupt: Interrupt) -> StandardInput {
        StandardInput { interrupt, reader: None, chunk: Cursor::default() }
    }

    fn next_chunk(&mut self) -> io::Result<Vec<u8>> {
        super::terminal::read_lines();
        let (requests, chunks) = self.reader.get_or_insert_with(start_reader);
        requests.send(()).map_err(io::Error::other)?;
        loop {
            match chunks.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) if !self.interrupt.is_raised() => {}
                received => return received.map_err(|_| io::Error::from(ErrorKind::TimedOut))?,
            }
        }
    }
}

/// It reads only when asked, so nothing typed for the shell is swallowed after the program's end.
fn start_reader() -> Reader {
    let ((requests, requested), (answers, chunks)) = (sync_channel(1), sync_channel(1));
    std::thread::spawn(move || {
        for () in requested {
            let mut chunk = vec![0; CHUNK];
            let read = io::stdin().read(&mut chunk).inspect(|&length| chunk.truncate(length));
            let _ = answers.send(read.map(|_| chunk));
        }
    });
    (requests, chunks)
}

impl Read for StandardInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            self.chunk = Cursor::new(self.next_chunk()?);
        }
        self.chunk.read(buffer)
    }
}
