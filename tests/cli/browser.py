"""Drives headless Chromium over a pipe, with the DevTools protocol and the standard library."""

import base64
import json
import os
import select
import shutil
import subprocess
import tempfile

PATIENCE = 60  # seconds
FLAGS = ["--headless", "--remote-debugging-pipe", "--no-first-run", "--disable-quic",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         "--hide-scrollbars", "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
         "--disable-partial-raster"]  # Repainting part of a tile may round its colours differently.
KEY_CODES = {"Tab": 9, "Enter": 13, "PageUp": 33, "PageDown": 34, "End": 35, "Home": 36,
             "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}


def find_chromium():
    for name in "chromium", "chromium-browser", "google-chrome":
        if path := shutil.which(name):
            return path
    raise FileNotFoundError("no chromium on PATH; install the package chromium")


class Browser:
    """One tab, with a record of what it requested and what went wrong in it."""

    def __init__(self, *flags):
        self.requests, self.errors = [], []
        self._events, self._unread, self._calls, self._session = [], b"", 0, None
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._start([*FLAGS, *flags, f"--user-data-dir={self._profile.name}"])
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", flatten=True, **target)["sessionId"]
        for domain in "Page", "Runtime", "Log", "Network":
            self.call(f"{domain}.enable")

    def close(self):
        """Chromium quits when its pipe closes."""
        self._commands.close()
        try:
            self._process.wait(PATIENCE)
        finally:
            self._process.kill()
            os.close(self._replies)
            self._profile.cleanup()

    def call(self, method, **params):
        self._calls += 1
        session = {"sessionId": self._session} if self._session else {}
        message = {"id": self._calls, "method": method, "params": params, **session}
        self._commands.write(json.dumps(message).encode() + b"\0")
        self._commands.flush()
        while (reply := self._receive()).get("id") != self._calls:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def open(self, path, width=1100, height=720, scheme="light"):
        """Loads a file, with animation off, and forgets earlier requests and errors."""
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)
        self.prefer(scheme)
        self.requests, self.errors, self._events = [], [], []
        self.call("Page.navigate", url=path.as_uri())
        while "Page.loadEventFired" not in self._events:
            self._receive()
        self.settle()

    def prefer(self, scheme):
        self.call("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme},
                            {"name": "prefers-reduced-motion", "value": "reduce"}])

    def evaluate(self, expression):
        reply = self.call("Runtime.evaluate", expression=expression, awaitPromise=True,
                          returnByValue=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{expression}: {reply['result'].get('description')}")
        return reply["result"].get("value")

    def settle(self):
        """Waits until what was asked for has been drawn."""
        self.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def get(self, selector, member):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).{member}")

    def text(self, selector):
        return self.get(selector, "textContent")

    def count(self, selector):
        return self.evaluate(f"document.querySelectorAll({json.dumps(selector)}).length")

    def box(self, selector):
        return self.get(selector, "getBoundingClientRect().toJSON()")

    def press(self, key):
        event = {"key": key, "windowsVirtualKeyCode": KEY_CODES.get(key, 0)}
        self.call("Input.dispatchKeyEvent", type="keyDown", text="\r" * (key == "Enter"), **event)
        self.call("Input.dispatchKeyEvent", type="keyUp", **event)

    def click(self, selector, across=0.5):
        self.get(selector, "scrollIntoView({block: 'nearest'})")
        box = self.box(selector)
        for kind in "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1,
                      x=box["x"] + across * box["width"], y=box["y"] + box["height"] / 2)

    def picture(self, selector=":root"):
        """An element as PNG, without a margin in which its focus ring may lie."""
        self.settle()
        box, margin = self.box(selector), 0 if selector == ":root" else 8
        clip = {"x": box["x"] + margin, "y": box["y"] + margin, "scale": 1,
                "width": box["width"] - 2 * margin, "height": box["height"] - 2 * margin}
        return base64.b64decode(self.call("Page.captureScreenshot", clip=clip)["data"])

    def _start(self, flags):
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium does not start as root without it.
        their_commands, commands = os.pipe()
        self._replies, their_replies = os.pipe()
        self._commands = os.fdopen(commands, "wb")
        # Chromium reads descriptor 3 and writes descriptor 4.
        self._process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", find_chromium(), *flags],
            stdin=their_commands, stdout=their_replies, stderr=subprocess.DEVNULL)
        os.close(their_commands)
        os.close(their_replies)

    def _receive(self):
        while b"\0" not in self._unread:
            if not select.select([self._replies], [], [], PATIENCE)[0]:
                raise TimeoutError("Chromium does not answer")
            if not (block := os.read(self._replies, 1 << 20)):
                raise EOFError("Chromium has quit")
            self._unread += block
        text, self._unread = self._unread.split(b"\0", 1)
        message = json.loads(text)
        self._record(message.get("method"), message.get("params"))
        return message

    def _record(self, event, details):
        self._events.append(event)
        if event == "Network.requestWillBeSent":
            self.requests.append(details["request"]["url"])
        elif event in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled"):
            self.errors.append(details)
        elif event == "Log.entryAdded":
            entry = details["entry"]
            if entry["level"] == "error" or "INVALID_" in entry["text"]:  # WebGL only warns.
                self.errors.append(entry["text"])
