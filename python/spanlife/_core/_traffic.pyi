from collections.abc import Mapping
from typing import Any

BLOCK: float

def generate(model: Mapping[str, object]) -> dict[str, Any]: ...
def traffic_draws(
    model: Mapping[str, object], slot: int, block: int, count: int
) -> dict[str, list[float]]: ...
