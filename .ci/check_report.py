"""Opens a report in headless Chromium, and works its controls.

usage: check_report.py FOLDER
"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

PHONE_WIDTH = 380


def picture(page: Page) -> str:
    """Returns the map's image, once any pan or zoom has been drawn."""
    page.wait_for_function("map.style.transform === ''")
    return str(page.evaluate("map.toDataURL()"))


def check_controls(page: Page) -> None:
    at_first = picture(page)
    page.locator("input.vehicle").first.uncheck()
    assert picture(page) != at_first, "a vehicle's switch does nothing"
    page.locator("input.vehicle").first.check()
    assert picture(page) == at_first, "a vehicle's switch does not bring it back"

    page.click("#zoom-in")
    zoomed = picture(page)
    assert zoomed != at_first, "zooming does nothing"
    page.locator("#map").hover()
    page.mouse.down()
    page.mouse.move(300, 300)
    page.mouse.up()
    assert picture(page) != zoomed, "panning does nothing"

    moments = set()
    for position in ("300", "1500", "2000"):
        page.fill("#slider", position)
        moments.add(page.inner_text("#moment"))
    assert len(moments) == 3, "the slider does nothing"
    page.click("#play")
    page.wait_for_function("slider.valueAsNumber > 0 && slider.valueAsNumber < 2000")


def main(folder: Path) -> None:
    faults: list[str] = []
    requests: list[str] = []
    report = (folder / "report.html").resolve().as_uri()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(report)
        check_controls(page)
        page.set_viewport_size({"width": PHONE_WIDTH, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE_WIDTH
    assert not faults and requests == [report], (faults, requests)
    print("report.html works offline")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
