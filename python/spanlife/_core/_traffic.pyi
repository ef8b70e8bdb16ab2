from collections.abc import Mapping
from typing import Any

BLOCK: float

def generate(model: Mapping[str, object], first: int = 0) -> dict[str, Any]: ...
def traffic_draws(stream: Mapping[str, object], count: int) -> list[float]: ...
