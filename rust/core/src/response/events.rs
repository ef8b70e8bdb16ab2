//! The instants in a window of time at which an axle passes a knot.

use super::Scene;
use super::group::{Group, Path};
use super::sort::{Sorter, mend};
use crate::traffic::{Fleet, Vehicle};
use crate::{Error, Result};

/// A window's edges are taken this much early, so that round-off cannot part events on an edge.
pub const EARLY: f64 = 1.0 / (1u64 << 34) as f64;
const MAX_EVENTS: usize = 1 << 26;

#[derive(Debug, Clone, Copy, Default)]
pub struct Event {
    /// From the window's start.
    pub time: f64,
    pub row: u32,
    pub mover: u32,
}

/// An axle on one path.
#[derive(Debug, Clone, Copy)]
pub struct Mover {
    pub load: f64,
    pub speed: f64,
}

/// An axle that is on its line when the window starts, `past` metres beyond the knot of `row`.
#[derive(Debug, Clone, Copy)]
pub struct Aboard {
    pub mover: Mover,
    pub row: usize,
    pub past: f64,
}

/// The events of one window, in order of time. Its buffers serve one window after another.
#[derive(Debug, Default)]
pub struct Events {
    pub start: f64,
    pub span: f64,
    pub movers: Vec<Mover>,
    pub aboard: Vec<Aboard>,
    listed: Vec<Event>,
    in_order: bool,
    sorter: Sorter,
}

impl Events {
    pub fn sorted(&self) -> &[Event] {
        if self.in_order {
            &self.listed
        } else {
            self.sorter.sorted()
        }
    }

    #[inline(never)]
    pub fn list(&mut self, group: &Group, scene: &Scene) -> Result<()> {
        let Scene { start, end, .. } = *scene;
        (self.start, self.span) = (start, end - start);
        self.movers.clear();
        self.aboard.clear();
        self.listed.clear();
        let last = self.span - EARLY;
        for (lane, fleet, vehicles) in scene.lanes(group) {
            for vehicle in vehicles {
                lane.paths_of(vehicle, |path, part| {
                    self.add(vehicle, fleet, path, part, last)
                });
                if self.listed.len() > MAX_EVENTS {
                    return Err(Error::Limit(format!(
                        "axles pass knots over {MAX_EVENTS} times in the {} s from time {start}; \
                         check the vehicles' times, or thin the lines",
                        end - start
                    )));
                }
            }
        }
        // One lane's events on a triangle are nearly in order already, unless it is crowded.
        let nearly = matches!(&group.lanes[..], [lane] if lane.events_per_axle() == 3);
        self.in_order = nearly && mend(&mut self.listed, 2);
        if !self.in_order {
            self.sorter.sort(&self.listed, self.span);
        }
        Ok(())
    }

    #[inline(always)]
    fn add(&mut self, vehicle: &Vehicle, fleet: &Fleet, path: &Path, part: f64, last: f64) {
        let (speed, distances) = (vehicle.speed, &path.distances[..]);
        let (entry, pace) = (vehicle.time - self.start, 1.0 / speed);
        let mut behind = 0.0;
        // A triangle that is crossed within the window is common enough for a path of its own.
        if let [a, b, c] = *distances
            && entry >= 0.0
            && entry + (vehicle.wheelbase + c) * pace < last - EARLY
        {
            let (axles, row) = (fleet.axles_of(vehicle), path.first_row as u32);
            let first = self.movers.len() as u32;
            self.movers.extend(axles.iter().map(|axle| Mover {
                load: axle.load * part,
                speed,
            }));
            // Knot by knot, which on all but a short line is the order of time.
            for (row, distance) in (row..).zip([a, b, c]) {
                let mut behind = 0.0;
                self.listed
                    .extend(axles.iter().enumerate().map(|(i, axle)| {
                        behind += axle.spacing;
                        Event {
                            time: (entry + behind * pace) + distance * pace,
                            row,
                            mover: first + i as u32,
                        }
                    }));
            }
            return;
        }
        for axle in fleet.axles_of(vehicle) {
            behind += axle.spacing;
            let base = entry + behind * pace;
            let time = |distance: f64| base + distance * pace;
            let mover = Mover {
                load: axle.load * part,
                speed,
            };
            let (mut from, mut to) = (0, distances.len());
            if time(distances[0]) < -EARLY {
                from = distances.partition_point(|&d| time(d) < -EARLY);
                if from < to {
                    let past = -time(distances[from - 1]) * speed;
                    self.aboard.push(Aboard {
                        mover,
                        row: path.first_row + from - 1,
                        past,
                    });
                }
            }
            if time(distances[to - 1]) >= last {
                to = distances.partition_point(|&d| time(d) < last).max(from);
            }
            let (index, row) = (self.movers.len() as u32, (path.first_row + from) as u32);
            self.movers.push(mover);
            let passed = distances[from..to].iter().enumerate();
            self.listed.extend(passed.map(|(k, &d)| Event {
                time: time(d),
                row: row + k as u32,
                mover: index,
            }));
        }
    }
}
