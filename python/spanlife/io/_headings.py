"""What the name of a column says about it."""

import re

import numpy as np

from spanlife.io._table import Table
from spanlife.io._units import size, squash

_COUNTER = re.compile(
    r"(?:node|point|joint|step|row|record|sample|knoten)?(?:id|no|nr|number)?|i|n|index|idx|unnamed\d*"
)


def is_counter(table: Table, column: int) -> bool:
    """Whether a column only numbers the rows."""
    name = squash(table.names[column])
    if not _COUNTER.fullmatch(name) or not (name or (column == 0 and any(table.names))):
        return False
    if table.kind(column) != "number":
        return True
    values = table.numbers(column)
    return bool((values % 1 == 0).all() and np.unique(values).size == values.size)


def unit_in_name(table: Table, column: int, kinds: tuple[str, ...]) -> str:
    """The unit in brackets or in the row of units, or else as the name ends, like x_mm."""
    if stated := table.unit(column):
        return stated
    words = re.split(r"[\s_,]+", table.names[column][:200])
    if "strain" in kinds and size(" ".join(words), "strain") == 1e-6:
        return " ".join(words)
    per = next((i for i, word in enumerate(words) if word.lower() == "per"), len(words))
    for ending in (" ".join(words[first:]) for first in range(1, per)):
        top = re.split(r"/| per ", ending.lower())[0]
        # At the end of a name these are more often a quantity, or "inner", than a unit.
        if ending.lower() == "strain" or (ending.lower() == "in" and len(kinds) > 1):
            continue
        if any(size(ending, kind) or size(top, kind) for kind in kinds):
            return ending
    load = " ".join(words[per + 1 :])
    return f"1 per {load}" if "force" in kinds and size(load, "force") else ""
