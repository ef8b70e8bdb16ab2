//! A lane of freely flowing traffic (after Miki, Goto, Murakoshi and Tateishi).
//!
//! A vehicle that would come nearer than the minimum gap to the one ahead is held back. Later
//! arrivals do not shift, so the flow stays as asked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::class::{Class, MAX_LENGTH, Mix};
use super::headway::{Headway, erlang_waits};
use super::{BLOCK, Cursor, Feed, Fleet, Vehicle};
use crate::random::{Purpose, Stream};
use crate::{Result, require};

/// Entry times are whole ticks, which a double holds exactly for over 4,000 years.
const TICKS_PER_SECOND: f64 = 65536.0;
/// The longest queue that may be carried over a block's edge, s.
const MAX_QUEUE: f64 = BLOCK / 2.0;

/// Each attribute has a stream of its own, so that a new one changes no old result.
#[derive(Clone, Copy)]
enum Attribute {
    Headway = 0,
    Class = 1,
    Weight = 2,
    Geometry = 3,
}

#[derive(Debug, Clone, Deserialize)]
pub struct Flow {
    mix: Mix,
    /// Vehicles per hour.
    flow: f64,
    speed: f64,
    reversed: bool,
    headway: Headway,
    min_gap: f64,
}

/// The first numbers of each of a block's random streams, for the Python twin.
#[derive(Serialize)]
pub struct Draws {
    /// In units of the mean headway. For constant headways, the one phase.
    pub waits: Vec<f64>,
    pub class: Vec<f64>,
    pub weight: Vec<f64>,
    pub geometry: Vec<f64>,
}

pub struct FlowingLane {
    spec: Flow,
    classes: Arc<[Class]>,
    slot: usize,
    seed: u64,
    duration: f64,
}

#[inline]
fn ticks(seconds: f64) -> i64 {
    (seconds * TICKS_PER_SECOND) as i64
}

fn start_of(block: u64) -> i64 {
    ticks(block as f64 * BLOCK)
}

impl FlowingLane {
    pub fn new(
        spec: Flow,
        classes: Arc<[Class]>,
        slot: usize,
        seed: u64,
        duration: f64,
    ) -> Result<Self> {
        spec.mix.check(classes.len())?;
        require!(
            (0.0..=1e6).contains(&spec.flow) && spec.speed >= 1e-6 && spec.min_gap <= 1e6,
            "lane {} has an impossible flow, speed or minimum gap",
            slot + 1
        );
        Ok(Self {
            spec,
            classes,
            slot,
            seed,
            duration,
        })
    }

    fn stream(&self, block: u64, attribute: Attribute) -> Stream {
        let key = [self.slot as u64, block, attribute as u64];
        Stream::new(self.seed, Purpose::Traffic, key)
    }

    pub fn draws(&self, block: u64, count: usize) -> Draws {
        let first = |attribute, draw: fn(&mut Stream) -> f64| {
            let mut stream = self.stream(block, attribute);
            (0..count).map(|_| draw(&mut stream)).collect()
        };
        let waits = match self.spec.headway {
            Headway::Erlang { order } => {
                erlang_waits(order, self.stream(block, Attribute::Headway))
                    .take(count)
                    .collect()
            }
            Headway::Constant => vec![self.stream(0, Attribute::Headway).uniform()],
        };
        Draws {
            waits,
            class: first(Attribute::Class, Stream::uniform),
            weight: first(Attribute::Weight, Stream::normal),
            geometry: first(Attribute::Geometry, Stream::normal),
        }
    }

    /// Appends the vehicles that arrive in `block`. `clear` is the first tick at which a front
    /// bumper may pass the entry; the same for the next block is returned.
    fn fill(&self, block: u64, mut clear: i64, fleet: &mut Fleet) -> Result<i64> {
        let spec = &self.spec;
        let start = start_of(block);
        if spec.flow > 0.0 && block as f64 * BLOCK < self.duration {
            let headways = |block| self.stream(block, Attribute::Headway);
            let [mut class, mut weight, mut geometry] =
                [Attribute::Class, Attribute::Weight, Attribute::Geometry]
                    .map(|attribute| self.stream(block, attribute));
            let pace = 1.0 / spec.speed;
            for arrival in spec.headway.arrivals(3600.0 / spec.flow, block, headways) {
                let class = &self.classes[spec.mix.pick(class.uniform())];
                let first_axle = fleet.axles.len();
                let body = class.draw(weight.normal(), &mut geometry, &mut fleet.axles)?;
                // Each distance is rounded up to a tick, so that no gap falls short.
                let entry = (start + ticks(arrival))
                    .max(clear.saturating_add(ticks(body.overhang * pace) + 1));
                let behind = body.length - body.overhang + spec.min_gap;
                clear = entry.saturating_add(ticks(behind * pace) + 1);
                let time = entry as f64 / TICKS_PER_SECOND;
                if time < self.duration {
                    fleet.vehicles.push(Vehicle {
                        time,
                        speed: spec.speed,
                        wheelbase: body.wheelbase,
                        length: body.length,
                        overhang: body.overhang,
                        lateral: f64::NAN,
                        track: f64::NAN,
                        row: 0,
                        first_axle,
                        axle_count: fleet.axles.len() - first_axle,
                        class: class.code(),
                        reversed: spec.reversed,
                    });
                }
            }
        }
        Ok(clear.max(start_of(block + 1) - ticks(MAX_QUEUE)))
    }

    /// The state in which `block` begins, without running from time zero.
    ///
    /// Run up to it from no queue and from the longest one allowed. The true state lies between
    /// the two, so once they agree it is known; until then, start further back.
    fn clear_at(&self, block: u64) -> Result<i64> {
        let run_up = |from: u64, queue: f64| {
            (from..block).try_fold(start_of(from) + ticks(queue), |clear, block| {
                self.fill(block, clear, &mut Fleet::default())
            })
        };
        let mut back = 1;
        loop {
            let from = block.saturating_sub(back);
            let clear = run_up(from, -MAX_QUEUE)?;
            if from == 0 || clear == run_up(from, MAX_QUEUE)? {
                return Ok(clear);
            }
            back *= 4;
        }
    }
}

impl Feed for FlowingLane {
    fn lag(&self, length: f64) -> f64 {
        MAX_QUEUE + (length + MAX_LENGTH) / self.spec.speed
    }

    fn open(&self, mut block: u64) -> Result<Cursor<'_>> {
        let mut clear = self.clear_at(block)?;
        Ok(Box::new(move |fleet| {
            clear = self.fill(block, clear, fleet)?;
            block += 1;
            require!(
                clear <= start_of(block) + ticks(MAX_QUEUE),
                "lane {}: a flow of {} vehicles an hour at {} m/s builds a queue of over \
                 {MAX_QUEUE} s; lower the flow or raise the speed",
                self.slot + 1,
                self.spec.flow,
                self.spec.speed
            );
            Ok(())
        }))
    }
}
