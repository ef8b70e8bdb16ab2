//! The turning points on lines with no jumps, which is the commonest work.
//!
//! There the response can turn only where its slope changes sign. Every event writes down where
//! the response stands, and the next writes over that unless a sign has changed, so nothing
//! branches on what cannot be predicted.

use fearless_simd::{Level, dispatch};

use super::Point;
use super::event::{Event, Mover};
use super::events::Events;
use super::group::{Bundle, Group, WIDEST};
use super::lanes::Cubics;
use super::{single, wide};

/// Room for what one chunk of events writes down. A byte can index it without a check.
pub type Slots<T> = [T; 256];
const CHUNK: usize = u8::MAX as usize;

#[derive(Debug)]
pub struct Room {
    points: Box<Slots<Point>>,
    pieces: Box<Slots<single::Piece>>,
    turns: Box<Slots<wide::Turn>>,
}

impl Default for Room {
    fn default() -> Self {
        Self {
            points: Box::new([Default::default(); _]),
            pieces: Box::new([Default::default(); _]),
            turns: Box::new([Default::default(); _]),
        }
    }
}

/// The response of `N` effects just after an event, and the tables that take it further.
pub struct State<'a, const N: usize> {
    /// From the window's start.
    pub now: f64,
    pub aboard: i32,
    pub response: Cubics<N>,
    pub movers: &'a [Mover],
    /// As [`Group::boarding`].
    pub boarding: &'a [i32],
    pub bundle: &'a Bundle,
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub group: &'a Group,
    pub bundle: &'a Bundle,
    pub events: &'a Events,
    pub level: Level,
}

impl<'a> Task<'a> {
    /// Whether this way can do the work; [`super::integrate`] does the rest.
    pub fn applies(self) -> bool {
        !self.bundle.jumps && (self.bundle.width == 1 || !self.group.curved)
    }

    /// Fills `points`, one list for each of the bundle's effects.
    pub fn run(self, room: &mut Room, points: &mut [Vec<Point>]) {
        match self.bundle.width {
            1 if self.group.curved => self.curved(&mut room.pieces, points),
            1 => self.straight(&mut room.points, points),
            4 => self.wide::<4, 1>(&mut room.turns, points),
            8 => self.wide::<8, 2>(&mut room.turns, points),
            12 => self.wide::<12, 3>(&mut room.turns, points),
            16 => self.wide::<16, 4>(&mut room.turns, points),
            20 => self.wide::<20, 5>(&mut room.turns, points),
            _ => self.wide::<WIDEST, 6>(&mut room.turns, points),
        }
    }

    /// Lists the window's first points, and has `follow` go through each chunk of its events.
    fn chunks<const N: usize, const CURVED: bool>(
        self,
        points: &mut [Vec<Point>],
        mut follow: impl FnMut(&mut State<N>, &[Event], &mut [Vec<Point>]),
    ) -> State<'a, N> {
        let mut state = State {
            now: 0.0,
            aboard: self.events.aboard.len() as i32,
            response: self.events.anchor::<N, CURVED>(self.bundle),
            movers: &self.events.movers,
            boarding: &self.group.boarding,
            bundle: self.bundle,
        };
        let mark = |state: &State<N>, points: &mut [Vec<Point>]| {
            let time = self.events.start + state.now;
            for (points, value) in points.iter_mut().zip(state.response.0[0].0) {
                points.push(Point { time, value });
            }
        };
        points.iter_mut().for_each(Vec::clear);
        mark(&state, points);
        for chunk in self.events.sorted().chunks(CHUNK) {
            follow(&mut state, chunk, points);
            state.now = chunk[chunk.len() - 1].time();
        }
        // Coming to rest at zero may change no sign, and no later window may begin there.
        if state.aboard == 0 {
            mark(&state, points);
        }
        state
    }

    fn straight(self, room: &mut Slots<Point>, points: &mut [Vec<Point>]) {
        self.chunks::<1, false>(points, |state, chunk, points| {
            let count = dispatch!(self.level, _simd => single::straight(state, chunk, room));
            points[0].extend(room[..count].iter().map(|point| Point {
                time: self.events.start + point.time,
                ..*point
            }));
        });
    }

    fn curved(self, room: &mut Slots<single::Piece>, points: &mut [Vec<Point>]) {
        let start = self.events.start;
        let state = self.chunks::<1, true>(points, |state, chunk, points| {
            let count = dispatch!(self.level, _simd => single::curved(state, chunk, room));
            dispatch!(self.level, _simd => single::turns(&room[..count], start, &mut points[0]));
        });
        // A curve can also turn between the last event and the window's end.
        let last = single::Piece::new(state.now, self.events.span, state.response);
        points[0].extend(&last.points(start)[..2]);
    }

    /// For `N` effects in `V` vectors.
    fn wide<const N: usize, const V: usize>(
        self,
        room: &mut Slots<wide::Turn>,
        points: &mut [Vec<Point>],
    ) {
        self.chunks::<N, false>(points, |state, chunk, points| {
            let count = dispatch!(self.level, simd => wide::straight::<_, N, V>(simd, state, chunk, room));
            dispatch!(self.level, _simd => wide::hand_out(&room[..count], self.events.start, points));
        });
    }
}
