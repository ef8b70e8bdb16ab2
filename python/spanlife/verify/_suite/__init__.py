"""The checks, one module for each kernel or source of known values.

They use `numpy.testing`, not `assert`, which `python -O` would strip.
"""

import importlib
import pkgutil

from spanlife.verify._check import Check

CHECKS = [
    value
    for module in pkgutil.iter_modules(__path__)
    for value in vars(importlib.import_module(f"{__name__}.{module.name}")).values()
    if isinstance(value, Check)
]
