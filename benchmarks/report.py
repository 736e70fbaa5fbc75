"""How long a result's report takes to write and to draw, and how large it is. Run nothing beside it.

python -m benchmarks.report RESULT.nc
"""

from __future__ import annotations

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

MOST_WRITE_SECONDS, MOST_MEGABYTES, MOST_DRAW_SECONDS = 15, 15, 3
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
# The page's own clock starts with the navigation. The next frame's end is when the last figure is on the screen.
AWAIT_DRAWN = """window.drawnAt = new Promise((resolve) => new MutationObserver(() => {
  if ("drawn" in document.body.dataset) requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
}).observe(document, {subtree: true, attributeFilter: ["data-drawn"]}));"""


def write(result: Path, report: Path) -> float:
    """The seconds of the whole command, with its imports."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "gridbio", "report", str(result), "-o", str(report)]
    if status := subprocess.run(command, stdout=subprocess.DEVNULL).returncode:
        sys.exit(status)
    return time.perf_counter() - began


def draw(browser: Browser, report: Path) -> tuple[float, float, int]:
    """With no cache: the seconds until every figure is drawn, the processor's seconds in the page, and the figures."""
    with browser.new_context(viewport={"width": 1300, "height": 900}, offline=True) as context:
        page = context.new_page()
        tools = context.new_cdp_session(page)
        tools.send("Performance.enable", {"timeDomain": "threadTicks"})
        page.add_init_script(AWAIT_DRAWN)
        page.goto(report.as_uri(), timeout=0)
        seconds = page.evaluate("drawnAt") / 1000
        metrics = {each["name"]: each["value"] for each in tools.send("Performance.getMetrics")["metrics"]}
        return seconds, metrics["ThreadTime"], page.locator(".plot:has(svg)").count()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("result", type=Path)
    parser.add_argument("--repeats", type=int, default=5, help="how often to draw; the median counts")
    given = parser.parse_args()
    if (path := next(filter(None, map(shutil.which, BROWSERS)), None)) is None:
        parser.error(f"none of {', '.join(BROWSERS)} is on PATH")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        report = Path(folder, "report.html")
        written, megabytes = write(given.result, report), report.stat().st_size / 1e6
        browser = driver.chromium.launch(executable_path=path)
        draws = [draw(browser, report) for _ in range(given.repeats)]
    drawn, busy, figures = map(statistics.median, zip(*draws, strict=True))
    print(f"write  {written:5.1f} s   (at most {MOST_WRITE_SECONDS})")
    print(f"size   {megabytes:5.1f} MB  (at most {MOST_MEGABYTES})")
    print(f"draw   {drawn:5.1f} s   (at most {MOST_DRAW_SECONDS}): all {figures:.0f} figures, {busy:.1f} s of CPU")
    return int(written > MOST_WRITE_SECONDS or megabytes > MOST_MEGABYTES or drawn > MOST_DRAW_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
