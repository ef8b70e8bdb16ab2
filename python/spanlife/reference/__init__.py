"""Short, slow, obvious twins of the Rust kernels, to check them. Never a run-time fallback."""
