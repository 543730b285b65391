"""Evoke's Python API."""
