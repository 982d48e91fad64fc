"""The version of the package. A dataset is resumed only by the version that began it."""

__version__ = "0.2.0"
