"""From files and flags to validated parameters."""

from typing import TYPE_CHECKING

from spikedyn.utils.lazy import exports

if TYPE_CHECKING:
    from spikedyn.pipeline.config.layers import Config, load
    from spikedyn.pipeline.config.settings import Settings
    from spikedyn.pipeline.config.userfiles import merge

__getattr__, __all__ = exports(__name__)
