//! The flags of every command that runs a program.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::{OsStringValueParser, TypedValueParser};
use clap_lex::OsStrExt;
use ratpas::RunOptions;

#[derive(Args)]
pub struct RunFlags {
    /// Bind an outermost file variable to a path
    #[arg(long = "file", value_name = "NAME=PATH", value_parser = OsStringValueParser::new().try_map(binding))]
    pub files: Vec<Binding>,
    /// Stop the program after this many seconds
    #[arg(long, value_name = "S", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The most memory for variables, calls and scratch files
    #[arg(long, value_name = "MIB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..))]
    pub max_memory: u32,
}

#[derive(Clone)]
pub struct Binding {
    pub name: String,
    pub path: PathBuf,
}

impl RunFlags {
    /// The options that the flags settle by themselves. Files and time are the caller's to add.
    pub fn options(&self) -> RunOptions<'static> {
        let mut options = RunOptions::default();
        options.max_memory =
            usize::try_from(u64::from(self.max_memory) << 20).unwrap_or(usize::MAX);
        options.utc_offset = chrono::Local::now().offset().local_minus_utc();
        options
    }
}

fn binding(text: OsString) -> Result<Binding, &'static str> {
    let parts = text.split_once("=").filter(|(name, path)| !name.is_empty() && !path.is_empty());
    parts
        .and_then(|(name, path)| Some(Binding { name: name.to_str()?.into(), path: path.into() }))
        .ok_or("write a variable's name, `=` and a path, as in `data=marks.txt`")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds
        .filter(|limit| !limit.is_zero())
        .ok_or("write a positive number of seconds, such as 2 or 0.5")
}
