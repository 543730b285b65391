"""Puts the manual's commands to the real argument parser."""

import io
import re
from contextlib import redirect_stderr, redirect_stdout
from functools import cache

from app.cli.main import build_parser

_parser = cache(build_parser)


def parsed(words):
    """The arguments, or None; and what the parser printed, such as help or a refusal."""
    with redirect_stdout(io.StringIO()) as said, redirect_stderr(said):
        try:
            return _parser().parse_args(words), ""
        except SystemExit as end:
            return None, said.getvalue() if end.code == 0 else said.getvalue().splitlines()[-1]


def is_synopsis(command):
    """Whether it has placeholders, as in `evoke info REC [--rate HZ]`. Codes have digits."""
    return not command.fenced and any(re.match(r"[A-Z]+\b|\[|.*…", word) for word in command.words)


def fault(command):
    """A fenced command must be whole. Any other may lack arguments, but not invent them."""
    said = parsed(command.words)[1]
    said = said if ": error: " in said else ""
    if command.fenced or command.words[0].startswith("-"):
        return said
    if re.fullmatch(r"[A-Z]+|…", command.words[0]):
        return ""
    usage = parsed([command.words[0], "--help"])[1]
    if ": error: " in usage:
        return usage
    flags = re.findall(r"(?<![\w-])--?[a-z][\w-]*", " ".join(command.words))
    if unknown := set(flags) - set(re.findall(r"--?[a-z][\w-]*", usage)):
        return f"unknown flags {sorted(unknown)}"
    lacking = re.search(r"required|expected .*argument", said)
    return "" if lacking or is_synopsis(command) else said
