"""The P300 speller's calibration and decoding."""
