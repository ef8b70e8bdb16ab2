//! Independent standard normal points.

use super::blocks::fill_blocks;
use crate::Result;
use crate::random::{Purpose, Stream};

/// Rough cost of one normal draw, in operations.
pub(super) const DRAW_COST: usize = 8;

/// Names one endless table of standard normal values, with a row for each variable.
///
/// Asking for more points or more variables leaves the earlier values as they were.
#[derive(Debug, Clone, Copy)]
pub struct Source {
    pub seed: u64,
    pub batch: u64,
}

impl Source {
    pub(super) fn stream(self, block: usize, variable: usize) -> Stream {
        let key = [self.batch, block as u64, variable as u64];
        Stream::new(self.seed, Purpose::Sampling, key)
    }
}

/// Fills `out`, which holds `dimension` rows, from the start of the source's table.
pub fn normals(source: Source, dimension: usize, threads: usize, out: &mut [f64]) -> Result<()> {
    let cost = dimension.saturating_mul(DRAW_COST);
    fill_blocks(out, dimension, cost, threads, |block, rows| {
        for (variable, row) in rows.iter_mut().enumerate() {
            let mut stream = source.stream(block, variable);
            row.fill_with(|| stream.normal());
        }
    })
}
