"""A traffic model beside a record, by the checks of Miki, Goto, Murakoshi and Tateishi."""

from spanlife.comparison._compare import Comparison, compare
from spanlife.comparison._statistics import TrafficStatistics, traffic_statistics
from spanlife.comparison._weights import redraw_weights

__all__ = ["Comparison", "TrafficStatistics", "compare", "redraw_weights", "traffic_statistics"]
