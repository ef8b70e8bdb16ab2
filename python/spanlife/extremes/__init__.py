"""Extreme load effects: return levels, jams and the safety of girders."""

from spanlife.extremes._fit import Fit, ReturnLevel
from spanlife.extremes._maxima import fit_maxima, return_level
from spanlife.extremes._peaks import fit_peaks
from spanlife.extremes._warnings import ExtrapolationWarning, FitWarning

__all__ = [
    "ExtrapolationWarning",
    "Fit",
    "FitWarning",
    "ReturnLevel",
    "fit_maxima",
    "fit_peaks",
    "return_level",
]
