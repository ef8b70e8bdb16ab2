//! Standing queues: vehicles with positions, not entry times.
//!
//! A queue grows outwards from an anchored vehicle, or through the line from far before it. What a
//! vehicle is drawn from may depend on where it stands, which is what importance sampling needs.

mod kind;
mod line;
mod stand;

pub use stand::{Queue, Standing};
