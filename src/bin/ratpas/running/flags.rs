//! The flags of every command that runs a program.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap_lex::OsStrExt;
use ratpas::{Allowance, NativeCode, RunOptions};

#[derive(Args)]
pub struct RunFlags {
    /// Bind an outermost file variable to a path
    #[arg(long = "file", value_name = "NAME=PATH", value_parser = OsStringValueParser::new().try_map(binding))]
    pub files: Vec<Binding>,
    /// Stop the program after this many seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The most memory for variables, calls and scratch files [default: 1024]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: Option<u32>,
    /// Let a run-time error pass, with one warning for each place. May be repeated
    #[arg(long, value_name = "CODE")]
    allow: Vec<Allowed>,
    /// The most that the program may write, files included; also as 64K or 500B
    #[arg(long, value_name = "MIB", value_parser = size)]
    pub max_output: Option<u64>,
    /// Run on the stack machine alone, and make no machine code
    #[arg(long)]
    no_native: bool,
}

#[derive(Clone)]
pub struct Binding {
    pub name: String,
    pub path: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Allowed {
    /// Read a field of an inactive variant from the other variant's bytes
    InactiveVariant,
    /// Read what has no value as zero
    Undefined,
}

impl From<Allowed> for Allowance {
    fn from(allowed: Allowed) -> Allowance {
        match allowed {
            Allowed::InactiveVariant => Allowance::InactiveVariant,
            Allowed::Undefined => Allowance::Undefined,
        }
    }
}

/// The default options, in this computer's time zone.
pub fn local_options() -> RunOptions<'static> {
    let mut options = RunOptions::default();
    options.utc_offset = chrono::Local::now().offset().local_minus_utc();
    options
}

impl RunFlags {
    /// The options that the flags settle by themselves. Files and time are the caller's to add.
    pub fn options(&self) -> RunOptions<'static> {
        let mut options = local_options();
        options.allowed.extend(self.allow.iter().copied().map(Allowance::from));
        if let Some(mebibytes) = self.max_memory {
            options.max_memory = usize::try_from(u64::from(mebibytes) << 20).unwrap_or(usize::MAX);
        }
        options.max_output = self.max_output;
        if self.no_native {
            options.native = NativeCode::Never;
        } else if std::env::var_os("RATPAS_NATIVE").is_some_and(|value| value == "always") {
            options.native = NativeCode::Always;
        }

        options
    }
}

fn binding(text: OsString) -> Result<Binding, &'static str> {
    let parts = text.split_once("=").filter(|(name, path)| !name.is_empty() && !path.is_empty());
    parts
        .and_then(|(name, path)| Some(Binding { name: name.to_str()?.into(), path: path.into() }))
        .ok_or("write a variable's name, `=` and a path, as in `data=marks.txt`")
}

fn size(text: &str) -> Result<u64, &'static str> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &*text[number.len()..].to_lowercase() {
        "b" => Some(1),
        "k" | "kb" | "kib" => Some(1 << 10),
        "" | "m" | "mb" | "mib" => Some(1 << 20),
        _ => None,
    };
    let bytes = unit.zip(number.parse::<f64>().ok()).map(|(unit, count)| count * f64::from(unit));
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes as u64)
        .ok_or("write a positive number of MiB, or a size such as 64K or 500B")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds
        .filter(|limit| !limit.is_zero())
        .ok_or("write a positive number of seconds, such as 2 or 0.5")
}
