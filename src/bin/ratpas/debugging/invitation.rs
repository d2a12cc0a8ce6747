//! Connects an adapter to the one that the editor starts in a terminal, over the loopback interface.

use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::str::FromStr;
use std::time::Duration;

/// A port, with a secret that tells the invited from any other process that finds the port.
#[derive(Clone, Copy)]
pub struct Invitation {
    port: u16,
    secret: u64,
}

pub struct Door {
    /// It is closed once the invited has come.
    listener: Option<TcpListener>,
    pub invitation: Invitation,
}

/// A stream that ends for the other side when it is dropped, though a thread still reads a clone.
pub struct Closing(TcpStream);

impl Door {
    pub fn open() -> io::Result<Door> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        listener.set_nonblocking(true)?;
        let (port, secret) = (listener.local_addr()?.port(), RandomState::new().hash_one(0));
        Ok(Door { listener: Some(listener), invitation: Invitation { port, secret } })
    }

    /// The streams to the invited, if it has come.
    pub fn admit(&mut self) -> Option<(TcpStream, Closing)> {
        let ((mut stream, _), mut secret) = (self.listener.as_ref()?.accept().ok()?, [0; 8]);
        stream.set_nonblocking(false).ok()?;
        stream.set_read_timeout(Some(Duration::from_secs(2))).ok()?;
        stream
            .read_exact(&mut secret)
            .ok()
            .filter(|()| secret == self.invitation.secret.to_le_bytes())?;
        stream.set_read_timeout(None).ok()?;
        self.listener = None;
        split(stream).ok()
    }
}

impl Invitation {
    pub fn follow(self) -> io::Result<(TcpStream, Closing)> {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port))?;
        stream.write_all(&self.secret.to_le_bytes())?;
        split(stream)
    }
}

fn split(stream: TcpStream) -> io::Result<(TcpStream, Closing)> {
    stream.set_nodelay(true)?;
    Ok((stream.try_clone()?, Closing(stream)))
}

impl fmt::Display for Invitation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.port, self.secret)
    }
}

impl FromStr for Invitation {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Invitation, &'static str> {
        let parse = |(port, secret): (&str, &str)| {
            Some(Invitation { port: port.parse().ok()?, secret: secret.parse().ok()? })
        };
        text.split_once('-').and_then(parse).ok_or("only `ratpas dap` itself gives this flag")
    }
}

impl Write for Closing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Drop for Closing {
    fn drop(&mut self) {
        let _ = self.0.shutdown(Shutdown::Write);
    }
}
