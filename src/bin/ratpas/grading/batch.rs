//! Shares the tasks among workers, and replaces a worker that ends.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use indicatif::{ProgressBar, ProgressStyle};
use ratpas::Interrupt;

use super::plan::Task;
use super::verdict::Grade;
use super::worker::Worker;

pub struct Graded<'a> {
    pub task: &'a Task,
    pub grade: Grade,
}

struct Batch<'a> {
    tasks: &'a [Task],
    next: AtomicUsize,
    scratch_root: &'a Path,
    progress: ProgressBar,
    interrupt: &'a Interrupt,
}

/// The grades, in the order of the tasks. After an interrupt, no more tasks are started.
pub fn grade_all<'a>(
    tasks: &'a [Task],
    jobs: usize,
    interrupt: &Interrupt,
) -> io::Result<Vec<Graded<'a>>> {
    let scratch_root = tempfile::Builder::new().prefix("ratpas-test-").tempdir()?;
    // The bar is drawn only on a terminal.
    let style =
        ProgressStyle::with_template("{wide_bar} {pos}/{len} runs").map_err(io::Error::other)?;
    let progress = ProgressBar::new(tasks.len() as u64).with_style(style);
    progress.tick();

    let batch = Batch {
        tasks,
        next: AtomicUsize::new(0),
        scratch_root: scratch_root.path(),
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
    Ok(grades.into_iter().map(|(index, grade)| Graded { task: &tasks[index], grade }).collect())
}

impl Batch<'_> {
    /// Keeps one worker busy, and gives its grades with the indices of their tasks.
    fn work(&self) -> io::Result<Vec<(usize, Grade)>> {
        let (mut grades, mut worker) = (Vec::new(), Worker::start(self.scratch_root)?);
        while !self.interrupt.is_raised() {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = self.tasks.get(index) else { break };
            match worker.grade(task) {
                Ok(grade) => grades.extend(grade.map(|grade| (index, grade))),
                Err(grade) => {
                    grades.push((index, grade));
                    worker = Worker::start(self.scratch_root)?;
                }
            }
            self.progress.inc(1);
        }
        Ok(grades)
    }
}
