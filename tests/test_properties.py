import pytest

from helpers import command
from spanlife import _core
from spanlife.verify import _suite
from spanlife.verify._suite import CHECKS


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.name)
def test_check(check):
    check.run(seed=0, effort=2)


def test_verify_shows_the_smallest_failing_case_and_exits_non_zero(monkeypatch):
    count = _core.count

    def faulty(*arguments, **options):
        ranges, *rest = count(*arguments, **options)
        return (ranges.clip(max=5), *rest)

    monkeypatch.setattr(_suite, "CHECKS", [check for check in CHECKS if check.name == "rainflow"])
    assert command("verify", "--seed", 3)[0] == 0
    monkeypatch.setattr(_core, "count", faulty)
    code, out, err = command("verify")
    assert code == 1
    assert "signal=[" in out
    assert "1 of 1 checks failed" in err
