//! Runs the language server on a pair of streams.

use std::io::{self, BufRead, Write};
use std::sync::mpsc::channel;

use lsp_types::notification::{Exit, Notification as _};

use super::server::LanguageServer;
use super::transport::{self, Incoming};
use crate::dialect::Rules;
use crate::framing;
use crate::limits::with_deep_stack;
use crate::syntax::ReadFile;

/// Serves one client of the Language Server Protocol until it exits or its stream ends.
///
/// `read_file` gives imported files that are not open in the editor. The result says whether the
/// client asked for `shutdown` first, as it should.
pub fn serve_language(
    input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    read_file: ReadFile,
) -> io::Result<bool> {
    serve_language_under(None, input, output, read_file)
}

/// Like [`serve_language`], with the rules for all Pascal files. `None` lets each file choose.
pub fn serve_language_under(
    rules: Option<Rules>,
    input: impl BufRead + Send + 'static,
    output: &mut dyn Write,
    read_file: ReadFile,
) -> io::Result<bool> {
    // Reading ahead lets a burst of keystrokes be checked once.
    let (sender, incoming) = channel();
    std::thread::spawn(move || {
        let read = transport::read_all(input, |message| sender.send(Ok(message)).ok());
        read.or_else(|error| sender.send(Err(error)))
    });

    let mut server = LanguageServer::new(rules, read_file);
    with_deep_stack(|| {
        loop {
            let waiting = incoming.try_recv().ok();
            if !matches!(waiting, Some(Ok(Incoming::Notification { .. }))) {
                server.publish();
                framing::write(output, server.take_outbox())?;
            }
            match waiting.or_else(|| incoming.recv().ok()).transpose()? {
                Some(Incoming::Notification { method, .. }) if method == Exit::METHOD => break,
                Some(message) => server.receive(message),
                None => break,
            }
            framing::write(output, server.take_outbox())?;
        }
        Ok(server.is_shut_down())
    })
}
