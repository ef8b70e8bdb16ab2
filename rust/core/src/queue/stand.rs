//! Filling a line with one queue after another.

use serde::Deserialize;

use super::kind::{Drawn, Kind, Zone};
use super::line::Line;
use crate::law::Law;
use crate::random::{Purpose, Stream};
use crate::{Error, Result, require};

/// The most axles that one call may draw.
const MAX_AXLES: usize = 10_000_000;
/// Sets these streams apart from those of crawling jams.
const STANDING: u64 = 1 << 63;

/// The vehicle of zone 0 stands with this axle, counted from 0, or its heaviest, at `x`.
#[derive(Debug, Clone, Copy, Deserialize)]
struct Anchor {
    x: f64,
    axle: Option<usize>,
}

/// The zones on one side of the anchor.
#[derive(Debug, Clone, Deserialize)]
struct Side {
    /// For the first few vehicles, from the anchor outwards.
    places: Vec<usize>,
    /// For the rest, by which equal part of the line holds their bumper nearer the anchor.
    parts: Vec<usize>,
}

/// One lane of standing traffic.
#[derive(Debug, Clone, Deserialize)]
pub struct Queue {
    kinds: Vec<Kind>,
    zones: Vec<Zone>,
    gap: Law,
    line: Line,
    /// Whether the vehicles face the first x.
    reversed: bool,
    anchor: Option<Anchor>,
    /// Towards the last x, then towards the first.
    sides: [Side; 2],
    /// With no anchor, the queue starts one to three of these before the line, in zone 0, so that
    /// it has forgotten its start on arrival.
    run_up: f64,
    lane: u32,
}

/// The vehicles that touch the line, and any anchor, as columns.
#[derive(Debug, Clone, Default)]
pub struct Standing {
    pub queue: Vec<i64>,
    pub zone: Vec<i64>,
    pub kind: Vec<i64>,
    pub weight_z: Vec<f64>,
    pub length_z: Vec<f64>,
    pub weight: Vec<f64>,
    /// The effect of each kN of the weight.
    pub unit: Vec<f64>,
    /// The x of the front bumper.
    pub front: Vec<f64>,
    pub length: Vec<f64>,
    /// The gap on the side from which the queue grew.
    pub gap: Vec<f64>,
    /// For each axle of each vehicle in turn, its distance behind the front bumper.
    pub behind: Vec<f64>,
    pub share: Vec<f64>,
}

/// The state of one call.
struct Filler<'a> {
    spec: &'a Queue,
    extent: [f64; 2],
    /// +1 if the vehicles face the last x.
    facing: f64,
    vehicle: Drawn,
    axles_drawn: usize,
    out: Standing,
}

impl Queue {
    /// The queues numbered from `first`. Each depends only on the seed, the lane and its number.
    pub fn stand(&self, seed: u64, first: u64, count: u32) -> Result<Standing> {
        let zones = self.zones.len();
        let known = |side: &Side| side.places.iter().chain(&side.parts).all(|&z| z < zones);
        require!(
            (self.sides.iter()).all(|side| !side.parts.is_empty() && known(side)),
            "a queue's sides do not match its zones"
        );
        self.zones.iter().try_for_each(|z| z.check(&self.kinds))?;
        let mut filler = Filler {
            spec: self,
            extent: self.line.extent()?,
            facing: if self.reversed { -1.0 } else { 1.0 },
            vehicle: Drawn::default(),
            axles_drawn: 0,
            out: Standing::default(),
        };
        for queue in 0..count {
            let number = first.wrapping_add(queue.into());
            let key = [STANDING | u64::from(self.lane), number, 0];
            filler.fill(queue.into(), &mut Stream::new(seed, Purpose::Jam, key))?;
        }
        Ok(filler.out)
    }
}

impl Filler<'_> {
    fn fill(&mut self, queue: i64, stream: &mut Stream) -> Result<()> {
        let Some(Anchor { x, axle }) = self.spec.anchor else {
            let start = self.extent[0] - self.spec.run_up * (1.0 + 2.0 * stream.uniform());
            return self.grow(queue, 0, start, stream);
        };
        self.draw(0, stream)?;
        let axles = &self.vehicle.axles;
        let heaviest = axles.iter().min_by(|a, b| b[1].total_cmp(&a[1]));
        let Some(&[behind, _]) = axle.map_or(heaviest, |axle| axles.get(axle)) else {
            let count = axles.len();
            return Err(Error::Input(format!("the anchor has only {count} axles")));
        };
        self.keep(queue, 0, x, behind, 0.0);
        let front = x + self.facing * behind;
        let rear = front - self.facing * self.vehicle.length;
        self.grow(queue, 0, front.max(rear), stream)?;
        self.grow(queue, 1, front.min(rear), stream)
    }

    /// Adds vehicles beyond the bumper at `edge` until the next would be off the line.
    fn grow(&mut self, queue: i64, side: usize, mut edge: f64, stream: &mut Stream) -> Result<()> {
        let (spec, [low, high]) = (self.spec, self.extent);
        let Side { places, parts } = &spec.sides[side];
        let (outwards, end) = if side == 0 { (1.0, high) } else { (-1.0, low) };
        let mut places = places.iter();
        loop {
            let gap = spec.gap.draw(stream);
            let near = edge + outwards * gap;
            if (near - end) * outwards > 0.0 {
                return Ok(());
            }
            let part = ((near - low) / (high - low) * parts.len() as f64) as usize;
            let zone = match places.next() {
                Some(&zone) => zone,
                None if near < low => 0,
                None => parts[part.min(parts.len() - 1)],
            };
            self.draw(zone, stream)?;
            edge = near + outwards * self.vehicle.length;
            if near.max(edge) >= low {
                let front = if outwards == self.facing { edge } else { near };
                self.keep(queue, zone, front, 0.0, gap);
            }
        }
    }

    fn draw(&mut self, zone: usize, stream: &mut Stream) -> Result<()> {
        self.spec.zones[zone].draw(&self.spec.kinds, stream, &mut self.vehicle)?;
        self.axles_drawn += self.vehicle.axles.len();
        if self.axles_drawn > MAX_AXLES {
            return Err(Error::Limit(format!(
                "these queues need over {MAX_AXLES} axles; check the vehicles' lengths and gaps"
            )));
        }
        Ok(())
    }

    /// Records the drawn vehicle with the point `back` metres behind its front at exactly `x`.
    fn keep(&mut self, queue: i64, zone: usize, x: f64, back: f64, gap: f64) {
        let (vehicle, out) = (&self.vehicle, &mut self.out);
        let mut unit = 0.0;
        for &[behind, share] in &vehicle.axles {
            unit += share * self.spec.line.at(x - self.facing * (behind - back));
            out.behind.push(behind);
            out.share.push(share);
        }
        out.queue.push(queue);
        out.zone.push(zone as i64);
        out.kind.push(vehicle.kind as i64);
        out.weight_z.push(vehicle.weight_z);
        out.length_z.push(vehicle.length_z);
        out.weight.push(vehicle.weight);
        out.unit.push(unit);
        out.front.push(x + self.facing * back);
        out.length.push(vehicle.length);
        out.gap.push(gap);
    }
}
