"""Every sentence that a user reads passes through `tr`, keyed by its English wording."""


def tr(english: str, /, **values: object) -> str:
    """Return the sentence with its `{named}` fields filled in."""
    return english.format(**values)
