"""Flicker, and the SSVEP calibration targets."""
