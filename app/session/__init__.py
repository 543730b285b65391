"""Wires source, recorder, worker and stimulus together."""
