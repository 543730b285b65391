"""Figures and the session report."""
