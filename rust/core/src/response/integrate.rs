//! From a window's events to the points of the response.

use multiversion::multiversion;

use super::events::Events;
use super::group::{Bundle, Group};
use super::lanes::{Cubics, Lanes};
use super::{Detail, Point, SIMULTANEOUS};
use crate::counting::turns::{STEPS, turns};

/// Room for a run of consecutive points. The first is the last of the run before.
#[derive(Debug)]
#[repr(align(64))]
pub struct Run {
    values: [f64; 8 * (STEPS + 1)],
    /// On curved lines, how long after `times` each point lies.
    delays: [f64; 8 * (STEPS + 1)],
    times: [f64; STEPS + 1],
}

impl Default for Run {
    fn default() -> Self {
        Self {
            values: [0.0; _],
            delays: [0.0; _],
            times: [0.0; _],
        }
    }
}

/// Fills `points`, one list for each of the group's effects.
pub fn integrate(
    group: &Group,
    events: &Events,
    detail: Detail,
    portable: bool,
    run: &mut Run,
    points: &mut [Vec<Point>],
) {
    for bundle in &group.bundles {
        let task = Task {
            group,
            bundle,
            events,
            detail,
            portable,
        };
        let points = &mut points[bundle.members.clone()];
        match bundle.width {
            1 => task.dispatch::<1>(run, points),
            4 => task.dispatch::<4>(run, points),
            _ => task.dispatch::<8>(run, points),
        }
    }
}

#[derive(Clone, Copy)]
struct Task<'a> {
    group: &'a Group,
    bundle: &'a Bundle,
    events: &'a Events,
    detail: Detail,
    portable: bool,
}

#[multiversion(targets(
    "x86_64+avx2+avx512f+avx512dq+avx512vl+avx512bw+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2"
))]
fn vectorised<const N: usize, const JUMPS: bool, const CURVED: bool>(
    task: Task,
    run: &mut Run,
    points: &mut [Vec<Point>],
) {
    task.integrate::<N, JUMPS, CURVED>(run, points);
}

/// Writes points into a [`Run`], noting the direction of each step as it goes.
struct Pen<'a, const N: usize> {
    values: &'a mut [[f64; N]; STEPS + 1],
    delays: &'a mut [[f64; N]; STEPS + 1],
    times: &'a mut [f64; STEPS + 1],
    steps: usize,
    last: Lanes<N>,
    up: [u64; N],
    down: [u64; N],
}

fn rows<const N: usize>(room: &mut [f64]) -> &mut [[f64; N]; STEPS + 1] {
    room.as_chunks_mut()
        .0
        .first_chunk_mut()
        .expect("there is room for eight lanes")
}

impl<const N: usize> Pen<'_, N> {
    /// Adds a point. Where `LEVEL` steps are common, they are told apart from falling ones.
    #[inline(always)]
    fn put<const LEVEL: bool>(&mut self, time: f64, delay: Option<Lanes<N>>, value: Lanes<N>) {
        self.steps = self.steps % STEPS + 1;
        (self.times[self.steps], self.values[self.steps]) = (time, value.0);
        if let Some(delay) = delay {
            self.delays[self.steps] = delay.0;
        }
        value.mark_above(self.last, &mut self.up);
        if LEVEL {
            self.last.mark_above(value, &mut self.down);
        }
        self.last = value;
    }
}

impl Task<'_> {
    fn dispatch<const N: usize>(self, run: &mut Run, points: &mut [Vec<Point>]) {
        match (self.bundle.jumps, self.group.curved) {
            (false, false) => self.start::<N, false, false>(run, points),
            (true, false) => self.start::<N, true, false>(run, points),
            (false, true) => self.start::<N, false, true>(run, points),
            (true, true) => self.start::<N, true, true>(run, points),
        }
    }

    fn start<const N: usize, const JUMPS: bool, const CURVED: bool>(
        self,
        run: &mut Run,
        points: &mut [Vec<Point>],
    ) {
        if self.portable {
            self.integrate::<N, JUMPS, CURVED>(run, points);
        } else {
            vectorised::<N, JUMPS, CURVED>(self, run, points);
        }
    }

    /// The response at the window's start, as cubics in time.
    #[inline(always)]
    fn anchor<const N: usize, const CURVED: bool>(self) -> Cubics<N> {
        let mut sum = [Lanes::ZERO; 4];
        for axle in &self.events.aboard {
            let mut piece = [Lanes::ZERO; 4];
            for (own, table) in
                piece
                    .iter_mut()
                    .zip(&self.bundle.after)
                    .take(if CURVED { 4 } else { 2 })
            {
                *own = Lanes(table.as_chunks().0[axle.row]);
            }
            let mut factor = axle.mover.load;
            for (sum, own) in sum.iter_mut().zip(Cubics(piece).shifted(axle.past).0) {
                *sum = *sum + own * factor;
                factor *= axle.mover.speed;
            }
        }
        Cubics(sum)
    }

    #[inline(always)]
    fn integrate<const N: usize, const JUMPS: bool, const CURVED: bool>(
        self,
        run: &mut Run,
        points: &mut [Vec<Point>],
    ) {
        let (start, events, movers) = (
            self.events.start,
            self.events.sorted(),
            &self.events.movers[..],
        );
        let boarding = &self.group.boarding[..];
        let table = |power: usize| &self.bundle.change[power].as_chunks::<N>().0[..boarding.len()];
        let change = [table(0), table(1), table(2), table(3)];
        let [mut a, mut b, mut c, mut d] = self.anchor::<N, CURVED>().0;
        for (points, value) in points.iter_mut().zip(a.0) {
            points.clear();
            points.push(Point { time: start, value });
        }
        let mut pen = Pen {
            values: rows(&mut run.values),
            delays: rows(&mut run.delays),
            times: &mut run.times,
            steps: 0,
            last: a,
            up: [0; N],
            down: [0; N],
        };
        let (mut now, mut aboard) = (0.0, self.events.aboard.len() as i32);
        // Whether the next event is simultaneous with the last, so that nothing between them shows.
        let (mut done, mut joined) = (0, false);
        let (mut rising, on_time) = ([false; N], CURVED.then_some(Lanes::ZERO));
        pen.delays[0] = [0.0; N];
        for chunk in events.chunks(STEPS / (1 + usize::from(JUMPS) + 2 * usize::from(CURVED))) {
            (pen.steps, pen.times[0], pen.values[0]) = (0, now, pen.last.0);
            for event in chunk {
                let span = event.time - now;
                if CURVED {
                    let cubics = Cubics([a, b, c, d]);
                    for delay in cubics.level_points(span) {
                        pen.put::<true>(
                            now,
                            Some(delay),
                            if joined { pen.last } else { cubics.at(delay) },
                        );
                    }
                    [a, b, c, d] = cubics.shifted(span).0;
                } else {
                    a = a + b * span;
                }
                now = event.time;
                let (row, mover) = (event.row as usize, movers[event.mover as usize]);
                aboard += boarding[row];
                if JUMPS {
                    pen.put::<true>(now, on_time, if joined { pen.last } else { a });
                    a = a + Lanes(change[0][row]) * mover.load;
                    done += 1;
                    joined = events
                        .get(done)
                        .is_some_and(|next| next.time - now <= SIMULTANEOUS);
                }
                let factor = mover.load * mover.speed;
                b = b + Lanes(change[1][row]) * factor;
                if CURVED {
                    c = c + Lanes(change[2][row]) * (factor * mover.speed);
                    d = d + Lanes(change[3][row]) * (factor * mover.speed * mover.speed);
                }
                if aboard == 0 {
                    [a, b, c, d] = [Lanes::ZERO; 4];
                }
                if JUMPS || CURVED {
                    pen.put::<true>(now, on_time, if joined { pen.last } else { a });
                } else {
                    pen.put::<false>(now, None, a);
                }
            }
            let (steps, masks) = (pen.steps, [pen.up, pen.down]);
            for (lane, points) in points.iter_mut().enumerate().take(N) {
                let point = |i: usize| Point {
                    time: start
                        + if CURVED {
                            pen.times[i] + pen.delays[i][lane]
                        } else {
                            pen.times[i]
                        },
                    value: pen.values[i][lane],
                };
                if self.detail == Detail::Bends {
                    points.extend((0..steps).map(point));
                } else {
                    let up = masks[0][lane] >> (STEPS - steps);
                    let down = if JUMPS || CURVED {
                        masks[1][lane] >> (STEPS - steps)
                    } else {
                        !up
                    };
                    for i in turns(up, down, steps, &mut rising[lane]) {
                        points.push(point(i));
                    }
                }
            }
        }
        // A curve can also turn between the last event and the window's end.
        let (cubics, left) = (Cubics([a, b, c, d]), self.events.span - now);
        let turning = CURVED.then(|| {
            cubics
                .level_points(left)
                .map(|delay| (delay.0, cubics.at(delay).0))
        });
        for (lane, (points, value)) in points.iter_mut().zip(a.0).enumerate() {
            if !events.is_empty() || CURVED {
                points.push(Point {
                    time: start + now,
                    value,
                });
            }
            for (delay, value) in turning.iter().flatten() {
                if 0.0 < delay[lane] && delay[lane] < left {
                    points.push(Point {
                        time: start + now + delay[lane],
                        value: value[lane],
                    });
                }
            }
        }
    }
}
