"""python -m benchmarks.viewer: how large a page of 100 frames of 10,000 particles is, and how soon
a browser shows it. It needs the extra `browser`, and a chromium on the PATH."""

import shutil
import tempfile
import time
import warnings
from pathlib import Path

import pyclathrin as pc

SYSTEMS = {"inclusion-vesicle": {"inclusions": 1500}, "vesicle": {}}
OPTIONS = ["--disable-background-networking", "--enable-unsafe-swiftshader"]


def seconds_to_open(file: Path) -> float:
    """Return the time until the last frame is on the screen."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=OPTIONS)
        page = browser.new_context(offline=True).new_page()
        start = time.perf_counter()
        page.goto(file.as_uri())
        page.get_by_text("Frame 99,").wait_for()
        page.evaluate("new Promise(requestAnimationFrame)")
        seconds = time.perf_counter() - start
        browser.close()
    return seconds


def main() -> None:
    warnings.simplefilter("ignore")
    for example, knobs in SYSTEMS.items():
        with tempfile.TemporaryDirectory() as scratch:
            folder = pc.new(example, Path(scratch, "run"), n=10_000, dump_every=40, **knobs)
            run, file = pc.simulate(folder, steps=99 * 40), Path(scratch, "view.html")
            start = time.perf_counter()
            (view := run.view()).save(file)
            print(
                f"{example}: {file.stat().st_size / 1e6:.1f} MB, written in "
                f"{time.perf_counter() - start:.0f} s, open in {seconds_to_open(file):.1f} s. "
                f"{view.note}"
            )


if __name__ == "__main__":
    main()
