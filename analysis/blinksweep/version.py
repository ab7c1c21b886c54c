"""The release, which is also that in CMakeLists.txt."""

__version__ = "1.3.0"
