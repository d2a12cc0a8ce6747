//! What can be known of a checked program without running it. This reads only `model` and `order`.
//! Start with `call_graph`, on which `effects` builds its summary of each routine.

mod address_taken;
mod always_defined;
mod call_graph;
mod definite_assignment;
mod effects;
mod interval;
mod mentions;

pub use address_taken::AddressTaken;
pub use always_defined::AlwaysDefined;
pub use call_graph::CallGraph;
pub use definite_assignment::{Symbols, Usage};
pub use effects::{Effects, Location, Summaries, is_accumulation};
pub use interval::Interval;
pub use mentions::Mentions;
