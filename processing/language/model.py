"""What the writer is likely to write next."""

from collections.abc import Mapping
from typing import Protocol

from assets.translations import tr
from processing.errors import DataError
from processing.language.frequencies import ACCENTS, FrequencyModel
from processing.language.lexicon import Lexicon

LANGUAGES = tuple(ACCENTS)


class LanguageModel(Protocol):
    """`text` is everything written so far, in any case."""

    def next_characters(self, text: str) -> Mapping[str, float]:
        """Probabilities of lower-case letters, digits, "'" and " ". They sum to 1; none is 0."""

    def completions(self, text: str, count: int) -> list[tuple[str, float]]:
        """The likeliest whole words for the one being written, or the next, best first."""


def load_language_model(
    language: str, lexicon: Lexicon | None = None, transformer: str = ""
) -> LanguageModel:
    """The built-in model, mixed with `transformer` if one is named. Slow only the first time."""
    if language not in LANGUAGES:
        raise DataError(
            tr(
                "There is no language model for “{language}”. Choose one of {known}.",
                language=language,
                known=", ".join(LANGUAGES),
            )
        )
    built_in = FrequencyModel(language, lexicon or Lexicon())
    if not transformer:
        return built_in
    from processing.language.transformer import MixedModel, load_transformer

    return MixedModel(built_in, load_transformer(transformer))
