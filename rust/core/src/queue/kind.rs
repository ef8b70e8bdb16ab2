//! Drawing one standing vehicle, with its weight and length from a shifted density.

use serde::Deserialize;

use crate::law::{Law, normal_cdf};
use crate::random::Stream;
use crate::traffic::outline;
use crate::{Error, Result, require};

/// A class of vehicle.
#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Drawn(Box<Laws>),
    Pool(Box<Pool>),
}

/// A class whose weight and geometry follow laws.
#[derive(Debug, Clone, Deserialize)]
pub struct Laws {
    name: String,
    weight: Law,
    shares: Vec<Law>,
    spacings: Vec<Law>,
    length: Option<Law>,
    overhang: Option<Law>,
}

/// A class of measured vehicles, lightest first.
#[derive(Debug, Clone, Deserialize)]
pub struct Pool {
    /// Where each vehicle's axles begin, and where the last one's end.
    starts: Vec<usize>,
    length: Vec<f64>,
    overhang: Vec<f64>,
    loads: Vec<f64>,
    /// Behind the axle before; zero for a vehicle's first.
    spacings: Vec<f64>,
    /// Smooths the weights. It takes the normal variable that a length would.
    factor: Law,
}

/// What the vehicles in one place are drawn from.
#[derive(Debug, Clone, Deserialize)]
pub struct Zone {
    /// Running totals of the classes' probabilities, without the last.
    cuts: Vec<f64>,
    /// For each class, the mean and s.d. of the normal variables behind weight, then length.
    normals: Vec<[f64; 4]>,
    /// How often the weight's variable comes from `wide` instead.
    widened: f64,
    wide: [f64; 2],
}

/// One vehicle before it is placed.
#[derive(Debug, Clone, Default)]
pub struct Drawn {
    pub kind: usize,
    pub weight_z: f64,
    pub length_z: f64,
    pub weight: f64,
    pub length: f64,
    /// Each axle's distance behind the front bumper, and its share of the weight.
    pub axles: Vec<[f64; 2]>,
}

impl Zone {
    pub fn check(&self, kinds: &[Kind]) -> Result<()> {
        require!(
            self.normals.len() == kinds.len() && self.cuts.len() + 1 == kinds.len(),
            "a queue's zones do not match its classes"
        );
        Ok(())
    }

    pub fn draw(&self, kinds: &[Kind], stream: &mut Stream, out: &mut Drawn) -> Result<()> {
        let u = stream.uniform();
        out.kind = self.cuts.partition_point(|&cut| cut <= u);
        let [mean, std, length_mean, length_std] = self.normals[out.kind];
        let widened = stream.uniform() < self.widened;
        let [mean, std] = if widened { self.wide } else { [mean, std] };
        out.weight_z = mean + std * stream.normal();
        out.length_z = length_mean + length_std * stream.normal();
        out.axles.clear();
        match &kinds[out.kind] {
            Kind::Drawn(laws) => laws.shape(stream, out),
            Kind::Pool(pool) => pool.shape(out),
        }
    }
}

impl Pool {
    /// Takes the vehicle whose rank by weight is that of the weight's normal variable.
    fn shape(&self, out: &mut Drawn) -> Result<()> {
        let count = self.length.len();
        let rank = (normal_cdf(out.weight_z) * count as f64) as usize;
        let rank = rank.min(count.saturating_sub(1));
        let columns = || {
            let axles = *self.starts.get(rank)?..*self.starts.get(rank + 1)?;
            let loads = self.loads.get(axles.clone()).filter(|l| !l.is_empty())?;
            let body = [*self.length.get(rank)?, *self.overhang.get(rank)?];
            Some((loads, self.spacings.get(axles)?, body))
        };
        let (loads, spacings, [length, mut behind]) =
            columns().ok_or_else(|| Error::Input("a pool's columns do not match".into()))?;
        let total: f64 = loads.iter().sum();
        for (load, spacing) in loads.iter().zip(spacings) {
            behind += spacing;
            out.axles
                .push([behind, load / total.max(f64::MIN_POSITIVE)]);
        }
        (out.weight, out.length) = (total * self.factor.at(out.length_z), length);
        Ok(())
    }
}

impl Laws {
    /// Fills in the weight, length and axles, by the same rules as for a moving vehicle.
    fn shape(&self, stream: &mut Stream, out: &mut Drawn) -> Result<()> {
        require!(
            self.shares.len() == self.spacings.len() + 1,
            "class {:?} needs one spacing fewer than axles",
            self.name
        );
        let (mut wheelbase, mut total) = (0.0, 0.0);
        for (index, law) in self.shares.iter().enumerate() {
            if index > 0 {
                wheelbase += self.spacings[index - 1].draw(stream);
            }
            let share = law.draw(stream);
            total += share;
            out.axles.push([wheelbase, share]);
        }
        let asked = self.length.as_ref().map(|law| law.at(out.length_z));
        let overhang = self.overhang.as_ref().map(|law| law.draw(stream));
        let [length, front] = outline(wheelbase, asked, overhang);
        (out.weight, out.length) = (self.weight.at(out.weight_z), length);
        for [behind, share] in &mut out.axles {
            (*behind, *share) = (*behind + front, *share / total);
        }
        require!(
            total > 0.0 && out.length.is_finite() && out.weight.is_finite(),
            "class {:?} drew a vehicle of {} kN and {} m whose axle shares add up to {total}; \
             truncate its laws",
            self.name,
            out.weight,
            out.length
        );
        Ok(())
    }
}
