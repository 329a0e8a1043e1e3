"""The errors that paperlib raises on purpose. Each message names its cause."""


class PaperlibError(Exception):
    """The base of every error that paperlib raises on purpose."""


class InputError(PaperlibError, ValueError):
    """Data or options that a method cannot work with."""


class UnknownNameError(InputError):
    """A name that is not among the choices. `nearest` is the choice most like it, if any."""

    def __init__(self, message: str, nearest: object = None) -> None:
        super().__init__(message)
        self.nearest = nearest


class EmptyColumnError(InputError):
    """Columns that were asked for hold no numbers."""


class ConvergenceError(PaperlibError, RuntimeError):
    """A solver stopped without an answer."""


class SteadyStateError(ConvergenceError):
    """The equations do not hold at the values given, or at any that were found."""


class SolutionError(ConvergenceError):
    """A linear model has no bounded solution, or more than one."""


class IndeterminacyError(SolutionError):
    """Too many stable roots: many bounded paths satisfy the equations."""


class ExplosiveError(SolutionError):
    """Too few stable roots: every path explodes."""


class DataError(PaperlibError, OSError):
    """A data file is not what it should be, or a data setting is wrong."""


class SourceUnavailableError(DataError):
    """An outside data set is not on this machine and could not be downloaded."""


class ClusterError(PaperlibError, OSError):
    """A dask cluster cannot be reached, or cannot run the work."""


class NotebookError(PaperlibError, RuntimeError):
    """A notebook stopped before its end. `trace` is the failing cell's traceback."""

    def __init__(self, message: str, trace: str = "") -> None:
        super().__init__(message)
        self.trace = trace


class WeakInstrumentWarning(UserWarning):
    """An instrument explains too little for ordinary estimates and bands to be trusted."""


class BandsWarning(UserWarning):
    """Bands may hold the truth less often than their level says."""


class SpecificationWarning(UserWarning):
    """A choice that is allowed but is likely a slip, such as a share for series in levels."""
