"""This package's version, under nengolib's names."""

import re

from spikedyn._version import __version__

version = __version__
version_info = tuple(map(int, re.findall(r"\d+", version)[:3]))
release_type = version.lstrip("0123456789.")
