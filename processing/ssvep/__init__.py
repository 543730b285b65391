"""SSVEP calibration and decoding."""
