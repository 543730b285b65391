"""Decoding imagined and attempted movement."""
