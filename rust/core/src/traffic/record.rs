//! Recorded vehicles as feeds.

use super::{BLOCK, Columns, Cursor, Feed, Fleet};
use crate::Result;

struct RecordedLane(Fleet);

/// A feed for each of the `slots` lanes of a record, whose times start at zero or later.
pub fn record_feeds(columns: &Columns, slots: usize) -> Result<Vec<Box<dyn Feed>>> {
    let fleets = columns.fleets(slots)?.into_iter();
    Ok(fleets
        .map(|fleet| Box::new(RecordedLane(fleet)) as _)
        .collect())
}

impl Feed for RecordedLane {
    fn lag(&self, length: f64) -> f64 {
        let stays = self
            .0
            .vehicles
            .iter()
            .map(|v| (length + v.wheelbase) / v.speed);
        stays.fold(0.0, f64::max)
    }

    fn open(&self, mut block: u64) -> Result<Cursor<'_>> {
        let all = &self.0.vehicles;
        let mut rest = &all[all.partition_point(|v| v.time < block as f64 * BLOCK)..];
        Ok(Box::new(move |fleet| {
            block += 1;
            let count = rest.partition_point(|v| v.time < block as f64 * BLOCK);
            for vehicle in &rest[..count] {
                fleet.push(vehicle, self.0.axles_of(vehicle));
            }
            rest = &rest[count..];
            Ok(())
        }))
    }
}
