from collections.abc import Mapping
from typing import Any

def stand_queues(
    queue: Mapping[str, object], seed: int, first: int, count: int
) -> dict[str, Any]: ...
