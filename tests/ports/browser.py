"""Drives headless Chromium through a pipe. Usage: browser.py print|play PAGE"""
import base64
import fcntl
import io
import json
import os
import subprocess
import sys
import tempfile
import time

from PIL import Image


class Browser:
    def __init__(self, page, profile):
        (its_in, self.out), (answers, its_out) = os.pipe(), os.pipe()

        def connect():
            ends = [fcntl.fcntl(end, fcntl.F_DUPFD, 20) for end in (its_in, its_out)]
            os.dup2(ends[0], 3)
            os.dup2(ends[1], 4)

        self.process = subprocess.Popen(
            ["chromium", "--headless", "--no-sandbox", "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
             "--remote-debugging-pipe", "--disable-background-networking", "--disable-component-update",
             "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1000,900", f"--user-data-dir={profile}"],
            preexec_fn=connect, close_fds=False, stderr=subprocess.DEVNULL)
        os.close(its_out)
        self.answers, self.unread, self.number, self.session = answers, b"", 0, {}
        self.printed, self.complaints = [], []
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.call("Target.attachToTarget", targetId=target, flatten=True)
        self.call("Runtime.enable")
        self.call("Log.enable")
        self.call("Page.navigate", url="file://" + os.path.abspath(page))

    def call(self, method, **params):
        self.number += 1
        os.write(self.out, json.dumps({"id": self.number, "method": method, "params": params, **self.session}).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                more = os.read(self.answers, 1 << 20)
                assert more, "Chromium has ended"
                self.unread += more
            text, self.unread = self.unread.split(b"\0", 1)
            message = json.loads(text)
            if message.get("id") == self.number:
                return message["result"]
            self.note(message.get("method"), message.get("params"))

    def note(self, method, params):
        if method == "Runtime.consoleAPICalled":
            self.printed.append(" ".join(str(part.get("value")) for part in params["args"]))
        elif method == "Runtime.exceptionThrown" or (method == "Log.entryAdded" and "INVALID" in params["entry"]["text"]):
            self.complaints.append(json.dumps(params)[:600])

    def value(self, expression):
        return self.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"].get("value")

    def eventually(self, what, holds):
        """The limit only ends a test that has failed."""
        end = time.time() + 60
        while not holds():
            assert time.time() < end and not self.complaints, (what, self.complaints[:3], [line[:200] for line in self.printed])
            time.sleep(0.1)

    def mouse(self, action, x, y):
        left, top = self.value("(r => [r.left, r.top])(document.querySelector('canvas').getBoundingClientRect())")
        self.call("Input.dispatchMouseEvent", type=action, x=left + x, y=top + y, clickCount=1,
                  button="none" if action == "mouseMoved" else "left")

    def picture(self):
        return Image.open(io.BytesIO(base64.b64decode(self.call("Page.captureScreenshot")["data"]))).convert("RGB")


def print_output(browser):
    browser.eventually("an end", lambda: browser.value("1") and any(line.startswith(("passed", "picks", "FAILED")) for line in browser.printed))
    print("\n".join(browser.printed))


def play(browser):
    def shows(count, least, most):
        browser.eventually(f"{count} selected", lambda: browser.value("document.querySelector('output')?.value") == str(count))
        browser.eventually(f"the rings of {count}", lambda: least <= list(browser.picture().getdata()).count((255, 210, 60)) <= most)

    shows(0, 0, 0)
    for start, end, count, least, most in (((242, 330), (242, 330), 1, 500, 1300), ((10, 40), (790, 500), 6, 2500, 6000),
                                           ((285, 190), (285, 190), 0, 0, 0), ((320, 250), (480, 420), 2, 600, 1500)):
        browser.mouse("mousePressed", *start)
        browser.mouse("mouseMoved", *end)
        browser.mouse("mouseReleased", *end)
        shows(count, least, most)
    browser.picture().save("page.png")


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
    opened = Browser(sys.argv[2], folder)
    try:
        {"print": print_output, "play": play}[sys.argv[1]](opened)
        assert not opened.complaints, opened.complaints[:3]
    finally:
        opened.process.terminate()
        opened.process.wait()
