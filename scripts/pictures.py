"""Draws the pictures of the README and the docs again, from real reports. Needs Chromium.

Names on the command line limit it to those pads.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"
RING = 'pad={shape="annulus", diameter="60 mm", inner_diameter="20 mm"}'
PADS = {
    "rectangle": ["rectangle"],
    "circle": ["circle"],
    "grooved": ["grooved"],
    "porous": ["porous"],
    "ring": ["circle", "--set", RING, "--set", "sweep.hole_diameter=0.2 mm"],
    "tilted": ["porous", "--set", "form.tilt_y=200 urad", "--set", "sweep.gap.from=5 um"],
    "vacuum": ["vacuum"],
    "drawn": ["drawn"],
}
# The README's picture keeps the verdict, the pad and the first two curves.
EXCERPT = """
section:nth-of-type(n + 3), section > p,
section:nth-of-type(2) figure:nth-of-type(n + 3) { display: none }
main { padding-bottom: 12px }
"""


def open_report(page: Page, arguments: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [sys.executable, "-m", "aeropad", "run", *arguments, "-o", folder], check=True
        )
        page.goto(Path(folder, "report.html").as_uri())
        page.wait_for_selector("body[data-state=ready]", timeout=180_000)
    page.add_style_tag(content="figure button { display: none } .selectors { position: static }")


def main() -> None:
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=flags)
        page = browser.new_page(viewport={"width": 1160, "height": 900})
        for name in sys.argv[1:] or PADS:
            open_report(page, PADS[name])
            page.locator("figure").nth(1).screenshot(path=PICTURES / f"{name}.png")
            if name == "rectangle":
                page.add_style_tag(content=EXCERPT)
                page.locator("main").screenshot(path=PICTURES / "report.png")


if __name__ == "__main__":
    main()
