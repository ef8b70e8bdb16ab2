//! Entry times as whole ticks, which a double holds exactly for over 4,000 years.

use super::BLOCK;

const PER_SECOND: f64 = 65536.0;
pub const HOUR: i64 = 3600 << 16;
/// Later than any run, yet safe to add to any time within one.
const FOREVER: f64 = (1u64 << 60) as f64;

/// Rounded towards zero.
#[inline(always)]
pub fn ticks(seconds: f64) -> i64 {
    (seconds * PER_SECOND).clamp(-FOREVER, FOREVER) as i64
}

#[inline(always)]
pub fn seconds(ticks: i64) -> f64 {
    ticks as f64 / PER_SECOND
}

pub fn start_of(block: u64) -> i64 {
    ticks(block as f64 * BLOCK)
}
