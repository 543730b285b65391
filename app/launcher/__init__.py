"""Evoke's entry in the applications menu: `entries` makes it, and `start` is what it runs."""
