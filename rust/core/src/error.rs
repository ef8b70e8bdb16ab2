//! What a kernel can refuse.

/// Why a kernel gave no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    /// The input is wrong; the text names the value.
    #[error("{0}")]
    Input(String),
    /// The input is past a stated limit.
    #[error("{0}")]
    Limit(String),
    /// The caller asked the kernel to stop.
    #[error("stopped on request")]
    Stopped,
}

pub type Result<T> = std::result::Result<T, Error>;

/// Returns an [`Error::Input`] with the formatted text unless the condition holds.
#[macro_export]
macro_rules! require {
    ($condition:expr, $($text:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::Input(format!($($text)+)));
        }
    }};
}
