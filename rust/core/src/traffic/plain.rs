//! The quick way to fill a flowing lane in which only times, classes and weights are random.
//!
//! It gives the same bits as the general way, but draws each attribute for all vehicles at once
//! and never branches on a vehicle's class.

use std::sync::Arc;

use multiversion::multiversion;

use super::class::{Class, MAX_WEIGHT};
use super::clock::seconds;
use super::flow::Part;
use super::hold::{Gate, Room};
use super::keys::{Attribute, Keys};
use super::mix::Mix;
use super::{Axle, Fleet, Vehicle};
use crate::law::Law;
use crate::law::elementary::exp;
use crate::random::{Stream, Wide};

/// Every vehicle writes this many axles, and the next overwrites those that it does not have.
const WIDTH: usize = 8;

/// A vehicle of one class, of unit weight.
struct Template {
    axles: [Axle; WIDTH],
    vehicle: Vehicle,
    room: Room,
    /// Its place among the model's classes.
    class: usize,
}

pub struct Plain {
    classes: Arc<[Class]>,
    templates: Vec<Template>,
    /// The mean and deviation of each class's log weight, if all are lognormal.
    logs: Option<Vec<(f64, f64)>>,
}

impl Plain {
    /// For these (class, speed) pairs, if each has a fixed layout of few enough axles.
    pub fn new(
        classes: &Arc<[Class]>,
        members: &[(usize, f64)],
        reversed: bool,
        min_gap: f64,
    ) -> Option<Self> {
        let template = |&(class, speed): &(usize, f64)| {
            let (_, shares, body) = classes[class].fixed()?;
            let mut axles = [Axle::default(); WIDTH];
            axles.get_mut(..shares.len())?.copy_from_slice(shares);
            Some(Template {
                axles,
                vehicle: body.vehicle(shares.len(), speed, reversed, f64::NAN),
                room: Room::new(body, speed, 0.0, min_gap),
                class,
            })
        };
        let log = |&(class, _): &(usize, f64)| match *classes[class].fixed()?.0 {
            Law::Lognormal { log_mean, log_std } => Some((log_mean, log_std)),
            _ => None,
        };
        Some(Self {
            classes: classes.clone(),
            templates: members.iter().map(template).collect::<Option<_>>()?,
            logs: members.iter().map(log).collect(),
        })
    }

    /// Appends the vehicles of a part. If a weight is past the limit it does nothing and returns
    /// false, which leaves the general way to name the class.
    pub fn fill(
        &self,
        mix: &Mix,
        keys: Keys,
        part: &Part,
        gate: &mut Gate,
        fleet: &mut Fleet,
    ) -> bool {
        vectorised(self, mix, keys, part, gate, fleet)
    }

    #[inline(always)]
    fn weights(&self, places: &[usize], mut stream: Stream) -> Vec<f64> {
        let mut weights = vec![0.0; places.len()];
        if let Some(logs) = &self.logs {
            for (weight, &place) in weights.iter_mut().zip(places) {
                *weight = logs[place].0 + logs[place].1 * stream.normal();
            }
            for weight in &mut weights {
                *weight = exp(*weight);
            }
        } else {
            let fixed = self
                .templates
                .iter()
                .filter_map(|t| self.classes[t.class].fixed());
            let laws: Vec<_> = fixed.map(|(law, ..)| law).collect();
            weights.fill_with(|| stream.normal());
            for (weight, &place) in weights.iter_mut().zip(places) {
                *weight = laws[place].at(*weight);
            }
        }
        weights
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw", "x86_64+avx2"))]
fn vectorised(
    plain: &Plain,
    mix: &Mix,
    keys: Keys,
    part: &Part,
    gate: &mut Gate,
    fleet: &mut Fleet,
) -> bool {
    let mut classes = Wide::new(&mut keys.stream(part.index, Attribute::Class));
    let places = mix.places(&classes.uniforms(part.arrivals.len()));
    let weights = plain.weights(&places, keys.stream(part.index, Attribute::Weight));
    if !weights
        .iter()
        .fold(true, |all, &weight| all & (weight <= MAX_WEIGHT))
    {
        return false;
    }
    let templates = &plain.templates[..];
    let count: usize = places
        .iter()
        .map(|&place| templates[place].vehicle.axle_count)
        .sum();
    let first = fleet.axles.len();
    fleet.axles.resize(first + count + WIDTH, Axle::default());
    let mut used = first;
    for (&place, &weight) in places.iter().zip(&weights) {
        let template = &templates[place];
        fleet.axles[used..][..WIDTH].copy_from_slice(&template.axles.map(|axle| Axle {
            load: axle.load * weight,
            spacing: axle.spacing,
        }));
        used += template.vehicle.axle_count;
    }
    fleet.axles.truncate(used);
    let (mut own, mut used) = (*gate, first);
    fleet
        .vehicles
        .extend(places.iter().zip(&part.arrivals).map(|(&place, &arrival)| {
            let template = &templates[place];
            let first_axle = used;
            used += template.vehicle.axle_count;
            let time = seconds(own.admit(part.tick(arrival), template.room));
            Vehicle {
                time,
                first_axle,
                ..template.vehicle
            }
        }));
    *gate = own;
    true
}
