"""The errors, where the tracebacks of release 0.1 place them. Import them from `paperlib`."""

from paperlib.core.errors import *  # noqa: F403
