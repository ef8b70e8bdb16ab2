//! Cycle counting.

mod residue;
mod signal;
mod spectrum;
mod stack;
mod sweep;
pub mod turns;

pub use residue::Rule;
pub use signal::{Counter, Cycles};
pub use spectrum::{Bins, Spectrum};
pub use stack::{Level, Stack};
pub use sweep::close_most;
