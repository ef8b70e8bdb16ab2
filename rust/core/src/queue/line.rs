//! The ordinate of an influence line under a standing axle.

use serde::Deserialize;

use crate::{Result, require};

#[derive(Debug, Clone, Deserialize)]
pub struct Line {
    knots: Vec<f64>,
    /// Per piece: the ordinates at its two ends, then the second derivatives there.
    rows: Vec<[f64; 4]>,
}

impl Line {
    /// The first and last x of a well-formed line.
    pub fn extent(&self) -> Result<[f64; 2]> {
        require!(
            !self.rows.is_empty()
                && self.knots.len() == self.rows.len() + 1
                && self.knots.is_sorted_by(|a, b| a < b),
            "a line must have rising knots, and a piece between each two"
        );
        Ok([self.knots[0], self.knots[self.rows.len()]])
    }

    /// Zero outside, and the value to the right at an inner jump.
    pub fn at(&self, x: f64) -> f64 {
        let pieces = self.rows.len();
        if !(self.knots[0]..=self.knots[pieces]).contains(&x) {
            return 0.0;
        }
        let piece = self.knots[1..pieces].partition_point(|&knot| knot <= x);
        let width = self.knots[piece + 1] - self.knots[piece];
        let t = (x - self.knots[piece]) / width;
        let [y0, y1, m0, m1] = self.rows[piece];
        let sag = width * width / 6.0 * t * (1.0 - t) * ((2.0 - t) * m0 + (1.0 + t) * m1);
        (1.0 - t) * y0 + t * y1 - sag
    }
}
