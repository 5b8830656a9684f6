"""Headless Chromium, and the parts of the lesson's page as a reader meets them."""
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
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500})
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

    def tap(self, selector, across):
        """Touches an element at a fraction of its width."""
        x, y = self.script("""
            const element = document.querySelector(arguments[0]);
            element.scrollIntoView({block: 'center'});
            const box = element.getBoundingClientRect();
            return [box.left + arguments[1] * box.width, box.top + box.height / 2];
            """, selector, across)
        for kind, points in [("touchStart", [{"x": x, "y": y}]), ("touchEnd", [])]:
            self.driver.execute_cdp_cmd("Input.dispatchTouchEvent",
                                        {"type": kind, "touchPoints": points})

    def each(self, selector, expression="e.textContent"):
        """The value of a JavaScript expression in e, for each element e that matches."""
        return self.script(
            f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})", selector)

    def slide(self, lab, **shown):
        """Moves each named slider of a lab to the stop that shows this text."""
        for name, text in shown.items():
            found = self.script("""
                const input = document.getElementById(arguments[0]);
                for (let stop = 0; stop <= input.max; stop++) {
                  input.value = stop;
                  input.dispatchEvent(new Event('input', {bubbles: true}));
                  if (input.getAttribute('aria-valuetext') === arguments[1]) return true;
                }""", f"{lab}-{name.rstrip('_')}", text)
            assert found, f"{lab}'s slider {name} has no stop {text}"

    def numbers(self, lab):
        """The numbers in each row of a lab's table, at full precision."""
        return self.each(f"#{lab} tr:not(:first-child)",
                         "[...e.querySelectorAll('data')].map(cell => Number(cell.value))")

    def command(self, lab):
        return self.each(f"#{lab} .command")[0]
