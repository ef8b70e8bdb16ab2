//! The exponential and the logarithm, with no branches, so that loops over them vectorise.
//!
//! They use only the four operations, which round alike on every processor. Each is within a few
//! units in the last place.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// ln 2 in two parts. The first has so few bits that its multiples are exact.
const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xf_ffff);
const LN_2_LOW: f64 = (LN_2 - LN_2_HIGH) + 2.319_046_813_846_299_6e-17;
/// Adding this rounds a small number to a whole one, which then lies in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The polynomial with these twelve coefficients, in an order that keeps the chains short.
#[inline(always)]
fn polynomial(c: &[f64; 12], x: f64) -> f64 {
    let square = x * x;
    let four = |i: usize| (c[i] + c[i + 1] * x) + (c[i + 2] + c[i + 3] * x) * square;
    let fourth = square * square;
    four(0) + (four(4) + four(8) * fourth) * fourth
}

/// e^x, as 2^k e^r with the Taylor series of e^r.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    const SERIES: [f64; 12] = {
        let (mut terms, mut n) = ([0.5; 12], 1);
        while n < 12 {
            terms[n] = terms[n - 1] / (n + 2) as f64;
            n += 1;
        }
        terms
    };
    let x = x.clamp(-746.0, 710.0);
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN_2_HIGH) - k * LN_2_LOW;
    // Two factors, so that results near the ends of the range overflow and underflow properly.
    let biased = rounded.to_bits().wrapping_sub(ROUNDER.to_bits() - 2046);
    let power = |exponent: u64| f64::from_bits(exponent << 52);
    (1.0 + (r + r * r * polynomial(&SERIES, r))) * power(biased / 2) * power(biased - biased / 2)
}

/// ln x for a positive normal number x = 2^k m, with ln m = 2 artanh((m - 1) / (m + 1)).
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    const SERIES: [f64; 12] = {
        let (mut terms, mut n) = ([0.0; 12], 0);
        while n < 12 {
            terms[n] = 2.0 / (2 * n + 1) as f64;
            n += 1;
        }
        terms
    };
    let least = FRAC_1_SQRT_2.to_bits();
    let bits = x.to_bits().wrapping_add(1f64.to_bits() - least);
    let k = f64::from_bits(ROUNDER.to_bits() + (bits >> 52)) - (ROUNDER + 1023.0);
    let m = f64::from_bits((bits & ((1 << 52) - 1)) + least);
    let s = (m - 1.0) / (m + 1.0);
    k * LN_2 + s * polynomial(&SERIES, s * s)
}
