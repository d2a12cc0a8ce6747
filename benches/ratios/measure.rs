//! Times whole processes, in turns, so that a busy machine slows them all alike.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

pub fn ratpas(subcommand: &str, source: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ratpas"));
    command.arg(subcommand).arg(source);
    command
}

/// Compiles a source into a folder. The program is named like the source. The mode is ISO's
/// unless a flag names another.
pub fn fpc(flags: &[&str], source: &Path, folder: &Path) -> Command {
    let mut command = Command::new("fpc");
    command.arg("-Miso").args(flags).arg(format!("-FE{}", folder.display())).arg(source);
    command
}

pub fn once(command: &mut Command) -> Cost {
    let start = Instant::now();
    let spawned = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn();
    let used = spawned.and_then(|child| child.wait4());
    let used = used.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(used.status.success(), "{command:?} failed");
    Cost { seconds: start.elapsed().as_secs_f64(), megabytes: used.rusage.maxrss as f64 / 1e6 }
}

/// The fastest run of each command.
pub fn fastest_runs(rounds: usize, commands: &mut [Command]) -> Vec<Cost> {
    let mut best = vec![Cost { seconds: f64::INFINITY, megabytes: 0.0 }; commands.len()];
    for _ in 0..rounds {
        for (best, command) in best.iter_mut().zip(&mut *commands) {
            let cost = once(command);
            if cost.seconds < best.seconds {
                *best = cost;
            }
        }
    }
    best
}

pub fn side_by_side<const N: usize>(rounds: usize, mut commands: [Command; N]) -> [Cost; N] {
    let best = fastest_runs(rounds, &mut commands);
    std::array::from_fn(|command| best[command])
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = ratios.map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
