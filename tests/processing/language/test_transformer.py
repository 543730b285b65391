import sys
from collections import Counter
from itertools import product

import numpy as np
import pytest

from processing.errors import DataError
from processing.language import tokens
from processing.language.model import load_language_model
from processing.language.transformer import load_transformer


def test_characters_sum_over_every_way_to_cut_the_letters(monkeypatch):
    monkeypatch.setattr(tokens, "MAX_PATHS", 1000)
    monkeypatch.setattr(tokens, "NEGLIGIBLE", 0)
    texts = ["a", "A", "b", "ab", "ba", "abb", " "]

    def predict(path):
        return np.random.default_rng([7, *path, len(path)]).dirichlet(np.ones(len(texts)))

    expected = Counter()
    for path in product(range(len(texts)), repeat=3):
        written = "".join(texts[token] for token in path).lower()
        if written.startswith("ab"):
            expected[written[2]] += np.prod([predict(path[:n])[path[n]] for n in range(3)])
    found = tokens.TokenTable(texts).continuations("ab", predict)
    assert found.characters == pytest.approx(dict(expected))


def test_a_missing_extra_names_the_command(tmp_path, monkeypatch):
    (tmp_path / "config.json").write_text("{}")
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.raises(DataError, match="pip install"):
        load_language_model("en", transformer=str(tmp_path))


def test_a_damaged_folder_is_refused(tmp_path):
    pytest.importorskip("torch")
    pytest.importorskip("transformers")
    (tmp_path / "config.json").write_text("{")
    with pytest.raises(DataError, match="cannot be loaded"):
        load_language_model("en", transformer=str(tmp_path))


def test_a_folders_model_is_read_as_one_pass_would_and_mixed_in(tmp_path):
    torch = pytest.importorskip("torch")
    transformers = pytest.importorskip("transformers")
    from tokenizers import Tokenizer, decoders, models

    vocabulary = {character: n for n, character in enumerate('"abcA ')}
    letters = Tokenizer(models.BPE(vocabulary, []))
    letters.decoder = decoders.Fuse()
    transformers.PreTrainedTokenizerFast(tokenizer_object=letters).save_pretrained(tmp_path)
    torch.manual_seed(0)
    shape = transformers.GPT2Config(
        vocab_size=6, n_embd=8, n_layer=1, n_head=1, initializer_range=0.3, eos_token_id=None
    )
    network = transformers.GPT2LMHeadModel(shape).eval()
    network.save_pretrained(tmp_path)

    ids = [vocabulary[character] for character in '"A bcb']
    shares = network(torch.tensor([ids])).logits[0].softmax(-1).detach().numpy()
    expected = np.prod([shares[n - 1, ids[n]] for n in range(2, 6)])
    found = load_transformer(str(tmp_path)).continuations('"A ', "bc")
    assert found.characters["b"] == pytest.approx(expected, rel=1e-4)

    mixed = load_language_model("en", transformer=str(tmp_path))
    assert (
        mixed.next_characters("A BC")["c"]
        > 2 * load_language_model("en").next_characters("A BC")["c"]
    )
    for text in ("", "A BC", "é. ", "x" * 300):
        characters = mixed.next_characters(text)
        assert sum(characters.values()) == pytest.approx(1) and min(characters.values()) > 0
        assert sum(share for _, share in mixed.completions(text, 5)) <= 1
