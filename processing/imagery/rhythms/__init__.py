"""Decoding imagined movement from the power of the mu and beta rhythms."""
