//! Sampling of random vectors, and importance weights.
//!
//! A set of points is one row per variable, the rows end to end. Work is split into blocks of
//! points that do not depend on each other, so the thread count changes no bit.

mod blocks;
mod mixture;
mod nataf;
mod normals;

pub use mixture::{Gaussian, GaussianMixture};
pub use nataf::Nataf;
pub use normals::{Source, normals};
