"""One module per paper, each with `run(seed) -> Reproduction`."""
