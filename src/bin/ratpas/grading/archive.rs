//! Reads the sources in a zip file into memory. Their paths go on from the archive's, as if it were a folder.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::submission::is_source;
use crate::folders::has_extension;

const MIB: usize = 1 << 20;
const MAX_SOURCE_BYTES: usize = MIB;
const MAX_INNER_ARCHIVE_BYTES: usize = 64 * MIB;
/// What a member is taken to need besides its text.
const BYTES_PER_MEMBER: usize = 512;

#[derive(Clone, Copy)]
struct Limits {
    members: usize,
    bytes: usize,
    has_archives: bool,
}

const OUTER: Limits = Limits { members: 20_000, bytes: 256 * MIB, has_archives: true };
/// Far below the outer ones, so that one student cannot spoil a class's download.
const INNER: Limits = Limits { members: 2_000, bytes: 8 * MIB, has_archives: false };

pub enum Member {
    Source(Vec<u8>),
    Folder,
    Other,
    Unreadable(String),
}

pub type Archive = BTreeMap<PathBuf, Member>;

pub fn is_archive(path: &Path) -> bool {
    has_extension(path, "zip")
}

pub fn open(path: &Path) -> io::Result<Archive> {
    unpack(BufReader::new(File::open(path)?), path, OUTER)
}

fn unpack(stream: impl Read + Seek, path: &Path, limits: Limits) -> io::Result<Archive> {
    let mut zip = ZipArchive::new(stream)?;
    if zip.len() > limits.members {
        return Err(io::Error::other(format!("it has more than {} files", limits.members)));
    }

    let (mut archive, mut bytes) = (Archive::new(), 0);
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index)?;
        // Many programs write UTF-8 without saying so.
        let name = String::from_utf8(entry.name_raw().into())
            .or_else(|_| entry.name().map(String::from))?;
        let is_folder = entry.is_dir();
        drop(entry);
        let Some(place) = place_of(&name, path) else { continue };

        let members = if is_folder {
            Ok([(place.clone(), Member::Folder)].into())
        } else {
            members_at(&mut zip, index, &place, limits)
        };
        for (place, member) in
            members.unwrap_or_else(|error| [(place, Member::Unreadable(error.to_string()))].into())
        {
            bytes +=
                BYTES_PER_MEMBER + if let Member::Source(text) = &member { text.len() } else { 0 };
            archive.insert(place, member);
        }
        if bytes > limits.bytes {
            return Err(io::Error::other(format!(
                "it has more than {} MiB of sources",
                limits.bytes / MIB
            )));
        }
    }
    Ok(archive)
}

/// One file, or those of an archive in the archive.
fn members_at(
    zip: &mut ZipArchive<impl Read + Seek>,
    index: usize,
    place: &Path,
    limits: Limits,
) -> io::Result<Archive> {
    let mut read = |most: usize| {
        let mut bytes = Vec::new();
        zip.by_index(index)?.take(most as u64 + 1).read_to_end(&mut bytes)?;
        let too_large = || io::Error::other(format!("it is larger than {} MiB", most / MIB));
        if bytes.len() > most { Err(too_large()) } else { Ok(bytes) }
    };
    if is_archive(place) && limits.has_archives {
        let mut inner = unpack(Cursor::new(read(MAX_INNER_ARCHIVE_BYTES)?), place, INNER)?;
        inner.insert(place.into(), Member::Folder);
        return Ok(inner);
    }
    let member =
        if is_source(place) { Member::Source(read(MAX_SOURCE_BYTES)?) } else { Member::Other };
    Ok([(place.into(), member)].into())
}

/// No name leads out of the archive. Hidden files, and what macOS adds, have no place.
fn place_of(name: &str, archive: &Path) -> Option<PathBuf> {
    let parts = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | ".."));
    let mut place = archive.to_owned();
    for part in parts {
        if part.starts_with('.') || part == "__MACOSX" {
            return None;
        }
        place.push(part.replace(':', "_"));
    }
    (place != archive).then_some(place)
}
