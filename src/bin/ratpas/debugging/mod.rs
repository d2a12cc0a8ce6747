//! Turns a client's `launch` into a program with its files, and a terminal if the client has one.
//!
//! The editor owns the adapter's standard streams. So it is asked to start a second adapter in a
//! terminal, which runs the program, while the first only passes messages on.

mod invitation;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, absolute};

use clap::ValueEnum;
use ratpas::{DebugAdapter, Launch, Message, Program, RunOptions, Source};

use crate::reporter::Reporter;
use crate::running::{self, Allowed, DiskFolder, Streams};
use crate::sources::{LanguageChoice, RulesChoice, SourceFlags, read_limited};
use invitation::Door;
pub use invitation::Invitation;

/// What a launch comes to.
struct Prepared {
    program: Program,
    input: Option<File>,
    folder: DiskFolder,
    options: RunOptions<'static>,
}

/// Why a launch fails, with the messages about the source.
struct Refusal(String, Vec<Message>);

impl From<String> for Refusal {
    fn from(reason: String) -> Refusal {
        Refusal(reason, Vec::new())
    }
}

/// Serves a client until it leaves. An adapter that runs in a terminal has a reporter for that.
pub fn serve(mut adapter: DebugAdapter, rules: RulesChoice, terminal: Option<&Reporter>) {
    while let Some(launch) = adapter.next_launch() {
        match prepare(&launch, rules) {
            Err(Refusal(reason, messages)) => adapter.refuse(&reason, &messages),
            Ok(prepared) => {
                if terminal.is_some() || !hand_over(&mut adapter, &launch, rules) {
                    debug(&mut adapter, prepared, terminal);
                }
                return adapter.wait_for_disconnect();
            }
        }
    }
}

fn prepare(launch: &Launch, mut rules: RulesChoice) -> Result<Prepared, Refusal> {
    let cannot = |doing, path: &Path, error| format!("cannot {doing} {}: {error}", path.display());
    let start = launch.cwd.clone().unwrap_or_default();
    let path = absolute(start.join(&launch.program))
        .map_err(|error| cannot("find", &launch.program, error))?;
    let cwd = launch.cwd.clone().unwrap_or_else(|| path.with_file_name(""));
    let open =
        |input: &Path| File::open(cwd.join(input)).map_err(|error| cannot("read", input, error));
    let input = launch.input.as_deref().map(open).transpose()?;

    let lang = launch.lang.as_deref().map(|lang| choice("lang", lang)).transpose()?;
    if let Some(name) = &launch.rules {
        rules.rules = choice("rules", name)?;
    }
    let flags = SourceFlags::new(LanguageChoice { lang }, rules);
    let mut source =
        Source::new(&path, read_limited(&path).map_err(|error| cannot("read", &path, error))?);
    source.language = flags.language.of(&path).ok_or_else(|| {
        format!(
            "cannot tell the language of {}: name it .rat, .pas or .cln, or give `lang`",
            path.display()
        )
    })?;
    let program = ratpas::check(&source, &flags.options_with_imports()).into_program().map_err(
        |messages| {
            let first = messages.iter().find(|message| message.is_error());
            Refusal(first.map(Message::to_string).unwrap_or_default(), messages)
        },
    )?;

    let folder = DiskFolder::new(&cwd, program.analysis().paths())
        .map_err(|error| cannot("open", &cwd, error))?;
    let mut options = running::local_options();
    options.arguments =
        launch.args.iter().flatten().map(|word| word.clone().into_bytes()).collect();
    for name in launch.allow.iter().flatten() {
        options.allowed.push(choice::<Allowed>("allow", name)?.into());
    }
    Ok(Prepared { program, input, folder, options })
}

fn choice<T: ValueEnum>(field: &str, name: &str) -> Result<T, String> {
    T::from_str(name, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
        format!("`{field}` cannot be `{name}`; it is one of {}", names.join(", "))
    })
}

fn hand_over(adapter: &mut DebugAdapter, launch: &Launch, rules: RulesChoice) -> bool {
    let (Ok(mut door), Ok(executable)) = (Door::open(), std::env::current_exe()) else {
        return false;
    };
    let (executable, invitation) = (executable.display().to_string(), door.invitation.to_string());
    let command = [&executable, "dap", &rules.flag(), "--join", &invitation].map(str::to_owned);
    // Relative paths must mean the same to both adapters.
    let folder = std::env::current_dir().unwrap_or_default();
    adapter.hand_over(launch, &command, &folder, || door.admit())
}

fn debug(adapter: &mut DebugAdapter, prepared: Prepared, terminal: Option<&Reporter>) {
    let Prepared { program, input, folder, options } = prepared;
    let mut options: RunOptions = options;
    options.folder = Some(&folder);
    let is_same_file =
        |a: &Path, b: &Path| a == b || same_file::is_same_file(a, b).unwrap_or(false);
    let mut file = input.map(|file| Box::new(file) as Box<dyn Read>);
    let Some(reporter) = terminal else {
        let input = file.get_or_insert_with(|| Box::new(io::empty()));
        adapter.debug(&program, input, None, &options, &is_same_file);
        return;
    };

    let streams = Streams::new(&program, None);
    let error_output = |bytes: &[u8]| streams.write_error(bytes);
    streams.lend(&mut options, &error_output);
    options.keyboard = options.keyboard.filter(|_| file.is_none());
    let input = file.get_or_insert_with(|| Box::new(streams.input().without_blocking()));
    if let Some(outcome) =
        adapter.debug(&program, input, Some(&mut io::stdout()), &options, &is_same_file)
    {
        let _ = streams.conclude(outcome, reporter);
    }
}
