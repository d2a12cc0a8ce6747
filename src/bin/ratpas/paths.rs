//! What a path stands for.

use std::path::Path;

use same_file::Handle;

/// How messages name a source that comes from standard input.
pub const STANDARD_INPUT: &str = "<stdin>";

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn is_same_file(source: &Path, out: &Path) -> bool {
    // Opening a pipe or a device just to compare it could block.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let source = if source == STANDARD_INPUT { Handle::stdin().ok() } else { open(source) };
    source.is_some() && source == open(out)
}
