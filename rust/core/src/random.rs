//! Keyed random streams.

use std::array::from_fn;

use multiversion::multiversion;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::law::elementary::{ln, sin_cos};

/// What a stream is for. Streams of different purposes never coincide.
#[derive(Debug, Clone, Copy)]
pub enum Purpose {
    Law = 1,
    Traffic = 2,
    Sampling = 3,
    Jam = 4,
}

/// A xoshiro256++ stream that is a pure function of its key.
#[derive(Debug, Clone)]
pub struct Stream(Xoshiro256PlusPlus);

/// The finaliser of SplitMix64, a bijection that spreads every bit.
fn mix(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

impl Stream {
    /// The stream for a key, such as (lane, block, attribute).
    ///
    /// The state is a bijection of the seed and the key, so two keys never share a state, however
    /// many blocks a run has.
    pub fn new(seed: u64, purpose: Purpose, key: [u64; 3]) -> Self {
        let mut state = [seed, key[0], key[1], key[2] ^ ((purpose as u64) << 56)];
        for step in 0..8 {
            state[(step + 1) % 4] = mix(state[(step + 1) % 4] ^ mix(state[step % 4]));
        }
        let mut bytes = [0; 32];
        for (chunk, word) in bytes.chunks_exact_mut(8).zip(state) {
            chunk.copy_from_slice(&word.to_le_bytes());
        }
        Self(Xoshiro256PlusPlus::from_seed(bytes))
    }

    /// Uniform on [0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    /// Standard normal.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    /// A draw from any `rand` distribution.
    #[inline]
    pub fn draw(&mut self, distribution: &impl rand_distr::Distribution<f64>) -> f64 {
        distribution.sample(&mut self.0)
    }
}

/// Eight xoshiro256++ generators side by side, which vector instructions step together.
#[derive(Debug, Clone)]
pub struct Wide([[u64; 8]; 4]);

impl Wide {
    pub fn new(stream: &mut Stream) -> Self {
        Self(from_fn(|_| from_fn(|_| stream.0.random())))
    }

    /// Multiplies each value by a number uniform on (0, 1).
    pub fn multiply(&mut self, rows: &mut [[f64; 8]]) {
        multiply(&mut self.0, rows);
    }

    /// The next `count` numbers, uniform on (0, 1).
    pub fn uniforms(&mut self, count: usize) -> Vec<f64> {
        let mut rows = vec![[1.0; 8]; count.div_ceil(8)];
        self.multiply(&mut rows);
        let mut values = rows.into_flattened();
        values.truncate(count);
        values
    }

    /// The next standard normal numbers, by the transform of Box and Muller.
    #[inline(always)]
    pub fn normal_batch(&mut self) -> [f64; 128] {
        let mut values = [1.0; 128];
        self.multiply(values.as_chunks_mut().0);
        let (first, second) = values.split_at_mut(64);
        for (u, v) in first.iter_mut().zip(second) {
            let (radius, (sin, cos)) = ((-2.0 * ln(*u)).sqrt(), sin_cos(*v - 0.5));
            (*u, *v) = (radius * sin, radius * cos);
        }
        values
    }

    /// The same numbers, one at a time and without end.
    pub fn normals(mut self) -> impl Iterator<Item = f64> {
        std::iter::repeat_with(move || self.normal_batch()).flatten()
    }
}

// A function of its own: once it is inlined, the compiler no longer vectorises it.
#[multiversion(targets("x86_64+avx2"))]
fn multiply(state: &mut [[u64; 8]; 4], rows: &mut [[f64; 8]]) {
    const ALMOST_ONE: f64 = 1.0 - f64::EPSILON / 2.0;
    let [a, b, c, d] = state;
    for row in rows {
        for i in 0..8 {
            let word = a[i].wrapping_add(d[i]).rotate_left(23).wrapping_add(a[i]);
            let shifted = b[i] << 17;
            c[i] ^= a[i];
            d[i] ^= b[i];
            b[i] ^= c[i];
            a[i] ^= d[i];
            c[i] ^= shifted;
            d[i] = d[i].rotate_left(45);
            row[i] *= f64::from_bits(1f64.to_bits() | (word >> 12)) - ALMOST_ONE;
        }
    }
}
