"""Every sentence has its French, with the same fields. Run this file to list those that lack it."""

import ast
import json
from pathlib import Path
from string import Formatter

from assets.translations import catalogue

ROOT = Path(__file__).parents[1]


def sentences():
    found = {}
    for package in ("app", "hardware", "processing", "stimuli"):
        for path in sorted((ROOT / package).rglob("*.py")):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr":
                    assert isinstance(node.args[0], ast.Constant), f"{path}:{node.lineno}"
                    found.setdefault(node.args[0].value, path.relative_to(ROOT))
    return found


def fields(sentence):
    return {part[1:] for part in Formatter().parse(sentence) if part[1] is not None}


def test_french_has_every_sentence_and_no_other():
    assert set(catalogue("fr")) == set(sentences())


def test_french_sentences_have_the_fields_of_the_english():
    for english, french in catalogue("fr").items():
        assert fields(french) == fields(english), french


def test_commands_speak_french(evoke, monkeypatch):
    monkeypatch.setenv("EVOKE_LANGUAGE", "fr")
    assert "fichier" in evoke("info", "absent.xdf").err


if __name__ == "__main__":
    for sentence, path in sentences().items():
        if sentence not in catalogue("fr"):
            print(f"{json.dumps(sentence, ensure_ascii=False)}  # {path}")
