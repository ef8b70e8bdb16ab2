//! Finding turning points 64 steps at a time, from bit masks of the steps' directions.

/// Steps in one mask.
pub const STEPS: usize = 64;

/// Masks of the rising and the falling steps between the points of `run`.
#[inline(always)]
pub fn directions(run: &[f64; STEPS + 1]) -> (u64, u64) {
    let (mut up, mut down) = (0, 0);
    for i in 0..STEPS {
        up |= u64::from(run[i + 1] > run[i]) << i;
        down |= u64::from(run[i + 1] < run[i]) << i;
    }
    (up, down)
}

/// The points, among the first `steps`, at which the direction changes.
///
/// A level step keeps the direction before it. `rising` carries that from one mask to the next.
#[inline(always)]
pub fn turns(
    up: u64,
    down: u64,
    steps: usize,
    rising: &mut bool,
) -> impl Iterator<Item = usize> + use<> {
    let level = !(up | down);
    // Adding a bit at the start of a run of level steps flips the whole run.
    let starts = ((up << 1) | u64::from(*rising)) & level;
    let up = up | ((level.wrapping_add(starts) ^ level) & level);
    let changes = (up ^ ((up << 1) | u64::from(*rising))) & (u64::MAX >> (STEPS - steps));
    *rising = (up >> (steps - 1)) & 1 == 1;
    bits(changes)
}

/// The places of the set bits, from the lowest.
#[inline(always)]
pub fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    (0..mask.count_ones()).map(move |_| {
        let index = mask.trailing_zeros() as usize % STEPS;
        mask &= mask - 1;
        index
    })
}
