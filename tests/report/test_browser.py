from contextlib import contextmanager

import pytest

from gridbio.report import write_report
from tests.browser import chromium, offline_page
from tests.report.pages import END, TAG

PATIENCE = 120_000
AS_PRINTED = """() => {
  dispatchEvent(new Event("beforeprint"))
  const distinct = (selector, read) => [...new Set([...document.querySelectorAll(selector)].map(read))]
  return {
    widths: distinct(".plot", (plot) => plot.querySelector(".main-svg")?.getAttribute("width")),
    linkOpacities: distinct(".sankey-link", (link) => getComputedStyle(link).opacity),
  }
}"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@contextmanager
def opened(browser, results, folder, width=1200):
    write_report(results, folder / "report.html")
    with offline_page(browser, viewport={"width": width, "height": 900}) as page:
        page.set_default_timeout(PATIENCE)
        page.goto((folder / "report.html").as_uri())
        page.wait_for_selector("body[data-drawn]")
        yield page


def test_the_slider_the_menus_and_the_tables_work_on_a_phone(browser, plan, tmp_path):
    with opened(browser, plan, tmp_path, width=380) as page:
        assert page.locator(".plot:not(:has(svg))").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
        assert "wood 160" in page.text_content("#sankey .plot")

        page.press("#decade", "ArrowLeft")
        page.wait_for_selector('body[data-drawn="2030"]')
        assert "wood 80" in page.text_content("#sankey .plot")
        assert page.text_content("#map_land h3") == "Land 2030"
        assert "wood: 2 ha" in page.eval_on_selector("#map_land .plot", "plot => JSON.stringify(plot.data)")

        page.select_option("#map_prices select", "heat")
        page.wait_for_selector("#map_prices .key button:has-text('EUR/MWh')")

        bars = page.locator("#feedstock_mix .bars")
        for shown in 2, 3:
            page.locator("#feedstock_mix").get_by_role("button", name="wood").click()
            assert bars.count() == shown
        with page.expect_download() as saved:
            page.click("#map_land .save")
        assert saved.value.path().read_bytes().startswith(b"\x89PNG")

        costs = page.locator("details", has_text="Costs, discounted")
        costs.locator("summary").click()
        for first in "crops", "sequestration":
            costs.get_by_role("button", name="2031").click()
            assert costs.locator("td").first.text_content() == first

        # A browser prints as soon as the event's handlers return, so nothing may be left for later.
        assert page.evaluate(AS_PRINTED) == {"widths": ["680"], "linkOpacities": ["1"]}


def test_markup_in_labels_shows_as_text(browser, hostile, tmp_path):
    with opened(browser, hostile, tmp_path) as page:
        assert page.title() == page.text_content("h1") == END + TAG
        shown = {"map_land": "wood", "sankey": "boilers", "demand_met": "south", "timeline": "boiler", "storage": "a"}
        for key, name in shown.items():
            assert f"{TAG}{name}{END}" in page.text_content(f"#{key} .plot")
        assert "<b>EUR" in page.text_content("#costs .plot")
        # The map's first shape is the circle of its key, and its second that of the farm.
        marks = {"land_use": ".bars .point", "sankey": ".sankey-link", "map_land": ".scatterlayer .js-fill >> nth=1"}
        for key, mark in marks.items():
            page.locator(f"#{key} {mark}").first.evaluate("mark => mark.scrollIntoView({block: 'center'})")
            page.locator(f"#{key} {mark}").first.hover(force=True)
            tooltip = page.wait_for_selector(f"#{key} .hovertext", state="attached").text_content()
            assert TAG in tooltip and END in tooltip
        assert page.locator("img").count() == 0
