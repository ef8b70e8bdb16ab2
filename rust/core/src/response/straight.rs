//! The turning points on straight lines with no jumps, which is the commonest work.
//!
//! There the response can turn only at an event that changes the sign of its slope. Every event
//! writes its point, and the next writes over it unless a sign has changed, so nothing branches on
//! what cannot be predicted.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};

use super::Point;
use super::events::{Event, Events, Mover};
use super::group::{Bundle, WIDEST};
use super::signs::{LANE_OF, bit_of, signs};

/// Events between one handing out of points and the next.
const CHUNK: usize = 256;

/// An event at which some effects turn.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(32))]
struct Turn {
    values: [f64; WIDEST],
    time: f64,
    /// The [`signs`] that change.
    flips: u32,
}

/// Room for the turns of one chunk, of several effects or of one.
#[derive(Debug)]
pub struct Turns {
    wide: Box<[Turn; CHUNK]>,
    single: Box<[Point; CHUNK]>,
}

impl Default for Turns {
    fn default() -> Self {
        Self {
            wide: Box::new([Turn::default(); _]),
            single: Box::new([Point::default(); _]),
        }
    }
}

/// The response of `N` effects just after an event.
struct State<'a, const N: usize> {
    now: f64,
    aboard: i32,
    values: [f64; N],
    slopes: [f64; N],
    movers: &'a [Mover],
    /// Per row, as [`super::Group::boarding`], and the change of each line's slope.
    boarding: &'a [i32],
    bundle: &'a Bundle,
}

#[derive(Clone, Copy)]
pub struct Straight<'a> {
    pub bundle: &'a Bundle,
    pub boarding: &'a [i32],
    pub events: &'a Events,
    pub level: Level,
}

impl Straight<'_> {
    /// Fills `points`, one list for each of the bundle's effects.
    pub fn run(self, room: &mut Turns, points: &mut [Vec<Point>]) {
        match self.bundle.width {
            1 => self.single(&mut room.single, points),
            4 => self.wide::<4, 1>(&mut room.wide, points),
            8 => self.wide::<8, 2>(&mut room.wide, points),
            12 => self.wide::<12, 3>(&mut room.wide, points),
            16 => self.wide::<16, 4>(&mut room.wide, points),
            20 => self.wide::<20, 5>(&mut room.wide, points),
            _ => self.wide::<WIDEST, 6>(&mut room.wide, points),
        }
    }

    /// Lists the first and last points, and between them has `follow` go through each chunk.
    fn chunks<const N: usize>(
        self,
        points: &mut [Vec<Point>],
        mut follow: impl FnMut(&mut State<N>, &[Event], &mut [Vec<Point>]),
    ) {
        let [values, slopes, ..] = self.events.anchor::<N, false>(self.bundle).0;
        let mut state = State {
            now: 0.0,
            aboard: self.events.aboard.len() as i32,
            values: values.0,
            slopes: slopes.0,
            movers: &self.events.movers,
            boarding: self.boarding,
            bundle: self.bundle,
        };
        let mark = |state: &State<N>, points: &mut [Vec<Point>]| {
            let time = self.events.start + state.now;
            for (points, value) in points.iter_mut().zip(state.values) {
                points.push(Point { time, value });
            }
        };
        points.iter_mut().for_each(Vec::clear);
        mark(&state, points);
        for chunk in self.events.sorted().chunks(CHUNK - 1) {
            follow(&mut state, chunk, points);
            state.now = chunk[chunk.len() - 1].time();
        }
        // Rising to zero changes no sign, and there may be no later window to begin there.
        if state.aboard == 0 {
            mark(&state, points);
        }
    }

    fn single(self, room: &mut [Point; CHUNK], points: &mut [Vec<Point>]) {
        self.chunks::<1>(points, |state, chunk, points| {
            let count = dispatch!(self.level, _simd => state.follow_one(chunk, room));
            points[0].extend(room[..count].iter().map(|point| Point {
                time: self.events.start + point.time,
                ..*point
            }));
        });
    }

    /// For `N` effects in `V` vectors.
    fn wide<const N: usize, const V: usize>(self, room: &mut [Turn; CHUNK], points: &mut [Vec<Point>]) {
        // A vector lane past the last effect holds a zero, whose sign means nothing.
        let members = (0..points.len()).fold(0, |bits, lane| bits | (1 << bit_of(lane)));
        self.chunks::<N>(points, |state, chunk, points| {
            let count = dispatch!(self.level, simd => state.follow::<_, V>(simd, chunk, room));
            dispatch!(self.level, _simd => hand_out(&room[..count], members, self.events.start, points));
        });
    }
}

/// Gives each effect its own points.
#[inline(always)]
fn hand_out(turns: &[Turn], members: u32, start: f64, points: &mut [Vec<Point>]) {
    let count = points.len().min(WIDEST);
    let points = &mut points[..count];
    for turn in turns {
        let (time, mut flips) = (start + turn.time, turn.flips & members);
        while flips != 0 {
            let lane = usize::from(LANE_OF[flips.trailing_zeros() as usize]);
            points[lane].push(Point { time, value: turn.values[lane] });
            flips &= flips - 1;
        }
    }
}

impl State<'_, 1> {
    /// Goes through the events, and counts the turns that it leaves in `room`.
    #[inline(always)]
    fn follow_one(&mut self, events: &[Event], room: &mut [Point; CHUNK]) -> usize {
        static KEPT: [f64; 2] = [0.0, 1.0];
        let (movers, boarding, bends) = (self.movers, self.boarding, &self.bundle.change[1][..self.boarding.len()]);
        let ([mut value], [mut slope]) = (self.values, self.slopes);
        let (mut now, mut aboard, mut count) = (self.now, self.aboard, 0);
        let kept = std::hint::black_box(&KEPT);
        for event in events {
            let (time, before) = (event.time(), slope.to_bits());
            aboard += boarding[event.row()];
            // An empty bridge has no response, whatever round-off has left. One lane of traffic
            // empties it too often for a branch.
            let kept = kept[usize::from(aboard != 0)];
            value = (value + slope * (time - now)) * kept;
            slope = (slope + bends[event.row()] * movers[event.mover()].thrust) * kept;
            now = time;
            room[count % CHUNK] = Point { time, value };
            count += ((before ^ slope.to_bits()) >> 63) as usize;
        }
        (self.aboard, self.values, self.slopes) = (aboard, [value], [slope]);
        count
    }
}

impl<const N: usize> State<'_, N> {
    /// Goes through the events, and counts the turns that it leaves in `room`.
    #[inline(always)]
    fn follow<S: Simd, const V: usize>(&mut self, simd: S, events: &[Event], room: &mut [Turn; CHUNK]) -> usize {
        let (movers, boarding, bends) = (self.movers, self.boarding, &self.bundle.bends[..self.boarding.len()]);
        let (mut values, mut slopes) = (load::<S, V>(simd, &self.values), load::<S, V>(simd, &self.slopes));
        let (mut now, mut aboard) = (self.now, self.aboard);
        let (mut before, mut count) = (signs(simd, &slopes), 0u8);
        for event in events {
            let span = f64x4::splat(simd, event.time() - now);
            let thrust = f64x4::splat(simd, movers[event.mover()].thrust);
            let bend = load::<S, V>(simd, &bends[event.row()].0);
            for v in 0..V {
                values[v] += slopes[v] * span;
                slopes[v] += bend[v] * thrust;
            }
            aboard += boarding[event.row()];
            if aboard == 0 {
                // Without the hint this becomes a blend of every vector at every event.
                let zero = f64x4::splat(simd, std::hint::black_box(0.0));
                (values, slopes) = ([zero; V], [zero; V]);
            }
            let (turn, after) = (&mut room[usize::from(count)], signs(simd, &slopes));
            store(&values, &mut turn.values);
            (turn.time, turn.flips) = (event.time(), before ^ after);
            count = count.wrapping_add(u8::from(before != after));
            (now, before) = (event.time(), after);
        }
        store(&values, &mut self.values);
        store(&slopes, &mut self.slopes);
        self.aboard = aboard;
        count.into()
    }
}

#[inline(always)]
fn load<S: Simd, const V: usize>(simd: S, from: &[f64]) -> [f64x4<S>; V] {
    let mut vectors = [f64x4::splat(simd, 0.0); V];
    for (vector, four) in vectors.iter_mut().zip(from.as_chunks().0) {
        *vector = f64x4::load_array_ref(simd, four);
    }
    vectors
}

#[inline(always)]
fn store<S: Simd>(vectors: &[f64x4<S>], to: &mut [f64]) {
    for (vector, four) in vectors.iter().zip(to.as_chunks_mut().0) {
        vector.store_array(four);
    }
}
