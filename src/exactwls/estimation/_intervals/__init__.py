"""The law of the estimates: confidence intervals, and bias."""

from exactwls.estimation._intervals._bias import Correction, computed_correction, correction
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

__all__ = [
    "Chunk",
    "Confidence",
    "Correction",
    "Interval",
    "Pivots",
    "block_sizes",
    "chunk_count",
    "chunks",
    "computed_correction",
    "confidence",
    "correction",
    "draw_failures",
    "interval_text",
    "simulate_pivots",
]
