//! Keyed random streams.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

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
