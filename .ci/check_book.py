"""Opens each route book in headless Chromium: prints it, and steps through it as on a phone.

usage: check_book.py FOLDER
"""

import re
import shutil
import sys
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

PHONE_WIDTH = 380


def check_printing(page: Page) -> None:
    """Checks that each page fits one sheet, since an overflow would part a map from its steps."""
    pages = page.locator(".page").count()
    for paper in ("A4", "Letter"):
        sheets = len(re.findall(rb"/Type /Page\b", page.pdf(format=paper)))
        assert sheets == pages, f"{pages} pages take {sheets} sheets of {paper}"


def check_stepping(page: Page) -> None:
    page.set_viewport_size({"width": PHONE_WIDTH, "height": 700})
    page.reload()
    assert page.locator("tbody:visible").count() == 0, "a phone does not start at the first page"
    for button, step in ("next", 1), ("next", 2), ("previous", 1):
        page.click(f"#{button}")
        page.wait_for_selector(f"#step-{step}")
        assert page.locator("tbody:visible").count() == page.locator("svg:visible").count() == 1
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE_WIDTH


def main(folder: Path) -> None:
    books, faults = sorted(folder.glob("vehicle-*.html")), list[str]()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for book in books:
            page = browser.new_page()
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.goto(book.resolve().as_uri())
            check_printing(page)
            check_stepping(page)
    assert books and not faults, faults
    print(f"{len(books)} route books print and work on a phone")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
