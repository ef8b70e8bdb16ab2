//! A traffic model: its classes and lanes.

use std::sync::Arc;

use serde::Deserialize;

use super::class::Class;
use super::flow::{Draws, Flow, FlowingLane};
use super::{BLOCK, Columns, Feed, Fleet};
use crate::{Error, Result};

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Lane {
    Flow(Flow),
}

/// Traffic to be drawn from `seed`, of which the vehicles that enter before `duration` count.
#[derive(Debug, Clone, Deserialize)]
pub struct Model {
    classes: Vec<Class>,
    lanes: Vec<Lane>,
    seed: u64,
    duration: f64,
}

impl Model {
    /// A feed for each lane.
    pub fn feeds(self) -> Result<Vec<Box<dyn Feed>>> {
        let classes: Arc<[Class]> = self.classes.into();
        let feed = |(slot, lane)| -> Result<Box<dyn Feed>> {
            let classes = classes.clone();
            match lane {
                Lane::Flow(flow) => Ok(Box::new(FlowingLane::new(
                    flow,
                    classes,
                    slot,
                    self.seed,
                    self.duration,
                )?)),
            }
        };
        self.lanes.into_iter().enumerate().map(feed).collect()
    }

    /// Every vehicle, lane by lane. `go_on` is asked between blocks.
    pub fn generate(self, mut go_on: impl FnMut() -> bool) -> Result<Columns<'static>> {
        let blocks = (self.duration / BLOCK).ceil() as u64;
        let (mut columns, mut fleet) = (Columns::default(), Fleet::default());
        for (slot, feed) in self.feeds()?.iter().enumerate() {
            let mut cursor = feed.open(0)?;
            for block in 0..blocks {
                if block % 64 == 63 && !go_on() {
                    return Err(Error::Stopped);
                }
                cursor(&mut fleet)?;
                for vehicle in &fleet.vehicles {
                    columns.push(slot, vehicle, fleet.axles_of(vehicle));
                }
                fleet.retain(|_| false);
            }
        }
        Ok(columns)
    }

    /// The first `count` random numbers of each attribute, in one block of one flowing lane.
    pub fn draws(self, slot: usize, block: u64, count: usize) -> Result<Draws> {
        let Some(Lane::Flow(flow)) = self.lanes.into_iter().nth(slot) else {
            return Err(Error::Input(format!(
                "lane {} is not a flowing lane",
                slot + 1
            )));
        };
        let lane = FlowingLane::new(flow, self.classes.into(), slot, self.seed, self.duration)?;
        Ok(lane.draws(block, count))
    }
}
