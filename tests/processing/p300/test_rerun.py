from dataclasses import replace

import pytest

from processing.markers import CLASSIC_MATRIX, Marker
from processing.p300 import offline
from processing.paradigms import Options
from tests.processing.made_up import spelling, trained_model, with_markers


def decode(recording, **options):
    return offline.decode([recording], trained_model(), Options(**options)).data


@pytest.mark.parametrize("at_s", [0.9, 1.0])
def test_a_prior_marker_weighs_its_own_selection_only(at_s):
    word = spelling("AA", response_uv=0.0, repetitions=1)
    marked = with_markers(word, [*word.markers, Marker(at_s, "prior/Z=1 A=0.001")])
    first, second = decode(marked)["selections"]
    assert first["symbol"] == "Z" and second == decode(word)["selections"][1]


def test_a_foreign_prior_marker_is_ignored():
    word = spelling("A")
    assert decode(with_markers(word, [*word.markers, Marker(0.5, "prior/dose=high")])) == decode(
        word
    )


def test_the_live_need_for_attention_is_repeated():
    stopping = {"threshold": 0.97, "repetitions": None, "needs_attention": True}
    away = spelling("AB", response_uv=0.0)
    assert len(decode(away)["text"]) == 2
    assert decode(replace(away, about={"stopping": stopping}))["text"] == ""


def test_a_layout_is_written_key_by_key_and_undo_restores_the_draft():
    matrix = [("<back>", "word:hello", *"CDEF"), *CLASSIC_MATRIX[1:]]
    keys = spelling(["X", "<back>", "H", "word:hello", "<back>"], matrix=matrix, repetitions=8)
    keys = replace(keys, about={"layout": "writing", "text": "OH "})
    assert decode(keys)["text"] == "OH H"
    undo = Marker(keys.times_s[-1], "edit/undo")
    assert decode(with_markers(keys, [*keys.markers, undo]))["text"] == "OH HELLO "


def test_the_language_follows_the_text_so_far():
    word = spelling("THE")
    plain, weighed = (decode(word, repetitions=2, language=own) for own in (None, "en"))
    assert weighed["text"] == "THE"
    assert weighed["selections"][2]["probability"] > plain["selections"][2]["probability"]
