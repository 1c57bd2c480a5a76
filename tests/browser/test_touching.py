"""Pointing, clicking and drawing, by mouse, by keyboard and by touch; and what moves."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from lab import serious_faults, spot, wait_until_idle
from pathbook import read_network

IMPORTS = """from pathbook import examples
from pathbook.examples import design, generating, restricted, weighted
from pathbook.views import chung_chung, hassin, sung_park, sung_sohn_lee"""
WIDGETS = {
    "plane": "hassin.trade_off(examples.network('hassin-delivery'), 1, 6, 11)",
    "table": "hassin.tables(examples.network('hassin-delivery'), 1, 6, 11)",
    "links": "sung_sohn_lee.by_hand(*design.towns())",
    "line": "sung_park.pick_a_line(*weighted.small('figure-2'))",
    "map": "hassin.backbone(restricted.leased_lines('nobel-eu', seed=9), 'Madrid', 'Budapest')",
    "forest": "chung_chung.forest(generating.small('six-nodes'), 'f')",
    "which link": "sung_sohn_lee.practice()",
    "which node": "chung_chung.practice()",
}


class Hand:
    """Reaches a spot in one of the three ways."""

    def __init__(self, page, way):
        self.page, self.way = page, way

    def point(self, widget, start):
        widget.locator(".pb-picture").last.scroll_into_view_if_needed()
        if self.way == "keyboard":
            surface, tip = widget.locator(".pb-touch").last, widget.locator(".pb-tip").last
            surface.focus()
            for _ in range(150):
                if tip.text_content().startswith(start):
                    return
                self.page.keyboard.press("ArrowRight")
            pytest.fail(f"the keys never reach {start}")
        place = spot(widget, start)
        self.page.mouse.move(*place) if self.way == "mouse" else self.page.touchscreen.tap(*place)

    def click(self, widget, start):
        self.point(widget, start)
        if self.way == "keyboard":
            self.page.keyboard.press("Enter")
        elif self.way == "mouse":
            self.page.mouse.click(*spot(widget, start))


def test_pointing_and_clicking(make_notebook):
    notebook = make_notebook(
        IMPORTS,
        *WIDGETS.values(),
        widgets=len(WIDGETS),
        thrifty=True,
        has_touch=True,
        reduced_motion="reduce",
    )
    page, widget = notebook.page, dict(zip(WIDGETS, notebook.widgets.all(), strict=True))

    def says(name, words, part=".pb-say"):
        expect(widget[name].locator(part)).to_contain_text(words)

    widget["table"].locator(".pb-last").click()
    says("table", "so the answer is")
    widget["which node"].locator(".pb-speed").select_option("8")
    while "Which node" not in widget["which node"].locator(".pb-prompt").text_content():
        for option in widget["which node"].locator(".pb-options button").all():
            option.click()
        before = widget["which node"].locator(".pb-counter").text_content()
        widget["which node"].locator(".pb-forward").click()
        expect(widget["which node"].locator(".pb-counter")).not_to_have_text(before)

    for count, (way, link, stop, ends, node) in enumerate(
        [
            ("mouse", "F–G", "3", ("Oslo", "Rome"), "e"),
            ("keyboard", "D–E", "2", ("Dublin", "Athens"), "c"),
            ("touch", "D–G", "3", ("Lyon", "Warsaw"), "a"),
        ]
    ):
        hand = Hand(page, way)
        hand.point(widget["plane"], "3 → 5:")
        says("plane", "cost 7, time 2", ".pb-tip")
        hand.point(widget["plane"], "1 → 3 → 4 → 6")
        expect(widget["plane"].locator(".pb-glow.pb-line")).to_have_count(3)
        hand.point(widget["table"], "Node 6, column 11")
        expect(widget["table"].locator(".pb-glow:not(.pb-line, .pb-pointed)")).to_have_count(4)
        says("table", "12 of 12", ".pb-counter")

        hand.click(widget["links"], link)
        says("links", f"With {13 - count} links")
        hand.click(widget["line"], f"{stop}:")
        says("line", f"1 → {stop} has 1 arc")
        hand.click(widget["line"], f"w(1, {stop})")
        page.keyboard.type(f"{70 + count}\n")
        says("line", f"it earns {70 + count}.")
        for city in ends:
            hand.click(widget["map"], f"{city}:")
        says("map", f"leases {ends[0]} →")
        says("map", f"→ {ends[1]} for")
        hand.click(widget["forest"], f"{node}:")
        says("forest", f"To leave one unit at {node}")
        for name, end in ("which link", ":"), ("which node", ":"):
            option = widget[name].locator(".pb-options button").nth(count)
            expect(option).not_to_have_attribute("class", "pb-wrong")
            hand.click(widget[name], option.text_content() + end)
            assert option.get_attribute("class") in ("pb-right", "pb-wrong")
    assert notebook.errors == []


def test_clicks_that_outrun_the_kernel_all_count(make_notebook):
    notebook = make_notebook(IMPORTS, WIDGETS["links"], thrifty=True, has_touch=True)
    page, widget = notebook.page, notebook.widgets
    wait_until_idle(page)
    places = [spot(widget, link) for link in ("F–G", "D–E", "D–G")]
    kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
    page.evaluate(f"void {kernel}.requestExecute({{code: 'import time; time.sleep(2)'}})")
    for place in places:
        page.mouse.click(*place)
    expect(widget.locator(".pb-say")).to_contain_text("With 11 links")


def test_motion_stops_out_of_view_and_for_a_reader_who_asks_for_less(make_notebook):
    labels = "chung_chung.falling_labels(generating.small('replaced'))"
    cells = IMPORTS, "chung_chung.one_cycle()", "print('\\n' * 80)", labels
    notebook = make_notebook(*cells, widgets=2, thrifty=True)
    page, (cycle, player) = notebook.page, notebook.widgets.all()
    dots, tokens = cycle.locator(".pb-motion circle"), player.locator(".pb-motion text")
    cycle.scroll_into_view_if_needed()
    expect(dots.first).to_be_attached()
    before = dots.first.bounding_box()
    page.wait_for_timeout(300)
    assert dots.first.bounding_box() != before

    player.locator(".pb-forward").click()
    expect(dots).to_have_count(0)
    expect(tokens).to_have_text(["100", "52"] * 2)
    cycle.scroll_into_view_if_needed()
    expect(dots.first).to_be_attached()
    page.emulate_media(reduced_motion="reduce")
    expect(dots).to_have_count(0)
    assert cycle.evaluate("cycle => cycle.getAnimations({subtree: true}).length") == 0


@pytest.mark.parametrize("way", ["mouse", "keyboard", "touch"])
def test_drawing_a_network(way, make_notebook, server):
    notebook = make_notebook(
        IMPORTS, "hassin.own_network()", thrifty=way != "mouse", has_touch=True
    )
    page, hand = notebook.page, Hand(notebook.page, way)
    drawing, text = page.locator(".pb-drawing"), page.locator(".pb-own textarea")
    status = page.locator(".pb-own .widget-html-content")

    def press(name):
        drawing.get_by_role("button", name=name).press("Enter")

    def then(rows):
        expect(text).to_have_value("".join(f"{row}\n" for row in rows))

    press("Clear")
    then(["from,to,cost,time"])
    drawing.scroll_into_view_if_needed()
    sheet = drawing.locator(".pb-picture").bounding_box()
    for number, (across, down) in enumerate([(0.15, 0.7), (0.5, 0.2), (0.85, 0.7)], 1):
        place = sheet["x"] + across * sheet["width"], sheet["y"] + down * sheet["height"]
        if way == "keyboard":
            press("Add node")
        else:
            page.mouse.click(*place) if way == "mouse" else page.touchscreen.tap(*place)
        then(["from,to,cost,time", *(f"# node,{n + 1}" for n in range(number))])
    rows = ["from,to,cost,time"]
    for u, v in (1, 2), (1, 3), (2, 3):
        hand.click(drawing, f"{u}:")
        hand.click(drawing, f"{v}:")
        expect(drawing.locator(".pb-layer-front text", has_text="1, 1")).to_have_count(len(rows))
        rows.append(f"{u},{v},1,1")
    then(rows)
    expect(status).to_contain_text("the optimum is 1 → 3 (cost 1, time 1)")

    hand.click(drawing, "1 → 3")
    page.keyboard.type("dear\n")
    expect(drawing.locator(".pb-help")).to_contain_text("The cost is 'dear'. Type a number")
    then(rows)
    hand.click(drawing, "1 → 3")
    assert serious_faults(page) == []
    page.keyboard.type("9")
    page.keyboard.press("Tab")
    page.keyboard.type("5\n")
    expect(status).to_contain_text("the optimum is 1 → 2 → 3 (cost 2, time 2)")

    x, y = spot(drawing, "2:")
    if way == "keyboard":
        hand.point(drawing, "2:")
        for _ in range(5):
            page.keyboard.press("Shift+ArrowDown", delay=60)  # answers come between the keys
    elif way == "mouse":
        (
            page.mouse.move(x, y),
            page.mouse.down(),
            page.mouse.move(x, y + 70, steps=5),
            page.mouse.up(),
        )
    else:
        touch = page.context.new_cdp_session(page)
        for kind, down in ("Start", [0]), ("Move", [30]), ("Move", [70]), ("End", []):
            points = [{"x": x, "y": y + dy} for dy in down]
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
            page.wait_for_timeout(150)  # a quicker swipe is a fling, which swallows the next tap
    for _ in range(300):
        if spot(drawing, "2:")[1] > y + 65:
            break
        page.wait_for_timeout(100)
    assert spot(drawing, "2:") == pytest.approx([x, y + 73], abs=8)

    for old, new in (2, "</svg>"), (1, "<b>"):
        hand.click(drawing, f"{old}:")
        expect(drawing.get_by_role("button", name="Rename")).to_be_enabled()
        press("Rename")
        page.keyboard.type(f"{new}\n")
        expect(page.locator(".pb-screen .pb-layer-back text", has_text=new)).to_have_count(1)
        expect(drawing.locator(".pb-layer-front text", has_text=new)).to_have_count(1)
    hand.point(drawing, "<b> → </svg>")
    if way != "touch":
        expect(drawing.locator(".pb-tip")).to_contain_text("<b> → </svg>: cost 1")
    notebook.shoot(page, f"drawing-{way}")
    page.keyboard.press("Escape")
    whole = text.input_value()
    hand.click(drawing, "</svg>:")
    page.keyboard.press("Delete") if way == "keyboard" else press("Delete")
    then(["from,to,cost,time", "<b>,3,9,5"])
    press("Undo")
    expect(text).to_have_value(whole)
    expect(page.locator(".pb-screen .pb-layer-back text", has_text="</svg>")).to_have_count(1)
    page.locator(".pb-last").click()
    expect(page.locator(".pb-say")).to_contain_text("finds <b> → </svg> → 3")

    page.get_by_role("button", name="Save as CSV").click()
    expect(status).to_contain_text("Saved as")
    file = Path(server["root_dir"]) / "notebooks" / status.text_content().split()[2].strip(",")
    assert all(place for _, place in read_network(file).nodes(data="pos"))
    file.unlink()
    assert notebook.errors == []


def test_stray_keys_do_not_reach_jupyterlab(make_notebook):
    notebook = make_notebook(
        IMPORTS, WIDGETS["table"], "hassin.own_network()", widgets=2, thrifty=True
    )
    page = notebook.page
    for part in ".pb-touch", ".pb-play", ".pb-lines", ".pb-drawing .pb-touch", ".pb-tools button":
        page.locator(part).first.focus()
        page.keyboard.type("b")  # would add a cell
        page.wait_for_timeout(200)
        assert page.evaluate("jupyterapp.shell.currentWidget.content.widgets.length") == 3
