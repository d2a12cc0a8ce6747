//! Turns jobs into executable code, on a thread of its own where there is a processor to spare.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use memmap2::{Mmap, MmapMut};

use super::entry::Function;
use super::job::{Job, RunFacts};
use super::lower::lower;
use super::regions::Region;

const PAGE: usize = 4096;
const CACHE_LINE: usize = 64;
/// What a call takes of the stack besides its frame: a return address and a frame pointer.
const CALL_BYTES: usize = 16;

pub struct Compiled {
    pub function: Function,
    pub region: Region,
    /// The cells on the operand stack where it is entered.
    pub depth: u32,
    /// How much of the processor's stack one call of it takes.
    pub stack_bytes: usize,
    _mapping: Mmap,
}

/// A job has no code if the system refuses executable memory.
pub type Finished = (Job, Option<Compiled>);

pub enum Backend {
    Here(Box<Compiler>, VecDeque<Finished>),
    /// With the number of jobs that have not been taken back.
    Thread(Sender<Job>, Receiver<Finished>, usize),
}

impl Backend {
    /// `is_testing` compiles each job as it comes, and has Cranelift verify what it is given.
    pub fn new(facts: Arc<RunFacts>, is_testing: bool) -> Option<Backend> {
        let mut compiler = Compiler::new(facts, is_testing)?;
        if is_testing || std::thread::available_parallelism().is_ok_and(|count| count.get() == 1) {
            return Some(Backend::Here(Box::new(compiler), VecDeque::new()));
        }
        let ((jobs, waiting), (finish, finished)) = (channel(), channel());
        let work =
            move || waiting.into_iter().try_for_each(|job| finish.send(compiler.work(job)).ok());
        std::thread::Builder::new().name("compiler".to_owned()).spawn(work).ok()?;
        Some(Backend::Thread(jobs, finished, 0))
    }

    pub fn has_thread(&self) -> bool {
        matches!(self, Backend::Thread(..))
    }

    pub fn submit(&mut self, job: Job) {
        match self {
            Backend::Here(compiler, finished) => finished.push_back(compiler.work(job)),
            Backend::Thread(jobs, _, pending) => *pending += usize::from(jobs.send(job).is_ok()),
        }
    }

    pub fn take_finished(&mut self) -> Option<Finished> {
        match self {
            Backend::Here(_, finished) => finished.pop_front(),
            Backend::Thread(_, finished, pending) => {
                finished.try_recv().ok().inspect(|_| *pending -= 1)
            }
        }
    }

    /// Drops the finished jobs, and says whether the thread has more.
    pub fn abandon(&mut self) -> bool {
        while self.take_finished().is_some() {}
        matches!(self, Backend::Thread(_, _, 1..))
    }
}

pub struct Compiler {
    facts: Arc<RunFacts>,
    isa: OwnedTargetIsa,
    context: Context,
    /// Where in its first page the next code starts, so that not all of it wants one cache line.
    start: usize,
}

impl Compiler {
    fn new(facts: Arc<RunFacts>, is_testing: bool) -> Option<Compiler> {
        let mut flags = settings::builder();
        let verifies = if is_testing { "true" } else { "false" };
        for (name, value) in [
            ("opt_level", "speed"),
            ("enable_verifier", verifies),
            ("unwind_info", "false"),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
        ] {
            flags.set(name, value).expect("Cranelift has this setting");
        }
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        Some(Compiler { facts, isa, context: Context::new(), start: 0 })
    }

    fn work(&mut self, job: Job) -> Finished {
        let compiled = self.compile(&job);
        (job, compiled)
    }

    fn compile(&mut self, job: &Job) -> Option<Compiled> {
        self.context.clear();
        lower(&self.facts, job, self.isa.default_call_conv(), &mut self.context.func);
        let code = match self.context.compile(&*self.isa, &mut ControlPlane::default()) {
            Ok(code) => code,
            Err(error) if self.isa.flags().enable_verifier() => panic!("{:?}", error.inner),
            Err(_) => return None,
        };
        // An old processor would need library functions to round a real.
        if !code.buffer.relocs().is_empty() {
            return None;
        }

        let (bytes, start) = (code.code_buffer(), self.start);
        self.start = (start + bytes.len()).next_multiple_of(CACHE_LINE) % PAGE;
        let mapping = executable(bytes, start)?;

        Some(Compiled {
            // SAFETY: the code starts there, has the convention of C, and is kept with the pointer.
            function: unsafe {
                std::mem::transmute::<*const u8, Function>(mapping[start..].as_ptr())
            },
            region: job.region,
            depth: job.depth,
            stack_bytes: code.buffer.frame_layout()?.frame_to_fp_offset as usize + CALL_BYTES,
            _mapping: mapping,
        })
    }
}

/// Pages that hold some code at an offset, unless the system refuses executable memory.
pub fn executable(code: &[u8], start: usize) -> Option<Mmap> {
    let mut mapping = MmapMut::map_anon(start + code.len()).ok()?;
    mapping[start..].copy_from_slice(code);
    mapping.make_exec().ok()
}
