//! A stable sort for events that are spread over a known length of time.

use super::events::Event;

/// Buckets for each event; with several, few events share one.
const BUCKETS_PER_EVENT: usize = 4;
/// More events than this go to merge sort. Indices are masked by it, which spares their checks.
const MOST: usize = 1 << 13;
const BUCKETS: usize = MOST * BUCKETS_PER_EVENT;

#[derive(Debug)]
pub struct Sorter {
    sorted: Vec<Event>,
    length: usize,
    /// For each bucket, a 16-bit count of its events and then the place of its next one.
    places: Box<[[u8; 2]; BUCKETS]>,
}

impl Default for Sorter {
    fn default() -> Self {
        Self {
            sorted: vec![Event::default(); MOST],
            length: 0,
            places: Box::new([[0; 2]; BUCKETS]),
        }
    }
}

#[inline(always)]
fn take_next(place: &mut [u8; 2]) -> usize {
    let value = u16::from_le_bytes(*place);
    *place = value.wrapping_add(1).to_le_bytes();
    value.into()
}

impl Sorter {
    pub fn sorted(&self) -> &[Event] {
        &self.sorted[..self.length]
    }

    /// Deals the events into equal buckets of time, then mends the order within each.
    pub fn sort(&mut self, events: &[Event], span: f64) {
        self.length = events.len();
        // In a very short window, an event just before the start would fall outside the buckets.
        if !(2..MOST).contains(&events.len()) || span < 1e-3 {
            self.sorted
                .resize(self.sorted.len().max(events.len()), Event::default());
            self.sorted[..events.len()].copy_from_slice(events);
            return self.sorted[..events.len()].sort_by(|a, b| a.time.total_cmp(&b.time));
        }
        let count = BUCKETS_PER_EVENT * events.len();
        let scale = (count - 1) as f64 / span;
        // Adding 2^52 leaves the nearest whole number in the low bits.
        let bucket =
            |event: &Event| (event.time * scale + (1u64 << 52) as f64).to_bits() as usize % BUCKETS;
        let places = &mut *self.places;
        places[..count].fill([0; 2]);
        for event in events {
            take_next(&mut places[bucket(event)]);
        }
        // One product gives the running totals of four counts.
        const EACH: u64 = 0x0001_0001_0001_0001;
        let mut total = 0;
        for four in places[..count].as_flattened_mut().as_chunks_mut().0 {
            let sums = u64::from_le_bytes(*four).wrapping_mul(EACH);
            *four = ((sums << 16) + total * EACH).to_le_bytes();
            total += sums >> 48;
        }
        let sorted = &mut self.sorted[..MOST];
        for event in events {
            sorted[take_next(&mut places[bucket(event)]) % MOST] = *event;
        }
        if !mend(&mut sorted[..events.len()], 8) {
            sorted[..events.len()].sort_by(|a, b| a.time.total_cmp(&b.time));
        }
    }
}

/// Insertion sort, which gives up, and says so, after `moves` moves for each event.
pub fn mend(events: &mut [Event], moves: usize) -> bool {
    let mut moves_left = moves * events.len();
    let mut next = 1;
    while let Some(ahead) = events[next - 1..]
        .windows(2)
        .position(|pair| pair[1].time < pair[0].time)
    {
        let (event, mut place) = (events[next + ahead], next + ahead);
        next = place + 1;
        while place > 0 && event.time < events[place - 1].time {
            events[place] = events[place - 1];
            place -= 1;
        }
        events[place] = event;
        moves_left = moves_left.saturating_sub(next - place);
        if moves_left == 0 {
            return false;
        }
    }
    true
}
