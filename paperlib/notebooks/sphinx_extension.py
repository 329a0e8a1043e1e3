"""The name by which a `_config.yml` from release 0.1 loads the Sphinx extension."""

from paperlib.publishing.sphinx_extension import read_page, setup

__all__ = ["read_page", "setup"]
