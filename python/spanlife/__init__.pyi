from . import distributions as distributions, reliability as reliability, units as units
from ._core import __version__ as __version__
from .distributions import (
    Constant as Constant,
    Distribution as Distribution,
    Empirical as Empirical,
    Gumbel as Gumbel,
    Lognormal as Lognormal,
    Mixture as Mixture,
    Normal as Normal,
    Truncated as Truncated,
    Uniform as Uniform,
    Weibull as Weibull,
)
from .errors import (
    FileError as FileError,
    InputError as InputError,
    LimitError as LimitError,
    SpanlifeError as SpanlifeError,
    SpanlifeWarning as SpanlifeWarning,
)
from .reliability import RandomVector as RandomVector
