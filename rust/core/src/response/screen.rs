//! Skipping the events at which a response cannot turn.
//!
//! On a smooth line of many knots, the response rises or falls steadily through most events. The
//! window is cut into short cells, and each axle adds to each cell a bound on its slope there. Only
//! where the summed bounds allow a slope of zero are events listed, starting from a direct sum. No
//! turning point is lost, and the cost hardly grows with the knots.

use super::events::EARLY;
use super::group::{Bundle, Group, Path};
use super::{Point, SIMULTANEOUS, Scene};

/// Equal bins along a path. The line begins `PAD` bins in, and is clear of the last `PAD`.
const BINS: usize = 512;
const PAD: f64 = 8.0;
/// Widens each bin's reach, in bins, by far more than any round-off in a position.
const MARGIN: f64 = 1.0 / 16.0;
const MAX_CELLS: f64 = 65536.0;

/// The middle and half-width of an interval of slope.
type Bound = [f32; 2];

#[derive(Debug, Clone)]
struct Table {
    /// The distance at which bin zero begins.
    origin: f64,
    /// For each bin, knots that an axle in it has surely passed.
    passed: Vec<u32>,
    /// For each effect and bin, the slopes that an axle in the bin can meet within one cell.
    bounds: Vec<Box<[Bound; BINS]>>,
}

/// What a group needs to be screened.
#[derive(Debug, Clone)]
pub struct Screen {
    bins_per_metre: f64,
    /// The most bins that an axle may travel in one cell.
    reach: f64,
    /// By [`Path::index`].
    tables: Vec<Table>,
}

fn bounds(
    path: &Path,
    bundle: &Bundle,
    lane: usize,
    places: &[f64],
    reach: f64,
    unit: f64,
) -> Box<[Bound; BINS]> {
    let mut bounds = Box::new([[0.0; 2]; BINS]);
    for (bin, bound) in bounds.iter_mut().enumerate() {
        let [first, end] = [-MARGIN, 1.0 + reach + MARGIN]
            .map(|edge| places.partition_point(|&p| p < bin as f64 + edge));
        let slope = |passed: usize| {
            passed
                .checked_sub(1)
                .map_or(0.0, |knot| bundle.piece(path.first_row + knot, lane)[1])
        };
        let (low, high) = (first..=end)
            .map(slope)
            .fold((f64::MAX, f64::MIN), |(l, h), s| (l.min(s), h.max(s)));
        let jumps = (first..end).any(|knot| bundle.step(path.first_row + knot, lane)[0] != 0.0);
        // The second term covers round-off in sums of single precision.
        let half = (high - low) / 2.0 + 1e-4 * high.abs().max(low.abs());
        let half = if jumps {
            f32::INFINITY
        } else {
            (half / unit) as f32
        };
        *bound = [((low + high) / 2.0 / unit) as f32, half];
    }
    bounds
}

impl Screen {
    /// The screen of a group of straight lines, if it has so many knots that screening pays.
    pub fn new(group: &Group) -> Option<Self> {
        let paths = || group.lanes.iter().flat_map(|lane| lane.paths());
        let knots = paths().map(|path| path.distances.len()).min()?;
        // Measured costs for one axle, in processor cycles.
        let screened = group.effects.len() * (800 + 6 * knots);
        if group.curved || screened > knots * (24 + group.effects.len()) {
            return None;
        }
        let longest = paths().map(Path::length).fold(0.0, f64::max);
        let bins_per_metre = (BINS as f64 - 2.0 * PAD) / longest;
        let reach = (400.0 / knots as f64).clamp(2.0, 6.0);
        let table = |path: &Path| {
            let origin = path.distances[0] - PAD / bins_per_metre;
            let places: Vec<f64> = path
                .distances
                .iter()
                .map(|d| (d - origin) * bins_per_metre)
                .collect();
            let passed =
                (0..BINS).map(|bin| places.partition_point(|&p| p < bin as f64 - MARGIN) as u32);
            let of_effect = |member: usize| {
                let (bundle, lane) = group.seat(member);
                bounds(
                    path,
                    bundle,
                    lane,
                    &places,
                    reach,
                    group.steepest[member].max(f64::MIN_POSITIVE),
                )
            };
            Table {
                origin,
                passed: passed.collect(),
                bounds: (0..group.effects.len()).map(of_effect).collect(),
            }
        };
        Some(Self {
            bins_per_metre,
            reach,
            tables: paths().map(table).collect(),
        })
    }
}

/// An axle on one path, with the times at which it is on the line.
struct Walker<'a> {
    load: f64,
    speed: f64,
    pace: f64,
    /// When it is at distance zero.
    base: f64,
    /// Its bin at time zero, and bins a second.
    bin: f64,
    rate: f64,
    path: &'a Path,
    table: &'a Table,
}

#[derive(Clone, Copy)]
struct Passing {
    time: f64,
    jump: f64,
    bend: f64,
    boarding: i32,
}

/// Screens one window after another, reusing its buffers.
#[derive(Default)]
pub struct Screener<'a> {
    walkers: Vec<Walker<'a>>,
    /// When each walker comes onto its line, and when it leaves.
    stays: Vec<[f64; 2]>,
    cells: Vec<Bound>,
    doubtful: Vec<u64>,
    present: Vec<usize>,
    passings: Vec<Passing>,
}

impl<'a> Screener<'a> {
    /// Fills `points` as [`super::Detail::Turns`] asks, or says that screening would not pay here.
    pub fn respond(
        &mut self,
        group: &'a Group,
        screen: &'a Screen,
        scene: &Scene,
        points: &mut [Vec<Point>],
    ) -> bool {
        let fastest = self.list(group, screen, scene);
        let span = scene.end - scene.start;
        let count = (span * fastest / screen.reach).ceil().max(1.0);
        let cell = span / count;
        let visits: f64 = self
            .stays
            .iter()
            .map(|[on, off]| off.min(span) - on.max(0.0))
            .sum();
        // Beside a much faster vehicle, a slow one would visit too many cells.
        let travelled: f64 = self
            .walkers
            .iter()
            .zip(&self.stays)
            .map(|(w, [on, off])| (off.min(span) - on.max(0.0)) * w.rate)
            .sum();
        if count > MAX_CELLS || visits * fastest > 4.0 * travelled || self.walkers.len() > 1000 {
            return false;
        }
        for (member, points) in points.iter_mut().enumerate() {
            // Many doubtful cells mean a rough line, for which one sorted stream is cheaper.
            if self.doubt(member, count as usize, cell) as f64 > 0.5 * count {
                return false;
            }
            points.clear();
            let (bundle, lane) = group.seat(member);
            let mut part = Part {
                group,
                bundle,
                lane,
                start: scene.start,
                points,
            };
            let value = self.gather(&part, 0.0, 0.0).0;
            part.points.push(Point {
                time: scene.start,
                value,
            });
            let mut next = 0;
            while let Some(first) = self.find(next, true) {
                next = self.find(first, false).unwrap_or(count as usize);
                let to = if next == count as usize {
                    span
                } else {
                    next as f64 * cell
                };
                self.follow(&mut part, first as f64 * cell, to);
            }
        }
        true
    }

    /// Lists the axles that are on their lines during the window; returns the most bins a second.
    #[inline(never)]
    fn list(&mut self, group: &'a Group, screen: &'a Screen, scene: &Scene) -> f64 {
        self.walkers.clear();
        self.stays.clear();
        let (span, mut fastest) = (scene.end - scene.start, 0.0);
        for (lane, fleet, vehicles) in scene.lanes(group) {
            for vehicle in vehicles {
                let (speed, pace) = (vehicle.speed, 1.0 / vehicle.speed);
                let rate = speed * screen.bins_per_metre;
                lane.paths_of(vehicle, |path, part| {
                    let (table, mut behind) = (&screen.tables[path.index], 0.0);
                    for axle in fleet.axles_of(vehicle) {
                        behind += axle.spacing;
                        let base = (vehicle.time - scene.start) + behind * pace;
                        let stay = [0, path.distances.len() - 1]
                            .map(|knot| base + path.distances[knot] * pace);
                        if stay[1] >= -EARLY && stay[0] < span {
                            let bin = -base * rate - table.origin * screen.bins_per_metre;
                            self.walkers.push(Walker {
                                load: axle.load * part,
                                speed,
                                pace,
                                base,
                                bin,
                                rate,
                                path,
                                table,
                            });
                            self.stays.push(stay);
                            fastest = rate.max(fastest);
                        }
                    }
                });
            }
        }
        fastest
    }

    /// Marks the cells in which one effect's slope may be zero, and counts them.
    #[inline(never)]
    fn doubt(&mut self, member: usize, count: usize, cell: f64) -> u32 {
        const ONE: f64 = (1u64 << 32) as f64;
        self.cells.clear();
        self.cells.resize(count.next_multiple_of(64), [0.0; 2]);
        let per_second = 1.0 / cell;
        for (walker, [on, off]) in self.walkers.iter().zip(&self.stays) {
            let first = ((on * per_second - 1e-3) as i64).clamp(0, count as i64) as usize;
            let end =
                ((off * per_second + 1e-3) as i64 + 1).clamp(first as i64, count as i64) as usize;
            let step = (walker.rate * cell * ONE) as i64;
            let mut bin = ((walker.bin + walker.rate * cell * first as f64) * ONE) as i64;
            let (bounds, factor) = (
                &*walker.table.bounds[member],
                (walker.load * walker.speed) as f32,
            );
            let factors = [factor, factor.abs()];
            for sum in &mut self.cells[first..end] {
                let bound = bounds[(bin >> 32) as usize % BINS];
                *sum = [
                    sum[0] + factors[0] * bound[0],
                    sum[1] + factors[1] * bound[1],
                ];
                bin += step;
            }
        }
        self.doubtful.clear();
        for run in self.cells.as_chunks::<64>().0 {
            let mut flags = [0u8; 64];
            for (flag, [middle, half]) in flags.iter_mut().zip(run) {
                // NaN, from a jump under no load, is doubtful too.
                *flag = u8::from(!middle.abs().ge(half));
            }
            // The product moves the low bit of each of eight bytes into the top byte.
            let packed = |bytes: &[u8; 8]| {
                u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56
            };
            self.doubtful.push(
                flags
                    .as_chunks()
                    .0
                    .iter()
                    .rev()
                    .fold(0, |mask, bytes| (mask << 8) | packed(bytes)),
            );
        }
        self.doubtful.iter().map(|mask| mask.count_ones()).sum()
    }

    /// The first cell from `from` on that is, or is not, doubtful.
    fn find(&self, from: usize, doubtful: bool) -> Option<usize> {
        let mut wanted = u64::MAX << (from % 64);
        for (word, &mask) in self.doubtful.iter().enumerate().skip(from / 64) {
            let found = if doubtful { mask } else { !mask } & wanted;
            if found != 0 {
                return Some(64 * word + found.trailing_zeros() as usize);
            }
            wanted = u64::MAX;
        }
        None
    }

    /// The value, slope and axles aboard at `from`, with the events up to `to` left in `passings`.
    fn gather(&mut self, part: &Part, from: f64, to: f64) -> (f64, f64, i32) {
        let (opens, closes) = (from - EARLY, to - EARLY);
        self.present.resize(self.stays.len() + 1, 0);
        let mut count = 0;
        for (index, &[on, off]) in self.stays.iter().enumerate() {
            self.present[count] = index;
            count += usize::from((on < closes) & (off >= opens));
        }
        self.passings.clear();
        let (mut value, mut slope, mut aboard) = (0.0, 0.0, 0);
        for &index in &self.present[..count] {
            let Walker {
                load,
                speed,
                pace,
                base,
                bin,
                rate,
                path,
                table,
            } = self.walkers[index];
            let time = |knot: usize| {
                path.distances
                    .get(knot)
                    .map_or(f64::INFINITY, |d| base + d * pace)
            };
            let mut knot = table.passed
                [((bin + rate * from) as i64).clamp(0, BINS as i64 - 1) as usize]
                as usize;
            knot += usize::from(time(knot) < opens);
            while time(knot) < opens {
                knot += 1;
            }
            if knot > 0 {
                let [ordinate, gradient, ..] = part
                    .bundle
                    .straight_piece(path.first_row + knot - 1, part.lane);
                value += load * (ordinate + gradient * (from - time(knot - 1)) * speed);
                slope += load * speed * gradient;
                aboard += 1;
            }
            while time(knot) < closes {
                let row = path.first_row + knot;
                let [jump, bend] = part.bundle.step(row, part.lane);
                let boarding = part.group.boarding[row];
                self.passings.push(Passing {
                    time: time(knot),
                    jump: load * jump,
                    bend: load * speed * bend,
                    boarding,
                });
                knot += 1;
            }
        }
        (value, slope, aboard)
    }

    /// Goes through the events from `from` to `to`, and adds those at which the response may turn.
    #[inline(never)]
    fn follow(&mut self, part: &mut Part, from: f64, to: f64) {
        let (mut value, mut slope, mut aboard) = self.gather(part, from, to);
        self.passings.sort_by(|a, b| a.time.total_cmp(&b.time));
        let mut now = from;
        let together =
            |a: &Passing, b: &Passing| part.bundle.jumps && b.time - a.time <= SIMULTANEOUS;
        for instant in self.passings.chunk_by(together) {
            let (before, mut jumps) = (slope, false);
            let arrival = Point {
                time: part.start + instant[0].time,
                value: value + slope * (instant[0].time - now),
            };
            for passing in instant {
                value += slope * (passing.time - now) + passing.jump;
                (now, slope, aboard) = (
                    passing.time,
                    slope + passing.bend,
                    aboard + passing.boarding,
                );
                jumps |= passing.jump != 0.0;
                if aboard == 0 {
                    (value, slope) = (0.0, 0.0);
                }
            }
            if jumps || instant.len() > 1 {
                part.points.push(arrival);
            }
            if jumps || before * slope <= 0.0 {
                part.points.push(Point {
                    time: part.start + now,
                    value,
                });
            }
        }
    }
}

/// One effect in one window.
struct Part<'a> {
    group: &'a Group,
    bundle: &'a Bundle,
    lane: usize,
    start: f64,
    points: &'a mut Vec<Point>,
}
