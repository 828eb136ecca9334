"""The law of the estimates: confidence intervals, and bias."""

from exactwls.estimation._intervals._bias import Correction, correction
from exactwls.estimation._intervals._confidence import Confidence, confidence
from exactwls.estimation._intervals._interval import Interval, interval_text
from exactwls.estimation._intervals._pivots import (
    Chunk,
    Pivots,
    block_sizes,
    chunk_count,
    chunks,
    draw_failures,
    simulate_pivots,
)
from exactwls.estimation._intervals._tails import scale_growth, scale_moments, shape_moments

__all__ = [
    "Chunk",
    "Confidence",
    "Correction",
    "Interval",
    "Pivots",
    "block_sizes",
    "chunk_count",
    "chunks",
    "confidence",
    "correction",
    "draw_failures",
    "interval_text",
    "scale_growth",
    "scale_moments",
    "shape_moments",
    "simulate_pivots",
]
