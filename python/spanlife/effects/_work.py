"""A run as plain data, which can be hashed and can travel to another process."""

import hashlib
import json
import pickle
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from spanlife import _core
from spanlife.errors import InputError

_PER_AXLE = ("loads", "spacings")


class Work(NamedTuple):
    traffic: Mapping[str, Any]
    slots: int | None
    """The number of lanes if `traffic` holds a record's columns; None if it is a model."""
    effects: Sequence[object]
    options: Mapping[str, Any]

    def job(self) -> _core.Job:
        if self.slots is None:
            return _core.Job.of_model(self.traffic, self.effects, self.options)
        return _core.Job.of_record(self.traffic, self.slots, self.effects, self.options)

    def fingerprint(self) -> str:
        """A hash of everything that the result depends on."""
        text = json.dumps(self, default=lambda array: hashlib.sha256(array).hexdigest())
        return hashlib.sha256(text.encode()).hexdigest()

    def packed(self, start: float, end: float) -> bytes:
        """What a worker needs. Of a record, that is only the vehicles from `start` to `end`."""
        traffic = self.traffic
        if self.slots is not None:
            first, last = np.searchsorted(traffic["time"], [start, end])
            ahead = int(traffic["axle_count"][:first].sum())
            axles = slice(ahead, ahead + int(traffic["axle_count"][first:last].sum()))
            traffic = {
                k: v[axles if k in _PER_AXLE else slice(first, last)] for k, v in traffic.items()
            }
        return pickle.dumps((_core.__version__, (traffic, self.slots, self.effects, self.options)))


def run_share(packed: bytes, first: int, end: int, threads: int) -> bytes:
    """On a worker: the partial result of these blocks."""
    version, fields = pickle.loads(packed)
    if version != _core.__version__:
        raise InputError(f"a worker has spanlife {_core.__version__}, but the run uses {version}")
    return Work(*fields).job().run(first, end, threads, bool).to_bytes()
