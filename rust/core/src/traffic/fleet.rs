//! Vehicles as the kernels hold them.

/// One axle.
#[derive(Debug, Clone, Copy, Default)]
pub struct Axle {
    pub load: f64,
    /// Distance behind the axle before it; zero for the first.
    pub spacing: f64,
}

/// One vehicle, whose axles lie in its [`Fleet`].
#[derive(Debug, Clone, Copy)]
pub struct Vehicle {
    /// When the first axle enters.
    pub time: f64,
    pub speed: f64,
    pub wheelbase: f64,
    pub length: f64,
    pub overhang: f64,
    /// Position of the centre line across the lane, or NaN if unknown.
    pub lateral: f64,
    /// Distance between the wheels of an axle, or NaN if unknown.
    pub track: f64,
    /// Row in the record that it came from.
    pub row: usize,
    pub first_axle: usize,
    pub axle_count: usize,
    pub class: u32,
    /// Whether it enters at the last x.
    pub reversed: bool,
}

impl Vehicle {
    /// Whether it has left a bridge of `length` metres well before `time`.
    #[inline]
    pub fn has_left(&self, length: f64, time: f64) -> bool {
        (time - self.time - 1e-3) * self.speed > length + self.wheelbase
    }
}

/// The vehicles of one lane, in order of time. Each has an axle or more, and each one's axles come
/// straight after those of the one before; loops over all the axles rely on that.
#[derive(Debug, Clone, Default)]
pub struct Fleet {
    pub vehicles: Vec<Vehicle>,
    pub axles: Vec<Axle>,
}

impl Fleet {
    #[inline]
    pub fn axles_of(&self, vehicle: &Vehicle) -> &[Axle] {
        &self.axles[vehicle.first_axle..][..vehicle.axle_count]
    }

    /// Appends a copy of `vehicle` with these axles.
    pub fn push(&mut self, vehicle: &Vehicle, axles: &[Axle]) {
        self.vehicles.push(Vehicle {
            first_axle: self.axles.len(),
            ..*vehicle
        });
        self.axles.extend_from_slice(axles);
    }

    /// Keeps the vehicles that `keep` accepts.
    pub fn retain(&mut self, keep: impl Fn(&Vehicle) -> bool) {
        let mut used = 0;
        self.vehicles.retain_mut(|vehicle| {
            if !keep(vehicle) {
                return false;
            }
            let first = std::mem::replace(&mut vehicle.first_axle, used);
            self.axles
                .copy_within(first..first + vehicle.axle_count, used);
            used += vehicle.axle_count;
            true
        });
        self.axles.truncate(used);
    }
}
