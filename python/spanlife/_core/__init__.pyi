from spanlife._core._law import *

__version__: str
