//! A worker's own side: it compiles a program once for all the tasks of it that come in a row.

use std::cell::OnceCell;
use std::io;
use std::path::Path;
use std::time::Duration;

use ratpas::{CheckOptions, Interrupt, Language, Rules};

use super::breakdown::Breakdown;
use super::cases::Case;
use super::checker::Checker;
use super::class::Origin;
use super::flags::TrialFlags;
use super::judge::Judge;
use super::plan::Task;
use super::submission::{Loader, Submission, language_of};
use super::trial::Bench;
use super::verdict::{Grade, Verdict};
use super::worker::{Reply, send};
use crate::room;

const MAX_COMPILE_TIME: Duration = Duration::from_secs(30);

struct Server<'a> {
    loader: Loader<'a>,
    judge: Judge<'a>,
}

struct Loaded {
    origin: Origin,
    submission: Submission,
    /// The same under `--rules fpc`, once a run has failed.
    as_fpc: OnceCell<Submission>,
}

pub fn serve(flags: &TrialFlags, denies_warnings: bool, scratch_root: &Path) -> io::Result<()> {
    let mut lines = io::stdin().lines();
    let all_expected: Vec<_> =
        serde_json::from_str(&lines.next().ok_or(io::ErrorKind::BrokenPipe)??)?;
    let checker = flags.checker.as_deref().map(Checker::load).transpose()?;
    let checker = checker.transpose().map_err(|_| io::ErrorKind::InvalidData)?;
    let mut server = Server {
        loader: Loader::new(&flags.source, denies_warnings),
        judge: Judge::new(Bench::new(flags, scratch_root, &all_expected), checker, all_expected),
    };

    let mut loaded: Option<Loaded> = None;
    for line in lines {
        let Task { program: origin, case, .. } = serde_json::from_str(&line?)?;
        loaded.take_if(|loaded| loaded.origin != origin);
        let loaded = loaded.get_or_insert_with(|| {
            server.loader.open(&origin);
            Loaded {
                submission: server.load(&origin, flags.source.options()),
                origin,
                as_fpc: OnceCell::new(),
            }
        });
        let grade = server.grade(loaded, &case);
        send(
            &Reply { grade, must_retire: server.judge.bench.has_busy_thread.get() },
            io::stdout(),
        )?;
    }
    Ok(())
}

impl Server<'_> {
    fn load(&self, origin: &Origin, options: CheckOptions) -> Submission {
        let Bench { flags, stopwatch, .. } = &self.judge.bench;
        let load = || self.loader.load(origin, options);
        let load =
            || room::within(flags.compile_memory(), Breakdown::CompilingTooLarge as i32, load);
        stopwatch.time(MAX_COMPILE_TIME, Interrupt::default(), Breakdown::CompilingStuck, load).0
    }

    fn grade(&self, loaded: &Loaded, case: &Case) -> Option<Grade> {
        let mut grade = match &loaded.submission {
            Submission::Sound(program) => self.judge.grade(program, case),
            Submission::Refused(grade) => grade.clone(),
            Submission::NoProgram => return None,
        };
        if grade.remedy.is_none()
            && matches!(
                grade.verdict,
                Verdict::WrongOutput | Verdict::SourceError | Verdict::RunTimeError
            )
        {
            grade.remedy = self.remedy_with_fpc(loaded, case);
        }
        Some(grade)
    }

    fn remedy_with_fpc(&self, loaded: &Loaded, case: &Case) -> Option<String> {
        let (flags, path) = (&self.judge.bench.flags.source, loaded.origin.path.as_ref());
        let mut options = flags.options();
        if options.rules == Rules::Fpc
            || flags.language.of(path).or(language_of(path)) != Some(Language::Pascal)
        {
            return None;
        }
        (options.rules, options.chooses_rules) = (Rules::Fpc, false);
        let Submission::Sound(program) =
            loaded.as_fpc.get_or_init(|| self.load(&loaded.origin, options))
        else {
            return None;
        };
        let grade = self.judge.grade(program, case);
        if grade.has_passed() {
            Some("--rules fpc".into())
        } else {
            Some(format!("--rules fpc {}", grade.remedy?))
        }
    }
}
