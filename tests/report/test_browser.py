"""Every kind of report, as Chromium shows it."""

import os
import shutil

import pytest

import pywb

PHONE = {"width": 360, "height": 740}
# The labels of each picture that leave it, or lie on one another.
COLLISIONS = """() => [...document.querySelectorAll("svg")].flatMap(svg => {
    const all = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map(text => [text.textContent,
    text.getBoundingClientRect()]); const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left,
    b.left) > 1 &&
        Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.35 * Math.min(a.height, b.height);
    return texts.filter(([, a], i) => a.left < all.left - 2 || a.right > all.right + 2 || a.bottom >
    all.bottom + 2 ||
        texts.slice(0, i).some(([, b]) => meet(a, b))).map(([words]) => words);
})"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium")
    if not (program or os.environ.get("PYWB_NEEDS_BROWSER")):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program or "chromium")


def test_a_report_is_quiet_and_fits_a_phone(any_result, browser, hostile, tmp_path):
    path = tmp_path / "report.html"
    pywb.report(any_result, path, title=hostile[1], b_life=[1, 10], age=50)
    # Without its own policy, the page must still run nothing and ask for nothing.
    with browser.new_context(viewport=PHONE, bypass_csp=True, offline=True) as context:
        page, events = context.new_page(), []
        for kind in ("console", "pageerror", "dialog", "request"):
            page.on(kind, lambda event: events.append(getattr(event, "url", event)))
        page.goto(path.as_uri())
        assert events == [path.as_uri()]
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        assert page.locator("script, img, iframe, a").count() == 0
        assert page.title() == page.locator("h1").inner_text() == hostile[1]
        assert page.locator("h2").first.inner_text() == "Conclusion"
        assert "\x1b" not in page.content()
        page.set_viewport_size({"width": 900, "height": 700})
        assert page.evaluate(COLLISIONS) == []


def test_labels_are_shown_as_they_were_written(browser, hostile, tmp_path):
    fits = pywb.fit_groups(pywb.Weibull(2, 9).rvs(30, rng=1), hostile * 10, "weibull")
    pywb.report(fits, tmp_path / "report.html")
    with browser.new_context(offline=True) as context:
        page, complaints = context.new_page(), []
        page.on("console", lambda message: complaints.append(message.text))
        page.goto((tmp_path / "report.html").as_uri())
        cells, legend = page.locator("td").all_inner_texts(), page.locator("svg text").all_text_contents()
        for label in hostile:
            assert label.replace("\x1b", "\\x1b") in set(cells) & set(legend)
        assert complaints == []
        assert page.pdf().startswith(b"%PDF")
