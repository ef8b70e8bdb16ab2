//! Four-point rainflow counting.

use serde::{Deserialize, Serialize};

/// A point of a signal, with whatever else travels with its value.
pub trait Level: Copy {
    fn value(self) -> f64;
}

impl Level for f64 {
    #[inline]
    fn value(self) -> f64 {
        self
    }
}

/// The residue: the turning points that no cycle has closed yet, and the latest point.
///
/// Pushing the residue of a later stretch of signal closes exactly the cycles that span both.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Stack<P>(Vec<P>);

impl<P> Default for Stack<P> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<P: Level> Stack<P> {
    pub fn points(&self) -> &[P] {
        &self.0
    }

    /// Takes the next point, a turning point or not, and hands each cycle it closes to `closed`.
    #[inline(always)]
    pub fn push(&mut self, point: P, mut closed: impl FnMut(P, P)) {
        let points = &mut self.0;
        if let Some(last) = points.last() {
            let step = point.value() - last.value();
            if step == 0.0 {
                return;
            }
            // Only the signs of differences are compared, so round-off never decides a cycle.
            let sign = 1f64.copysign(step);
            if let [.., b, c] = points[..]
                && (c.value() - b.value()) * sign > 0.0
            {
                points.pop();
            }
            while let [.., a, b, c] = points[..]
                && ((c.value() - a.value()) * sign >= 0.0)
                    & ((point.value() - b.value()) * sign >= 0.0)
            {
                closed(b, c);
                points.truncate(points.len() - 2);
            }
        }
        points.push(point);
    }

    /// Drops ranges under `floor` from both ends, which is where a residue has its smallest.
    pub fn trim(&mut self, floor: f64) {
        let small = |pair: &[P]| (pair[0].value() - pair[1].value()).abs() < floor;
        let leading = self.0.windows(2).take_while(|pair| small(pair)).count();
        self.0.drain(..leading);
        let trailing = self
            .0
            .windows(2)
            .rev()
            .take_while(|pair| small(pair))
            .count();
        self.0.truncate(self.0.len() - trailing);
    }
}
