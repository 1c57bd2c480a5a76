"""A slider, a player and a click on a picture in Notebook 7, in Voilà and in Firefox."""

import os
import re
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import pytest

from firefox import find_firefox, firefox
from lab import LAPTOP, PATIENCE, SPOT, jupyterlab, write_notebook

CELLS = [
    """from pathbook import examples
from pathbook.views import hassin, sung_sohn_lee
delivery = examples.network("hassin-delivery")
hassin.trade_off(delivery, 1, 6, max_time=11)""",
    "hassin.tables(delivery, 1, 6, max_time=11)",
    "from pathbook.examples.design import towns\nsung_sohn_lee.by_hand(*towns())",
]
SLIDER, PLAYER, LINKS = (f"document.querySelectorAll('.pb-panel')[{i}]" for i in range(3))
MIDDLE = """async part => {
    part?.scrollIntoView({block: 'nearest'});
    await new Promise(requestAnimationFrame);
    const box = part?.getBoundingClientRect();
    const at = box && [box.x + box.width / 2, box.y + box.height / 2];
    return at && part.contains(document.elementFromPoint(...at)) && at;
}"""

CONNECTED = """async () => (await (await fetch('/api/sessions')).json()).some(
    ({path, kernel}) => location.pathname.endsWith(path) && kernel?.connections)"""


def needs(found, advice):
    return pytest.mark.skipif(
        not found and not os.environ.get("PATHBOOK_REQUIRE_FRONT_ENDS"), reason=advice
    )


def needs_extra(package):
    advice = f'{package} is optional: install it with pip install -e ".[front-ends]"'
    return needs(find_spec(package), advice)


def until(page, expression):
    deadline = time.monotonic() + PATIENCE
    while not (value := page.evaluate(expression)):
        assert time.monotonic() < deadline, expression
        time.sleep(0.1)
    return value


def click(page, element):
    page.mouse.click(*until(page, f"({MIDDLE})({element})"))


def run_all(page):
    """Once the page has its kernel: the indicator also says "idle" before that."""
    until(page, f"({CONNECTED})()")
    until(page, "!!document.querySelector('.jp-Notebook-ExecutionIndicator[data-status=idle]')")
    menus = "[...document.querySelectorAll('.lm-MenuBar-item')]"
    click(page, f"{menus}.find(menu => menu.textContent === 'Run')")
    click(page, """document.querySelector(".lm-Menu [data-command='runmenu:run-all']")""")


def check_widgets(page, name):
    def words(panel):
        return f"{panel}.querySelector('.pb-say').textContent"

    def picture(panel):
        return page.evaluate(f"{panel}.querySelector('.pb-layer-front').shadowRoot.innerHTML")

    def shoot(label):
        if folder := os.environ.get("PATHBOOK_SCREENSHOTS"):
            Path(folder).mkdir(parents=True, exist_ok=True)
            page.screenshot(path=Path(folder) / f"{name}-{label}.png")

    until(page, "document.querySelectorAll('.pb-screen[data-frame]').length === 3")
    assert "(cost 10, time 11)" in page.evaluate(words(SLIDER))
    before = picture(SLIDER)
    x, y = until(page, f"({MIDDLE})({SLIDER}.querySelector('.noUi-base'))")
    width = page.evaluate(f"{SLIDER}.querySelector('.noUi-base').offsetWidth")
    page.mouse.click(x + 0.45 * width, y)
    until(page, f"{words(SLIDER)}.includes('(cost 4, time 13)')")
    assert picture(SLIDER) != before
    shoot("slider")

    for step in 2, 3:
        before = picture(PLAYER)
        click(page, f"{PLAYER}.querySelector('.pb-forward')")
        until(page, f"{words(PLAYER)}.startsWith('Column {step - 1}')")
        assert (
            page.evaluate(f"{PLAYER}.querySelector('.pb-counter').textContent") == f"{step} of 12"
        )
        assert picture(PLAYER) != before
    assert "yield" in page.evaluate(f"{PLAYER}.querySelector('.pb-lit').textContent")
    shoot("player")

    page.evaluate(f"window.before = {words(LINKS)}")
    page.evaluate(f"{LINKS}.scrollIntoView({{block: 'end'}})")
    page.mouse.click(*page.evaluate(f"({SPOT})({LINKS}.querySelector('.pb-touch'), ['', true])"))
    until(page, f"{words(LINKS)} !== before")
    shoot("click")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Its own: once a server has shown Notebook 7, it refuses MathJax's fonts to JupyterLab."""
    with jupyterlab(tmp_path_factory.mktemp("front-ends")) as info:
        yield info


@pytest.fixture
def page(browser):
    with browser.new_context(viewport=LAPTOP) as context:
        # Voilà's page asks other hosts for MathJax and icons.
        context.route(re.compile(r"^https?://(?!localhost:|127\.0\.0\.1:)"), lambda r: r.abort())
        yield context.new_page()


@pytest.fixture
def address(server, browser, request):
    """Of a notebook of this test's own, in the application that is named."""
    file = f"{request.node.name}.ipynb"
    write_notebook(Path(server["root_dir"]) / file, *CELLS)
    url = server["url"].replace("localhost", "127.0.0.1")
    yield lambda application: f"{url}{application}/{file}?token={server['token']}"
    with browser.new_context(extra_http_headers={"Authorization": f"token {server['token']}"}) as c:
        for session in c.request.get(f"{server['url']}api/sessions").json():
            if session["path"] == file:
                c.request.delete(f"{server['url']}api/sessions/{session['id']}")


@needs_extra("notebook")
def test_notebook_7(page, address):
    page.goto(address("notebooks"))
    assert (
        page.evaluate("JSON.parse(window['jupyter-config-data'].text).notebookPage") == "notebooks"
    )
    run_all(page)
    check_widgets(page, "notebook-7")


@needs_extra("voila")
def test_voila(page, tmp_path):
    write_notebook(tmp_path / "made.ipynb", *CELLS)
    folders = {
        f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")
    }
    command = [sys.executable, "-m", "voila", "made.ipynb", "--no-browser", "--token"]
    with open(log := tmp_path / "log.txt", "w") as file:
        voila = subprocess.Popen(
            command, cwd=tmp_path, env=os.environ | folders, stdout=file, stderr=file
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(r"http://localhost:\S+(?=\n)", log.read_text())):
            assert voila.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        page.goto(found[0], timeout=PATIENCE * 1000)
        check_widgets(page, "voila")
    finally:
        voila.terminate()
        voila.wait()


@needs(find_firefox(), "no Firefox found: install it, or set PATHBOOK_FIREFOX to the program")
def test_firefox(address, tmp_path):
    with firefox(tmp_path) as page:
        page.goto(address("lab/workspaces/firefox/tree"))
        run_all(page)
        check_widgets(page, "firefox")
