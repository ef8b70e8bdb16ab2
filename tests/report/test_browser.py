"""The report as a browser sees it."""

import pytest

A4_TEXT_WIDTH = 680


def test_the_browser_notices_errors_and_requests(browser, tmp_path):
    page = tmp_path / "bad.html"
    page.write_text('<img src="missing.png"><script>nothing()</script>')
    browser.open(page)
    assert browser.requests == [page.as_uri(), (tmp_path / "missing.png").as_uri()]
    assert "nothing is not defined" in str(browser.console)


@pytest.mark.parametrize("policy", [True, False], ids=["as written", "by escaping alone"])
def test_the_page_is_quiet_and_names_are_inert(browser, report, names, policy):
    browser.open(report, policy=policy)
    assert browser.value("document.title") == names.title
    assert browser.value("document.querySelectorAll('script,img,r,[onload],[onerror]').length") == 0
    text = browser.value("document.body.innerText")
    assert [name for name in vars(names).values() if name not in text] == []
    drawn = browser.value("[...document.querySelectorAll('svg text')].map(t => t.textContent)")
    assert {names.car, names.van} <= set(drawn)
    assert any(label.startswith("<img src=x") for label in drawn)
    assert browser.console == []
    assert browser.requests == [report.as_uri()]


def test_each_chart_finds_its_own_parts(browser, report):
    browser.open(report)
    ids = browser.value("[...document.querySelectorAll('[id]')].map(e => e.id)")
    assert len(ids) == len(set(ids))
    widths = browser.value(
        "[...document.querySelectorAll('use')].map(e => e.getBBox().width + e.getBBox().height)"
    )
    assert min(widths) > 0


def test_nothing_runs_off_a_printed_page(browser, report):
    browser.open(report)
    size = {"width": A4_TEXT_WIDTH, "height": 1000, "deviceScaleFactor": 1, "mobile": False}
    browser.call("Emulation.setDeviceMetricsOverride", **size)
    browser.call("Emulation.setEmulatedMedia", media="print")
    assert browser.value("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH
