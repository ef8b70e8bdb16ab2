import pytest

from spanlife.verify._suite import CHECKS


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.name)
def test_check(check):
    check.run(seed=0, effort=2)
