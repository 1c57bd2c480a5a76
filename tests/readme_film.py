"""Films three widgets in a real JupyterLab, for the README: python tests/readme_film.py"""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from lab import LAPTOP, Notebook, jupyterlab, launch, settled, spot, write_notebook
from shared_data import ROOT

SIZE = 1010, 640
CELLS = (
    "from pathbook import examples\nfrom pathbook.views import hassin, sung_park, sung_sohn_lee\n"
    "from pathbook.examples import design, weighted",
    "hassin.epsilon_slider(examples.network('hassin-freight'), 1, 7, max_time=32)",
    "sung_sohn_lee.by_hand(*design.towns())",
    "sung_park.bound_loop(*weighted.small('figure-2'), changes='w(2, 5) = 4')",
)


def scenes(notebook):
    """Acts as a reader. Yields the widget to film, and for how many milliseconds to show it."""
    page, (slider, game, player) = notebook.page, notebook.widgets.all()

    def press(widget, key):
        before = settled(widget)
        page.keyboard.press(key)
        expect(widget.locator(".pb-screen")).not_to_have_attribute("data-frame", before)

    slider.locator(".noUi-handle").focus()
    for _ in range(7):
        yield slider, 700
        for _ in range(5):
            press(slider, "ArrowRight")
    game.scroll_into_view_if_needed()
    for left, link in (13, "F–G"), (12, "D–E"), (11, "D–G"):
        page.mouse.move(*spot(game, link))
        yield game, 900
        page.mouse.click(*spot(game, link))
        page.mouse.move(0, 0)
        expect(game.locator(".pb-say")).to_contain_text(f"With {left} links")
        yield game, 700
    player.locator(".pb-screen").focus()
    for _ in range(int(player.locator(".pb-scrub").get_attribute("max"))):
        yield player, 900
        press(player, "ArrowRight")
    yield player, 2000


def frame(widget):
    shot = Image.open(io.BytesIO(widget.locator(".pb-panel").screenshot())).convert("RGB")
    page = Image.new("RGB", SIZE, "white")
    page.paste(shot, ((SIZE[0] - shot.width) // 2, (SIZE[1] - shot.height) // 2))
    return page


def main():
    with tempfile.TemporaryDirectory() as home, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport=LAPTOP)
        with jupyterlab(Path(home)) as server:
            write_notebook(Path(server["root_dir"]) / "notebooks" / "film.ipynb", *CELLS)
            notebook = Notebook(page, server, "film")
            notebook.save_power()
            notebook.run_all(widgets=3)
            frames, times = zip(*((frame(w), ms) for w, ms in scenes(notebook)), strict=True)
    strip = Image.new("RGB", (SIZE[0], SIZE[1] * len(frames)))
    for number, picture in enumerate(frames):
        strip.paste(picture, (0, number * SIZE[1]))
    palette = strip.quantize(64, Image.Quantize.FASTOCTREE)  # one for all, so only changes are kept
    palette.putpalette([255 if level > 250 else level for level in palette.getpalette()])
    first, *rest = (f.quantize(palette=palette, dither=Image.Dither.NONE) for f in frames)
    first.save(
        ROOT / "docs" / "pathbook.gif", save_all=True, append_images=rest, duration=times, loop=0
    )


if __name__ == "__main__":
    main()
