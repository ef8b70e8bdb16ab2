//! From a window's events to the points of the response.

use std::array::from_fn;

use multiversion::multiversion;

use super::events::Events;
use super::group::{Bundle, Group};
use super::line::shifted;
use super::{Point, SIMULTANEOUS};
use crate::counting::turns::{STEPS, directions, turns};

/// Which points to give. Either way the first is the value at the window's start.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Detail {
    /// Every turning point and the last point; a few others may be among them.
    Turns,
    /// Every bend.
    Bends,
}

/// Fills `points`, one list for each of the group's effects.
pub fn integrate(
    group: &Group,
    events: &Events,
    detail: Detail,
    portable: bool,
    points: &mut [Vec<Point>],
) {
    for bundle in &group.bundles {
        let task = Task {
            group,
            bundle,
            events,
            detail,
        };
        let points = &mut points[bundle.members.clone()];
        if portable {
            task.dispatch(points);
        } else {
            vectorised(task, points);
        }
    }
}

#[multiversion(targets(
    "x86_64+avx512f+avx512dq+avx512vl+avx512bw+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
fn vectorised(task: Task, points: &mut [Vec<Point>]) {
    task.dispatch(points);
}

#[derive(Clone, Copy)]
struct Task<'a> {
    group: &'a Group,
    bundle: &'a Bundle,
    events: &'a Events,
    detail: Detail,
}

/// Consecutive points of N responses. The first is the last of the run before.
struct Run<const N: usize> {
    values: [[f64; N]; STEPS + 1],
    times: [f64; STEPS + 1],
    /// On curved lines, how long before `times` each point lies.
    leads: [[f64; N]; STEPS + 1],
    rising: [bool; N],
}

/// The two instants from 0 to `span`, in order, that are nearest to where the cubic is level.
#[inline(always)]
fn level_instants([_, b, c, d]: [f64; 4], span: f64) -> [f64; 2] {
    let discriminant = c * c - 3.0 * d * b;
    let root = if discriminant > 0.0 {
        discriminant
    } else {
        0.0
    }
    .sqrt();
    let q = -(c + root.copysign(c));
    // Written so that NaN, from a cubic of lower degree, becomes 0.
    let [s, t] = [q / (3.0 * d), b / q].map(|t| {
        if t > 0.0 {
            if t < span { t } else { span }
        } else {
            0.0
        }
    });
    if s < t { [s, t] } else { [t, s] }
}

impl Task<'_> {
    #[inline(always)]
    fn dispatch(self, points: &mut [Vec<Point>]) {
        match self.bundle.width {
            1 => self.dispatch_kind::<1>(points),
            4 => self.dispatch_kind::<4>(points),
            _ => self.dispatch_kind::<8>(points),
        }
    }

    #[inline(always)]
    fn dispatch_kind<const N: usize>(self, points: &mut [Vec<Point>]) {
        match (self.bundle.jumps, self.group.curved) {
            (false, false) => self.run::<N, false, false>(points),
            (true, false) => self.run::<N, true, false>(points),
            (false, true) => self.run::<N, false, true>(points),
            (true, true) => self.run::<N, true, true>(points),
        }
    }

    /// The response at the window's start, as a cubic in time: per power, per vector lane.
    #[inline(always)]
    fn anchor<const N: usize>(self) -> [[f64; N]; 4] {
        let mut sum = [[0.0; N]; 4];
        for axle in &self.events.aboard {
            let pieces: [_; N] = from_fn(|l| shifted(self.bundle.piece(axle.row, l), axle.past));
            let mut factor = axle.mover.load;
            for (power, sum) in sum.iter_mut().enumerate() {
                *sum = from_fn(|l| sum[l] + factor * pieces[l][power]);
                factor *= axle.mover.speed;
            }
        }
        sum
    }

    #[inline(always)]
    fn run<const N: usize, const JUMPS: bool, const CURVED: bool>(self, points: &mut [Vec<Point>]) {
        let (events, movers) = (self.events.sorted(), &self.events.movers[..]);
        let boarding = &self.group.boarding[..];
        let change: [&[[f64; N]]; 4] =
            from_fn(|p| &self.bundle.change[p].as_chunks().0[..boarding.len()]);
        let [mut a, mut b, mut c, mut d] = self.anchor::<N>();
        for (points, value) in points.iter_mut().zip(a) {
            points.clear();
            points.push(Point {
                time: self.events.start,
                value,
            });
        }
        if events.is_empty() && (!CURVED || self.events.aboard.is_empty()) {
            return;
        }
        let mut run = Run {
            values: [a; STEPS + 1],
            times: [0.0; STEPS + 1],
            leads: [[0.0; N]; STEPS + 1],
            rising: [false; N],
        };
        let per_event = 1 + usize::from(JUMPS) + 2 * usize::from(CURVED);
        let (mut now, mut aboard) = (0.0, self.events.aboard.len() as i32);
        let (mut done, mut joined) = (0, false);
        for chunk in events.chunks(STEPS / per_event) {
            let mut filled = 0;
            let mut put = |time: f64, lead: [f64; N], value: [f64; N], hidden: bool| {
                let value = if hidden {
                    run.values[filled % STEPS]
                } else {
                    value
                };
                filled = filled % STEPS + 1;
                (run.times[filled], run.values[filled]) = (time, value);
                if CURVED {
                    run.leads[filled] = lead;
                }
            };
            for event in chunk {
                let span = event.time - now;
                now = event.time;
                if CURVED {
                    let cubic = |l: usize| [a[l], b[l], c[l], d[l]];
                    let instants: [_; N] = from_fn(|l| level_instants(cubic(l), span));
                    for k in [0, 1] {
                        let value = from_fn(|l| shifted(cubic(l), instants[l][k])[0]);
                        put(now, from_fn(|l| span - instants[l][k]), value, joined);
                    }
                    let moved: [_; N] = from_fn(|l| shifted(cubic(l), span));
                    [a, b, c] = [0, 1, 2].map(|power| from_fn(|l| moved[l][power]));
                } else {
                    a = from_fn(|l| a[l] + b[l] * span);
                }
                let (row, mover) = (event.row as usize, movers[event.mover as usize]);
                aboard += boarding[row];
                // An empty bridge is set to exactly zero, without a branch.
                let keep = if aboard == 0 { 0 } else { u64::MAX };
                let kept = |value: f64| f64::from_bits(value.to_bits() & keep);
                let add = |sum: [f64; N], power: usize, factor: f64| -> [f64; N] {
                    from_fn(|l| kept(sum[l] + factor * change[power][row][l]))
                };
                if JUMPS {
                    put(now, [0.0; N], a, joined);
                    a = add(a, 0, mover.load);
                    done += 1;
                    joined = events
                        .get(done)
                        .is_some_and(|next| next.time - now <= SIMULTANEOUS);
                } else {
                    a = a.map(kept);
                }
                put(now, [0.0; N], a, joined);
                let factor = mover.load * mover.speed;
                b = add(b, 1, factor);
                if CURVED {
                    c = add(c, 2, factor * mover.speed);
                    d = add(d, 3, factor * mover.speed * mover.speed);
                }
            }
            self.hand_over::<N, CURVED>(&mut run, chunk.len() * per_event, points);
        }
        let (start, left) = (self.events.start + now, self.events.span - now);
        for (l, points) in points.iter_mut().enumerate().take(N) {
            points.push(Point {
                time: start,
                value: a[l],
            });
            if CURVED {
                // A curve can also turn between the last event and the window's end.
                let cubic = [a[l], b[l], c[l], d[l]];
                let inside = level_instants(cubic, left)
                    .into_iter()
                    .filter(|&t| 0.0 < t && t < left);
                points.extend(inside.map(|t| Point {
                    time: start + t,
                    value: shifted(cubic, t)[0],
                }));
            }
        }
    }

    /// Appends the wanted points among the first `steps` of the run, and starts the next run.
    #[inline(always)]
    fn hand_over<const N: usize, const CURVED: bool>(
        self,
        run: &mut Run<N>,
        steps: usize,
        points: &mut [Vec<Point>],
    ) {
        let (mut up, mut down) = ([0; N], [0; N]);
        if let Ok(values) = run.values.as_flattened().try_into() {
            (up[0], down[0]) = directions(values);
        } else {
            for pair in run.values.windows(2).rev() {
                up = from_fn(|l| (up[l] << 1) | u64::from(pair[1][l] > pair[0][l]));
                down = from_fn(|l| (down[l] << 1) | u64::from(pair[1][l] < pair[0][l]));
            }
        }
        for (l, points) in points.iter_mut().enumerate().take(N) {
            let point = |i: usize| Point {
                time: self.events.start
                    + if CURVED {
                        run.times[i] - run.leads[i][l]
                    } else {
                        run.times[i]
                    },
                value: run.values[i][l],
            };
            match self.detail {
                Detail::Bends => points.extend((0..steps).map(point)),
                Detail::Turns => turns(up[l], down[l], steps, &mut run.rising[l])
                    .for_each(|i| points.push(point(i))),
            }
        }
        (run.values[0], run.times[0]) = (run.values[steps], run.times[steps]);
    }
}
