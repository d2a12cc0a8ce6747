//! Reads sources, and writes results whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use ratpas::Source;
use same_file::Handle;

use crate::Step;
use crate::arguments::LanguageChoice;
use crate::reporter::Reporter;

/// How messages name a source that comes from standard input.
const STANDARD_INPUT: &str = "<stdin>";

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads just enough for the library to see whether a source is too large.
pub fn read_limited(path: &Path) -> io::Result<Vec<u8>> {
    let stream: Box<dyn Read> =
        if is_standard_stream(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    stream.take(ratpas::MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn read_source(path: &Path, choice: LanguageChoice, reporter: &Reporter) -> Step<Source> {
    let bytes = read_limited(path).map_err(|error| cannot("read", path, &error, reporter))?;
    let mut source =
        Source::new(if is_standard_stream(path) { Path::new(STANDARD_INPUT) } else { path }, bytes);
    match choice.lang {
        Some(language) => source.language = language.into(),
        None if is_standard_stream(path) || ratpas::Language::of_path(path).is_some() => {}
        None => {
            let text = format!(
                "cannot tell the language of {}: name it .rat, .pas or .cln, or give `--lang`",
                path.display()
            );
            return Err(reporter.usage(text));
        }
    }
    Ok(source)
}

fn cannot(doing: &str, path: &Path, error: &io::Error, reporter: &Reporter) -> crate::Status {
    reporter.placeless(
        "file-access",
        &format!("cannot {doing} {}: {error}", path.display()),
        crate::Status::Usage,
    )
}

/// Refuses an output path that is one of the program's sources, under whatever name.
pub fn protect_sources<'a>(
    out: &Path,
    mut sources: impl Iterator<Item = &'a Path>,
    reporter: &Reporter,
) -> Step {
    match sources.find(|source| is_same_file(source, out)) {
        Some(source) => Err(reporter.usage(format!(
            "writing to {} would replace the source {}",
            out.display(),
            source.display()
        ))),
        None => Ok(()),
    }
}

fn is_same_file(source: &Path, out: &Path) -> bool {
    // Opening a pipe or a device just to compare it could block.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let source = if source == STANDARD_INPUT { Handle::stdin().ok() } else { open(source) };
    source.is_some() && source == open(out)
}

/// Writes a result to a file, or to standard output. A closed pipe is no failure.
pub fn write_result(out: Option<&Path>, bytes: &[u8], reporter: &Reporter) -> Step {
    if let Some(path) = out.filter(|path| !is_standard_stream(path)) {
        return replace(path, bytes).map_err(|error| cannot("write", path, &error, reporter));
    }
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(cannot("write", Path::new("the standard output"), &error, reporter))
        }
        _ => Ok(()),
    }
}

/// Writes beside the file and then renames, so that a failure leaves the old contents.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(device) if !device.is_file() => return fs::write(path, bytes),
        Some(file) if file.permissions().readonly() => {
            return Err(ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    // Through a symbolic link, it is the file behind it that is replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::metadata(folder)?;
    let mut temporary = tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?;
    temporary.write_all(bytes)?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.persist(&path).map(drop).map_err(|failure| failure.error)
}
