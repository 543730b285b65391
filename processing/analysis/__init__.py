"""Offline descriptions of EEG. Their filters look both ways, so no decoder may use them."""
