"""What the columns of life data mean: values, censoring marks and counts."""

from exactwls._io.reading._life._sample import FileSample, read_sample

__all__ = ["FileSample", "read_sample"]
