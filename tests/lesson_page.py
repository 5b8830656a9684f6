"""The lesson's page: its data, and its labs and exercises as a student meets them."""
import base64
import html
import json
import re
import shlex
import subprocess
import unittest
from functools import lru_cache

import numpy as np

from browser import Browser
from harness import Run

ODD_NAME = "</script><u>&amp;\"'`x`{{data}}<!--"
ROWS = "tr:not(:first-child)"
NUMBERS = "[...e.querySelectorAll('data')].map(cell => Number(cell.value))"


@lru_cache(maxsize=None)
def lesson(*words, ranks=1):
    run = Run("lesson", *words, ranks=ranks)
    assert run.status == 0, run.stderr
    return run


def odd_lesson():
    return lesson("--define-kernel", f"{ODD_NAME}:1:1-r", "--kernel", f"{ODD_NAME}-s1,peskin",
                  "--dx", "1/30, 0.05", "--spacing", "1.5", "--seed", "7", "--source", "2+(x<9)*y",
                  ranks=2)


def unpack(entry):
    for key, kind in [("f64", "<f8"), ("f32", "<f4")]:
        if key in entry:
            return np.frombuffer(base64.b64decode(entry[key] + "=="), kind).astype(float)
    return entry


def read_data(run):
    page = (run.out / "lesson.html").read_text(encoding="utf-8")
    text = re.search('<div id="data" hidden>(.*?)</div>', page)[1]
    return json.loads(html.unescape(text), object_hook=unpack)


class LessonCase(unittest.TestCase):
    """Every test also fails if the page logs an error, or asks for any other file."""

    @classmethod
    def setUpClass(cls):
        cls.browser, cls.path = Browser(), None
        cls.addClassCleanup(cls.browser.close)
        cls.addClassCleanup(lesson.cache_clear)

    def open(self, run, *size):
        type(self).path = run.out / "lesson.html"
        self.browser.open(self.path, *size)
        self.assertEqual(self.files_asked_for(), [self.path.as_uri()])

    def share(self, run):
        """Saves loading the page again, among tests that each work labs of their own."""
        if self.path != run.out / "lesson.html":
            self.open(run)

    def files_asked_for(self):
        return [url for url in self.browser.requests() if not url.startswith("data:")]

    def tearDown(self):
        self.assertEqual((self.browser.console(), self.files_asked_for()), ([], []))

    def sweep(self, lab, name, only=None):
        """Moves a slider to each of its stops, or to the one that shows `only`. Gives the numbers
        of the lab's table, row by row, for the text of each. A lab redraws if an event bubbles."""
        return dict(self.browser.script(f"""
            const [lab, name, only] = arguments;
            const input = document.getElementById(lab + '-' + name);
            const seen = [];
            for (let stop = 0; stop <= input.max && !(only && seen.length); stop++) {{
              input.value = stop;
              input.dispatchEvent(new Event('input'));
              const text = input.getAttribute('aria-valuetext');
              if (only && text !== only) continue;
              input.dispatchEvent(new Event('input', {{bubbles: true}}));
              seen.push([text, [...document.querySelectorAll('#' + lab + ' {ROWS}')]
                .map(e => {NUMBERS})]);
            }}
            return seen;""", lab, name.rstrip("_"), only))

    def slide(self, lab, **shown):
        """Moves each named slider to the stop that shows this text. Gives the table's numbers."""
        for name, text in shown.items():
            self.assertIn(text, self.sweep(lab, name, text))
        return self.browser.each(f"#{lab} {ROWS}", NUMBERS)

    def command(self, lab):
        return self.browser.each(f"#{lab} .command")[0]

    def repeat(self, lab):
        """Runs the command that a lab shows, as a shell reads it."""
        read = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {self.command(lab)}"],
                                       text=True)
        program, *rest = read.splitlines()
        self.assertEqual(program, "ibspec")
        return Run(shlex.join(rest))

    def fact(self, name):
        """The number that the text quotes, with all its digits."""
        [value] = set(self.browser.each(f"main [data-fact={name}] data", "Number(e.value)"))
        return value

    def answer(self, step, reply):
        """Types a reply, or picks the choice that starts with it. Gives the feedback."""
        return self.browser.script("""
            const form = document.querySelector(`#step-${arguments[0]} form`);
            const text = form.querySelector('[type=text]');
            if (text) text.value = arguments[1];
            else [...form.querySelectorAll('label')]
              .find(label => label.innerText.startsWith(arguments[1])).click();
            form.querySelector('button').click();
            return form.querySelector('.feedback').textContent;""", step, str(reply))
