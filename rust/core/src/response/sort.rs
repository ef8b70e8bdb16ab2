//! A stable sort for events that are spread over a known length of time.

use super::events::Event;

/// Buckets for each event; with several, few events share one.
const BUCKETS_PER_EVENT: usize = 3;

#[derive(Debug, Default)]
pub struct Sorter {
    sorted: Vec<Event>,
    buckets: Vec<u32>,
    places: Vec<u32>,
}

impl Sorter {
    pub fn sorted(&self) -> &[Event] {
        &self.sorted
    }

    /// Deals the events into equal buckets of time, then mends the order within each.
    pub fn sort(&mut self, events: &[Event], span: f64) {
        let count = BUCKETS_PER_EVENT * events.len();
        let scale = count as f64 / span;
        self.buckets.clear();
        let bucket = |event: &Event| ((event.time * scale) as u32).min(count as u32);
        self.buckets.extend(events.iter().map(bucket));
        self.places.clear();
        self.places.resize(count + 1, 0);
        for &bucket in &self.buckets {
            self.places[bucket as usize] += 1;
        }
        let mut total = 0;
        for place in &mut self.places {
            total += std::mem::replace(place, total);
        }
        self.sorted.resize(events.len(), Event::default());
        for (event, &bucket) in events.iter().zip(&self.buckets) {
            let place = &mut self.places[bucket as usize];
            self.sorted[*place as usize] = *event;
            *place += 1;
        }
        mend(&mut self.sorted);
    }
}

/// Insertion sort, which gives way to merge sort when the events turn out to be crowded.
fn mend(events: &mut [Event]) {
    let mut moves_left = 8 * events.len();
    for i in 1..events.len() {
        let event = events[i];
        if event.time < events[i - 1].time {
            let mut place = i;
            while place > 0 && event.time < events[place - 1].time {
                events[place] = events[place - 1];
                place -= 1;
            }
            events[place] = event;
            moves_left = moves_left.saturating_sub(i - place);
            if moves_left == 0 {
                return events.sort_by(|a, b| a.time.total_cmp(&b.time));
            }
        }
    }
}
