import io
import shutil

import numpy as np
import pytest
from PIL import Image
from support.command import output_of

import pyclathrin as pc
from pyclathrin.models import patchy

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@pytest.fixture(scope="module")
def pit(tmp_path_factory):
    """Its triangles flip, and its molecules come and go."""
    knobs = {"nodes": 300, "cap_size": 6, "height": 9, "reservoir": True, "sampling": "equilibrium"}
    folder = tmp_path_factory.mktemp("runs") / "a <" / "script><b> $pit"
    return pc.simulate(pc.new("coated-pit", folder, steps=200, dump_every=40, **knobs))


@pytest.fixture
def page():
    api = pytest.importorskip("playwright.sync_api", reason="needs pip install '.[browser]'")
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("there is no chromium on the PATH")
    with api.sync_playwright() as driver:
        options = [*QUIET, "--enable-unsafe-swiftshader"]
        browser = driver.chromium.launch(executable_path=chromium, args=options)
        yield browser.new_context(offline=True, viewport={"width": 500, "height": 400}).new_page()
        browser.close()


def test_a_long_run_is_thinned_and_says_so(pit):
    assert pit.view().note == ""
    with pytest.warns(UserWarning, match="Thinned to 3 of 6 frames"):
        view = pit.view(most_frames=4)
    assert '["Frame 1, step 40", "Frame 3, step 120", "Frame 5, step 200"]' in view.html
    with pytest.warns(UserWarning, match="Thinned"):
        assert len(pit.view(megabytes=1.5).html) < 1.5e6


def test_a_notebook_gets_the_page_in_a_frame():
    shown = patchy.monomer().view()._repr_html_()
    assert shown.startswith("<iframe")
    assert shown.count("<") == 2


def test_in_a_browser_it_draws_and_the_slider_changes_the_frame(pit, page, tmp_path):
    output_of("view", pit.path, "-o", file := tmp_path / "pit.html")
    faults, requests = [], []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(file.as_uri())

    def picture(label):
        page.get_by_text(label, exact=True).wait_for()
        page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done, 200)))")
        return np.asarray(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), dtype=int)[:340]

    last = picture("Frame 5, step 200")
    red, _, blue = last.transpose(2, 0, 1)
    assert (blue > red + 20).mean() > 0.05  # the membrane
    assert (red > blue + 30).sum() > 100  # the coat
    page.locator("#frame").press("Home")
    assert (abs(picture("Frame 0, step 0") - last).max(axis=2) > 30).mean() > 0.01
    page.locator("#frame").press("End")
    assert (abs(picture("Frame 5, step 200") - last).max(axis=2) > 30).mean() < 0.001
    assert len({len(frame) for frame in pit.frames}) > 1
    assert page.title() == str(pit.path)
    assert not faults
    assert [url for url in requests if not url.startswith(("file:", "blob:", "data:"))] == []
