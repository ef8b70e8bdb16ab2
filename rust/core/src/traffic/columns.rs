//! Vehicles as columns, the form in which Python holds them.

use std::borrow::Cow;

use super::{Axle, Fleet, Vehicle};
use crate::{Result, require};

/// One entry per vehicle, except `loads` and `spacings`, which have one per axle.
#[derive(Debug, Default)]
pub struct Columns<'a> {
    pub time: Cow<'a, [f64]>,
    pub speed: Cow<'a, [f64]>,
    pub length: Cow<'a, [f64]>,
    pub overhang: Cow<'a, [f64]>,
    pub lateral: Cow<'a, [f64]>,
    pub track: Cow<'a, [f64]>,
    /// Place of the vehicle's lane among the lanes in use, from 0.
    pub slot: Cow<'a, [i64]>,
    pub direction: Cow<'a, [i64]>,
    pub class: Cow<'a, [i64]>,
    pub row: Cow<'a, [i64]>,
    pub axle_count: Cow<'a, [i64]>,
    pub loads: Cow<'a, [f64]>,
    pub spacings: Cow<'a, [f64]>,
}

/// More classes than any scheme has; it bounds the tallies kept per class.
const MAX_CLASSES: i64 = 1 << 16;

impl Columns<'_> {
    /// Appends a vehicle of the lane in `slot`.
    pub fn push(&mut self, slot: usize, vehicle: &Vehicle, axles: &[Axle]) {
        self.time.to_mut().push(vehicle.time);
        self.speed.to_mut().push(vehicle.speed);
        self.length.to_mut().push(vehicle.length);
        self.overhang.to_mut().push(vehicle.overhang);
        self.lateral.to_mut().push(vehicle.lateral);
        self.track.to_mut().push(vehicle.track);
        self.slot.to_mut().push(slot as i64);
        let direction = if vehicle.reversed { -1 } else { 1 };
        self.direction.to_mut().push(direction);
        self.class.to_mut().push(vehicle.class.into());
        self.row.to_mut().push(vehicle.row as i64);
        self.axle_count.to_mut().push(axles.len() as i64);
        self.loads.to_mut().extend(axles.iter().map(|a| a.load));
        let spacings = axles.iter().map(|a| a.spacing);
        self.spacings.to_mut().extend(spacings);
    }

    /// The vehicles of each of `slots` lanes.
    pub fn fleets(&self, slots: usize) -> Result<Vec<Fleet>> {
        let floats = [
            &self.speed,
            &self.length,
            &self.overhang,
            &self.lateral,
            &self.track,
        ];
        let whole = [
            &self.slot,
            &self.direction,
            &self.class,
            &self.row,
            &self.axle_count,
        ];
        let mut lengths = floats
            .iter()
            .map(|c| c.len())
            .chain(whole.iter().map(|c| c.len()));
        require!(
            lengths.all(|n| n == self.time.len()) && self.loads.len() == self.spacings.len(),
            "the columns of the vehicles differ in length"
        );
        require!(self.time.is_sorted(), "vehicles must be in order of time");
        let mut fleets = vec![Fleet::default(); slots];
        let mut first = 0;
        for i in 0..self.time.len() {
            let (slot, count) = (self.slot[i] as usize, self.axle_count[i] as usize);
            require!(
                slot < slots
                    && (1..=self.loads.len() - first).contains(&count)
                    && (0..MAX_CLASSES).contains(&self.class[i])
                    && self.speed[i] > 0.0,
                "vehicle {i} has an impossible lane, class, speed or number of axles"
            );
            let fleet = &mut fleets[slot];
            let (loads, spacings) = (
                &self.loads[first..][..count],
                &self.spacings[first..][..count],
            );
            fleet.vehicles.push(Vehicle {
                time: self.time[i],
                speed: self.speed[i],
                wheelbase: spacings.iter().sum(),
                length: self.length[i],
                overhang: self.overhang[i],
                lateral: self.lateral[i],
                track: self.track[i],
                row: self.row[i] as usize,
                first_axle: fleet.axles.len(),
                axle_count: count,
                class: self.class[i] as u32,
                reversed: self.direction[i] < 0,
            });
            let axles = loads.iter().zip(spacings);
            fleet
                .axles
                .extend(axles.map(|(&load, &spacing)| Axle { load, spacing }));
            first += count;
        }
        Ok(fleets)
    }
}
