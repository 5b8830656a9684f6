"""Headless Chromium, worked as a reader would. lesson_page.py knows the parts of the lesson."""
import base64
import importlib.util
import json
import os
import shutil
import unittest


def find(*names):
    """The first of these programs that is not a snap, which could not read our scratch folders."""
    paths = filter(None, map(shutil.which, names))
    return next((path for path in paths if not os.path.realpath(path).endswith("/snap")), None)


BROWSER = find(os.environ.get("IBSPEC_CHROMIUM", "chromium"), "google-chrome")
DRIVER = find("chromedriver")
AVAILABLE = BROWSER and DRIVER and importlib.util.find_spec("selenium")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND"]

ABSENT = "the browser tests are skipped: they need Chromium, chromedriver and Selenium"
needs_browser = unittest.skipUnless(AVAILABLE, ABSENT)
if not AVAILABLE:
    print(f"Note: {ABSENT}.")


class Browser:
    def __init__(self):
        from selenium import webdriver
        from selenium.webdriver.chrome.service import Service
        options = webdriver.ChromeOptions()
        options.binary_location = BROWSER
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        self.driver = webdriver.Chrome(service=Service(DRIVER), options=options)
        self.script, self.close = self.driver.execute_script, self.driver.quit

    def open(self, path, width=1100, height=900):
        """Loads a file afresh. A narrow window is a phone, with a touch screen."""
        self.driver.get("about:blank")
        self.requests()
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "screenWidth": width, "screenHeight": height,
            "deviceScaleFactor": 1, "mobile": width < 500})
        self.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": width < 500})
        self.driver.get(path.as_uri())

    def console(self):
        """The messages since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def requests(self):
        """The addresses asked for since the last call."""
        events = [json.loads(entry["message"])["message"]
                  for entry in self.driver.get_log("performance")]
        return [event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"]

    def press(self, *names):
        """Presses keys, such as TAB, on whatever has the focus."""
        from selenium.webdriver import ActionChains, Keys
        ActionChains(self.driver).send_keys(*[getattr(Keys, name) for name in names]).perform()

    def type(self, text):
        from selenium.webdriver import ActionChains
        ActionChains(self.driver).send_keys(text).perform()

    def place(self, selector, across=0.5):
        """Scrolls to an element, and gives the point at a fraction of its width."""
        return self.script("""
            const element = document.querySelector(arguments[0]);
            element.scrollIntoView({block: 'center'});
            const box = element.getBoundingClientRect();
            return [box.left + arguments[1] * box.width, box.top + box.height / 2];
            """, selector, across)

    def touch(self, *points):
        """Puts a finger on the first point, moves it through the rest, and lifts it."""
        kinds = ["touchStart", *["touchMove"] * (len(points) - 1), "touchEnd"]
        for kind, fingers in zip(kinds, [[{"x": x, "y": y}] for x, y in points] + [[]]):
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent",
                                        {"type": kind, "touchPoints": fingers})

    def drag(self, start, end):
        """The same with the mouse."""
        for kind, (x, y) in [("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)]:
            self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {
                "type": kind, "x": x, "y": y, "button": "left", "clickCount": 1})

    def each(self, selector, expression="e.textContent"):
        """The value of a JavaScript expression in e, for each element e that matches."""
        return self.script(
            f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})", selector)

    def text(self, selector):
        """The words that a reader sees."""
        return " ".join(" ".join(self.each(selector, "e.innerText")).split())

    def overflowing(self):
        """The starts of whatever is cut off by the window, or must be scrolled sideways."""
        return self.script("""
            return [...document.querySelectorAll('html, body *:not(svg *)')]
              .filter(e => e.getBoundingClientRect().right > screen.width + 0.5
                || e.matches('html, table, pre, p, td') && e.scrollWidth > e.clientWidth)
              .map(e => e.outerHTML.slice(0, 80))""")

    def medium(self, name):
        """Lays the page out for "print", or for the screen if the name is empty."""
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": name})

    def pdf(self, **options):
        return base64.b64decode(self.driver.execute_cdp_cmd("Page.printToPDF", options)["data"])
