//! When vehicles arrive, before any is held back.

use std::num::NonZeroU32;

use rand_distr::Gamma;
use serde::Deserialize;

use super::BLOCK;
use crate::random::Stream;

/// The law of the time from one vehicle to the next.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Headway {
    Erlang { order: NonZeroU32 },
    Constant,
}

fn gamma(shape: f64) -> Gamma<f64> {
    Gamma::new(shape, 1.0).expect("the shape is at least 1")
}

/// The wait for a first arrival, then each headway, in units of the mean headway.
///
/// The process starts in its stationary state, where each number of stages left is equally likely.
pub fn erlang_waits(order: NonZeroU32, mut stream: Stream) -> impl Iterator<Item = f64> {
    let order = f64::from(order.get());
    let (law, scale) = (gamma(order), 1.0 / order);
    let left = (stream.uniform() * order).floor() + 1.0;
    let mut next = stream.draw(&gamma(left));
    std::iter::repeat_with(move || std::mem::replace(&mut next, stream.draw(&law)) * scale)
}

impl Headway {
    /// The arrival times of `block`, counted from its start. `stream` gives the random numbers of
    /// any block.
    pub fn arrivals(self, mean: f64, block: u64, stream: impl Fn(u64) -> Stream) -> Vec<f64> {
        let mut times = Vec::with_capacity((1.2 * BLOCK / mean) as usize + 8);
        match self {
            Self::Erlang { order } => {
                let clock = erlang_waits(order, stream(block)).scan(0.0, |time, wait| {
                    *time += wait * mean;
                    Some(*time)
                });
                times.extend(clock.take_while(|&time| time < BLOCK));
            }
            Self::Constant => {
                // One rhythm runs through all blocks. It is counted, not summed, so that round-off
                // cannot lose or double a vehicle at a seam.
                let (phase, start) = (stream(0).uniform(), block as f64 * BLOCK);
                let first = ((start / mean) as u64).saturating_sub(2);
                let clock = (first..).map(|k| (k as f64 + phase) * mean - start);
                times.extend(clock.skip_while(|&t| t < 0.0).take_while(|&t| t < BLOCK));
            }
        }
        times
    }
}
