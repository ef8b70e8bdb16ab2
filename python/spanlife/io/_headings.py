"""What the name of a column says about it."""

import re

from spanlife.io._table import Table
from spanlife.io._units import size, split_unit, squash

_COUNTER = re.compile(
    r"(?:node|point|joint|step|row|record|sample|knoten)?(?:id|no|nr|number)?|i|n|index|idx|unnamed\d*"
)


def is_counter(table: Table, column: int) -> bool:
    """Whether a column only numbers the rows."""
    name = squash(table.names[column])
    return bool(_COUNTER.fullmatch(name)) and bool(name or (column == 0 and any(table.names)))


def unit_in_name(table: Table, column: int, kinds: tuple[str, ...]) -> str:
    """The unit in brackets or in the row of units, or else as the name ends, like x_mm."""
    words = re.split(r"[\s_,]+", split_unit(table.names[column])[0])
    per = next((i for i, word in enumerate(words) if word.lower() == "per"), len(words))
    endings = (" ".join(words[first:]) for first in range(1, per))
    tops = ((ending, re.split(r"/| per ", ending.lower())[0]) for ending in endings)
    known = (e for e, top in tops if any(size(e, kind) or size(top, kind) for kind in kinds))
    whole = " ".join(words)
    named = whole if "strain" in kinds and size(whole, "strain") == 1e-6 else ""
    # As a name, "strain" tells the quantity and not the unit.
    return table.unit(column) or next((e for e in known if squash(e) != "strain"), named)
