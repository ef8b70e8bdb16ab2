//! A list that grows by a slice at a time, without clearing the room first.

use std::ops::Deref;

#[derive(Debug, Default)]
pub struct Pile<T> {
    room: Vec<T>,
    length: usize,
}

impl<T: Clone + Default> Pile<T> {
    pub fn clear(&mut self) {
        self.length = 0;
    }

    /// Appends `count` items of any value, for the caller to write.
    #[inline(always)]
    pub fn grow(&mut self, count: usize) -> &mut [T] {
        let first = self.length;
        self.length += count;
        if self.length > self.room.len() {
            self.room.resize(self.length, T::default());
        }
        &mut self.room[first..][..count]
    }
}

impl<T> Deref for Pile<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.room[..self.length]
    }
}
