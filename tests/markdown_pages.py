"""Reads the pages of the manual: their commands, links, headings and pictures."""
import re
import subprocess
from collections import Counter
from functools import cache
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parent.parent

# How a command starts, where no ```sh says that it is one.
COMMAND = re.compile(r"(\$ )?(\w+=\S+ |sudo |time )*"
                     r"((\S*/)?ibspec|make|mpiexec|mpirun|srun|\S*python3|(tests|tools)/\S+) ")
PLACEHOLDER = re.compile(r"(^|[ =\[])[A-Z]+([ ,:\]]|$)")
SHELLS = ["sh", "bash", "shell"]


def is_whole(command):
    """False in the middle of a continued line, a quotation, a loop or a here-document."""
    if command.endswith("\\"):
        return False
    if not re.search(r"\n|<<|['\"(]|\b(do|then)\b|[|&]$", command):
        return True
    return not subprocess.run(["bash", "-n"], input=command + "\n", capture_output=True,
                              text=True).stderr


def commands_of(block, is_shell):
    command = ""
    for line in block.splitlines():
        start = line.strip()
        if command:
            command += "\n" + line
        elif start and not start.startswith("#") and (is_shell or COMMAND.match(start + " ")):
            command = start.removeprefix("$ ")
        if command and is_whole(command):
            yield command if "<<" in command else re.sub(r" *\\\n *| +# [^'\n]*$|  +# .*$", " ",
                                                         command).strip()
            command = ""
    if command:
        yield command  # and bash will say what is wrong with it


class Page:
    """`commands` are complete, and in the page's order. `mentions` are the other pieces of code,
    such as `--kernel roma`, the name `ibspec plot`, or the template `ibspec plot DIR`."""

    def __init__(self, path):
        self.path, self.text = path, path.read_text("utf-8")
        self.commands, self.mentions, self.links, self.pictures, headings = [], [], [], [], []
        tokens = MarkdownIt().enable("table").parse(self.text)
        for before, token in zip([None, *tokens], tokens):
            if token.type in ["fence", "code_block"]:
                self.read_block(token.content, token.info.strip())
            for part in token.children or [token]:
                self.read_inline(part)
            if before and before.type == "heading_open":
                headings.append("".join(part.content for part in token.children))
        slugs = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
        self.anchors = {slug + f"-{i}" * (i > 0) for slug in slugs for i in range(slugs[slug])}

    def read_block(self, block, language):
        if language == "python":
            self.commands.append(f"python3 - <<'END_OF_BLOCK'\n{block}END_OF_BLOCK")
            return
        for command in commands_of(block, language in SHELLS):
            is_template = language not in SHELLS and PLACEHOLDER.search(command.replace("=", "_"))
            (self.mentions if is_template else self.commands).append(command)

    def read_inline(self, part):
        if part.type == "code_inline":
            code = part.content
            is_name = re.fullmatch(r"\S+|(build/)?ibspec \w+", code)
            is_template = PLACEHOLDER.search(re.sub(r"\b[A-Z_]+=", "=", code)) or re.search(
                r"\.\.\.|…", code)
            is_command = COMMAND.match(code) and not is_name and not is_template
            (self.commands if is_command else self.mentions).append(code)
        elif part.type == "link_open":
            self.links.append(part.attrs["href"])
        elif part.type == "image":
            self.pictures.append(part.attrs["src"])
        elif part.type.startswith("html"):
            self.links += re.findall(r'href="(.*?)"', part.content)
            self.pictures += re.findall(r'src="(.*?)"', part.content)

    def shows(self, picture):
        return any((self.path.parent / source).resolve() == picture for source in self.pictures)

    def command_for(self, picture):
        """RUN-NAME.png is the figure NAME of the page's last command that has --out RUN."""
        out = re.compile(rf"--out[ =]{re.escape(picture.name.split('-')[0])}( |$)")
        return next(filter(out.search, reversed(self.commands)), None)


@cache
def pages():
    paths = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    return {str(path.relative_to(ROOT)): Page(path) for path in paths}


def pictures():
    return sorted((ROOT / "docs/images").iterdir())


def pages_that_draw(picture):
    return [page for page in pages().values() if page.shows(picture) and page.command_for(picture)]
