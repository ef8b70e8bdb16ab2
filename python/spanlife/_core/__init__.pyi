from spanlife._core._law import *
from spanlife._core._sampling import *

__version__: str
