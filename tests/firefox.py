"""Drives the installed Firefox over WebDriver BiDi. Playwright wants a build of its own.

PATHBOOK_FIREFOX names the program if it is not found.
"""

import base64
import json
import os
import shutil
import subprocess
import time
from contextlib import closing, contextmanager

import websocket

from lab import LAPTOP, PATIENCE

PROGRAMS = [
    *("firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"),
    os.path.join(os.environ.get("PROGRAMFILES", ""), "Mozilla Firefox", "firefox.exe"),
]


def find_firefox():
    chosen = os.environ.get("PATHBOOK_FIREFOX")
    return next(filter(None, map(shutil.which, [chosen] if chosen else PROGRAMS)), None)


class Tab:
    """The few calls of Playwright's page that a smoke test needs."""

    def __init__(self, connection):
        self.connection, self.calls, self.mouse = connection, 0, self
        self.call("session.new", capabilities={})
        self.at = self.call("browsingContext.create", type="tab")
        self.call("browsingContext.setViewport", **self.at, viewport=LAPTOP)

    def call(self, method, **params):
        self.calls += 1
        self.connection.send(json.dumps({"id": self.calls, "method": method, "params": params}))
        reply = json.loads(self.connection.recv())
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self.call("browsingContext.navigate", **self.at, url=url, wait="interactive")

    def evaluate(self, expression):
        code = f"(async () => JSON.stringify(await ({expression}) ?? null))()"
        reply = self.call("script.evaluate", expression=code, target=self.at, awaitPromise=True)
        assert reply["type"] == "success", reply["exceptionDetails"]["text"]
        return json.loads(reply["result"]["value"])

    def click(self, x, y):
        steps = [{"type": "pointerMove", "x": round(x), "y": round(y)}]
        steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        mouse = {"type": "pointer", "id": "mouse", "actions": steps}
        self.call("input.performActions", **self.at, actions=[mouse])

    def screenshot(self, path):
        picture = self.call("browsingContext.captureScreenshot", **self.at)
        path.write_bytes(base64.b64decode(picture["data"]))


@contextmanager
def firefox(profile):
    """A tab of a headless Firefox, whose profile is made in this empty folder.

    It looks up no names, so that it does not call home: give it an address as 127.0.0.1.
    """
    (profile / "user.js").write_text('user_pref("network.dns.disabled", true);')
    options = ["--headless", "--no-remote", "--remote-debugging-port=0", "--profile", str(profile)]
    with open(profile / "log.txt", "w") as log:
        program = subprocess.Popen([find_firefox(), *options], stdout=log, stderr=log)
    try:
        deadline, file = time.monotonic() + PATIENCE, profile / "WebDriverBiDiServer.json"
        while not (file.exists() and file.stat().st_size):
            alive = program.poll() is None and time.monotonic() < deadline
            assert alive, (profile / "log.txt").read_text()
            time.sleep(0.2)
        address = "ws://{ws_host}:{ws_port}/session".format(**json.loads(file.read_text()))
        # Firefox takes a client with an origin for a web page.
        connection = websocket.create_connection(address, PATIENCE, suppress_origin=True)
        with closing(connection):
            yield Tab(connection)
    finally:
        program.terminate()
        program.wait()
