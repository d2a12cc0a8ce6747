//! Shares the tasks among workers, and replaces a worker that ends.

use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};
use ratpas::Interrupt;

use super::breakdown::grade_of_death;
use super::plan::Task;
use super::verdict::{Grade, Verdict};
use super::worker::Worker;

pub struct Graded<'a> {
    pub task: &'a Task,
    pub grade: Grade,
}

struct Batch<'a> {
    tasks: &'a [Task],
    next: AtomicUsize,
    /// The programs whose compilation has ended a worker, and is not tried again.
    uncompilable: Mutex<HashMap<&'a OsStr, Grade>>,
    scratch_root: &'a Path,
    all_expected: Vec<&'a OsString>,
    progress: ProgressBar,
    interrupt: &'a Interrupt,
}

/// The grades, in the order of the tasks. After an interrupt, no more tasks are started.
pub fn grade_all<'a>(
    tasks: &'a [Task],
    jobs: usize,
    scratch_root: &Path,
    interrupt: &Interrupt,
) -> io::Result<Vec<Graded<'a>>> {
    // The bar is drawn only on a terminal.
    let style =
        ProgressStyle::with_template("{wide_bar} {pos}/{len} runs").map_err(io::Error::other)?;
    let progress = ProgressBar::new(tasks.iter().filter(|task| task.lack.is_none()).count() as u64)
        .with_style(style);
    progress.tick();

    let all_expected: HashSet<_> = tasks.iter().flat_map(|task| &task.case.expected).collect();
    let batch = Batch {
        tasks,
        next: AtomicUsize::new(0),
        uncompilable: Mutex::default(),
        scratch_root,
        all_expected: all_expected.into_iter().collect(),
        progress,
        interrupt,
    };
    let shares = thread::scope(|scope| {
        let threads: Vec<_> =
            (0..jobs.min(tasks.len())).map(|_| scope.spawn(|| batch.work())).collect();
        let shares = threads.into_iter().map(|thread| thread.join());
        let shares =
            shares.map(|share| share.unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        shares.collect::<io::Result<Vec<_>>>()
    });

    batch.progress.finish_and_clear();
    let mut grades = shares?.concat();
    grades.sort_by_key(|&(index, _)| index);
    let graded = grades.iter().map(|&(index, _)| &tasks[index]);
    let have_programs: HashSet<_> =
        graded.filter(|task| task.lack.is_none()).map(|task| &task.student).collect();
    grades.retain(|&(index, _)| {
        tasks[index].lack.is_none() || !have_programs.contains(&tasks[index].student)
    });
    Ok(grades.into_iter().map(|(index, grade)| Graded { task: &tasks[index], grade }).collect())
}

impl<'a> Batch<'a> {
    /// Keeps one worker busy, and gives its grades with the indices of their tasks.
    fn work(&self) -> io::Result<Vec<(usize, Grade)>> {
        let (mut grades, mut worker) =
            (Vec::new(), Worker::start(self.scratch_root, &self.all_expected)?);
        while !self.interrupt.is_raised() {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = self.tasks.get(index) else { break };
            grades.extend(self.grade(task, &mut worker)?.map(|grade| (index, grade)));
            self.progress.inc(task.lack.is_none().into());
        }
        Ok(grades)
    }

    fn grade(&self, task: &'a Task, worker: &mut Worker) -> io::Result<Option<Grade>> {
        if let Some(reason) = &task.lack {
            return Ok(Some(Grade::new(Verdict::NoProgram, reason)));
        }
        if let Some(known) = self.uncompilable().get(&*task.program.path) {
            return Ok(Some(known.clone()));
        }
        let grade = match worker.grade(task) {
            Ok(reply) if !reply.must_retire => return Ok(reply.grade),
            Ok(reply) => reply.grade,
            Err(status) => {
                let (grade, is_for_every_case) = grade_of_death(status);
                self.uncompilable()
                    .extend(is_for_every_case.then(|| (&*task.program.path, grade.clone())));
                Some(grade)
            }
        };
        *worker = Worker::start(self.scratch_root, &self.all_expected)?;
        Ok(grade)
    }

    fn uncompilable(&self) -> MutexGuard<'_, HashMap<&'a OsStr, Grade>> {
        self.uncompilable.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
