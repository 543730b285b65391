"""Spatial filters: weighted sums of channels, each a row of a (components, channels) matrix."""

import numpy as np


def channel_covariance(epochs: np.ndarray) -> np.ndarray:
    """Second moments of band-passed (epochs, channels, samples)."""
    return (epochs @ epochs.mT).mean(axis=0, dtype=float) / epochs.shape[2]


def shrunk(covariance: np.ndarray, shrinkage: float) -> np.ndarray:
    """Move a covariance part of the way to a sphere of the same total variance."""
    sphere = np.eye(len(covariance)) * (np.trace(covariance) / len(covariance) or 1.0)
    return (1 - shrinkage) * covariance + shrinkage * sphere


def inverse_root(covariance: np.ndarray) -> np.ndarray:
    values, vectors = np.linalg.eigh(covariance)
    return (vectors / np.sqrt(values)) @ vectors.T


def spatial_patterns(filters: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    """How each filter's source appears on the scalp (Haufe et al. 2014), as rows."""
    return np.linalg.pinv(filters @ covariance @ filters.T) @ filters @ covariance
