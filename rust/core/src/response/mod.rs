//! The exact response to vehicles at constant speeds.
//!
//! An influence line is a polynomial between its knots, so the response is a polynomial in time
//! between the instants at which an axle passes a knot. Those events are listed for a short window
//! of time, sorted and integrated. Each window starts from a direct sum over the axles on the
//! bridge, so round-off cannot build up and no window depends on the one before.

mod blame;
mod events;
mod group;
mod integrate;
mod line;
mod sort;

pub use blame::leading_class;
pub use events::Events;
pub use group::Group;
pub use integrate::{Detail, integrate};
pub use line::Effect;

use serde::{Deserialize, Serialize};

/// Jumps closer in time than this, about a microsecond, are applied together.
const SIMULTANEOUS: f64 = 1.0 / (1u64 << 20) as f64;

/// A point of a response.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub time: f64,
    pub value: f64,
}
