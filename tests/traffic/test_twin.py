"""The generator against its twin, beyond the properties that `spanlife verify` checks."""

import spanlife as sl
from spanlife.units import HOUR
from spanlife.verify._suite.generator import assert_same


def test_a_mix_of_many_classes():
    classes = [sl.VehicleClass(str(n), sl.Lognormal(mean=n, std=1), [1], []) for n in range(1, 41)]
    assert_same(sl.Traffic(sl.Lane(dict.fromkeys(classes, 1 / 40), 300, 20))._spec(HOUR, 1))
