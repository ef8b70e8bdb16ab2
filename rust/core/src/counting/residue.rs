//! What becomes of the residue when a signal ends.

use serde::Deserialize;

use super::{Level, Stack};

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rule {
    /// Each range is half a cycle, as in ASTM E1049.
    Half,
    /// The cycles of one period of the endlessly repeated signal.
    Repeat,
    Discard,
    /// Range-pair counting. It closes the same cycles as rainflow, and so differs only here.
    RangePair,
}

impl Rule {
    /// Hands each cycle of the residue to `count`, with its number of halves.
    pub fn apply<P: Level>(self, residue: &Stack<P>, mut count: impl FnMut(P, P, u64)) {
        let points = residue.points();
        match self {
            Self::Half => points
                .windows(2)
                .for_each(|pair| count(pair[0], pair[1], 1)),
            Self::Repeat => {
                residue
                    .clone()
                    .extend(points.iter().copied(), |a, b| count(a, b, 2));
            }
            Self::Discard => {}
            Self::RangePair => {
                let left = pair_off(points.iter().copied(), &mut count);
                if let [a, b] = pair_off(left.into_iter().rev(), &mut count)[..] {
                    count(b, a, 1);
                }
            }
        }
    }
}

/// Counts the earlier of the last two ranges whenever the later is as large; returns what is left.
fn pair_off<P: Level>(
    points: impl Iterator<Item = P>,
    count: &mut impl FnMut(P, P, u64),
) -> Vec<P> {
    let mut left: Vec<P> = Vec::new();
    for point in points {
        while let [.., a, b] = left[..]
            && (point.value() - a.value()) * (a.value() - b.value()).signum() >= 0.0
        {
            count(a, b, 2);
            left.truncate(left.len() - 2);
        }
        left.push(point);
    }
    left
}
