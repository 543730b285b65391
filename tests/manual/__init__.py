"""Checks the README and the manual against the product."""
