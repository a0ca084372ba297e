"""Turn the lessons of `docs/lessons` into HTML, with a button for each program that they use."""

from __future__ import annotations

import posixpath
import re
import shlex
from base64 import b64encode
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from hpbasic.intake.shipped import shipped
from hpbasic.web.content.examples import work_of

_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
_TOOLS = ("run", "explain", "compare", "sweep")


def lessons() -> list[dict[str, Any]]:
    """Each lesson's title, question, HTML, and what its buttons do."""
    folder = shipped("docs") / "lessons"
    # The table of contents has a row for each: | [1. Title](file) | question | ...
    contents = (folder / "README.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| *\[\d+\. (.+?)\]\((.+?)\) *\| *(.+?) *\|", contents, re.MULTILINE)
    files = [file for _, file, _ in rows]
    return [
        {"title": title, "question": question, **_Lesson(folder, files).render(file)}
        for title, file, question in rows
    ]


class _Lesson:
    def __init__(self, folder: Path, files: list[str]) -> None:
        self._folder, self._files = folder, files
        self._exercises: list[dict[str, Any]] = []

    def render(self, file: str) -> dict[str, Any]:
        markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
        tokens = markdown.parse((self._folder / file).read_text(encoding="utf-8"))
        for token in tokens:
            if token.type == "fence":
                token.type, token.content = "html_block", "".join(self._fence(token))
            elif token.type.startswith("heading"):
                token.tag = f"h{int(token.tag[1]) + 1}"  # The page has the only h1.
            self._adapt_inline(token.children or [])
        html = markdown.renderer.render(tokens, markdown.options, {})
        html = html.replace("<table>", '<div class="table" tabindex="0"><table>')
        return {"html": html.replace("</table>", "</table></div>"), "exercises": self._exercises}

    def _fence(self, token: Token) -> Iterator[str]:
        """A console's commands become buttons, each above what it prints."""
        first, *rest = _COMMAND.split(token.content)
        yield _block(first)
        for command, output in zip(rest[::2], rest[1::2], strict=True):
            try:
                yield self._command(shlex.split(command.replace("\\\n", " "))) + _block(output)
            except (ValueError, OSError):
                yield _block(f"$ {command}\n{output}")

    def _command(self, words: list[str]) -> str:
        _, tool, *arguments = words
        if tool not in _TOOLS:
            raise ValueError(f"the page has no {tool}")
        bits = None
        if "--bits" in arguments:
            at = arguments.index("--bits")
            first, last, step = map(int, f"{arguments[at + 1]}:1".split(":")[:3])
            bits = list(range(first, last + 1, step))
            del arguments[at : at + 2]
        work = work_of(arguments)
        names = [posixpath.basename(word) for word in arguments if word.endswith(".bas")]
        what = f"{tool.capitalize()} {' with '.join(names)}"
        if work["arithmetic"] != "hp9830":
            what += f" in {work['arithmetic']}"
        attributes = f'class="small primary" aria-label="Try it: {escape(what)}"'
        control = self._button(tool, work, bits, attributes)
        return f'<div class="command">{escape(what)}{control}Try it</button></div>'

    def _button(
        self, tool: str, work: dict[str, str], bits: list[int] | None, attributes: str
    ) -> str:
        self._exercises.append({"tool": tool, "work": work, "bits": bits})
        return f'<button type="button" {attributes} data-exercise="{len(self._exercises) - 1}">'

    def _adapt_inline(self, tokens: list[Token]) -> None:
        """The page has no other files, so links become buttons and pictures are embedded."""
        closing = ""
        for token in tokens:
            if token.type == "link_open":
                opening, closing = self._link(str(token.attrs["href"]))
                token.type, token.content = "html_inline", opening
            elif token.type == "link_close":
                token.type, token.content = "html_inline", closing
            elif token.type == "image":
                picture = (self._folder / str(token.attrs["src"])).read_bytes()
                token.attrs["src"] = f"data:image/svg+xml;base64,{b64encode(picture).decode()}"

    def _link(self, target: str) -> tuple[str, str]:
        """What goes before and after a link's words. A page of the manual is only named."""
        file = target.partition("#")[0]
        path = target if "://" in target else posixpath.normpath(f"docs/lessons/{file}")
        if file in self._files:
            lesson = self._files.index(file)
            return f'<button type="button" class="link" data-lesson="{lesson}">', "</button>"
        if file.endswith(".bas"):
            return self._button("edit", work_of([path]), None, 'class="link"'), "</button>"
        return "", f" (<code>{escape(path)}</code>)" if file else ""


def _block(text: str) -> str:
    return f'<pre tabindex="0">\n{escape(text)}</pre>' if text else ""
