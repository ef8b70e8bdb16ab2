"""Design live loads."""

from spanlife.design._japan_1956 import l20_moment, t20_moment

__all__ = ["l20_moment", "t20_moment"]
