"""The speller's matrix."""
