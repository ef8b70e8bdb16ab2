"""What was read from a study's file of traffic, as data and a table."""

from spanlife.study._context import Outcome
from spanlife.traffic import Vehicles


def screening_summary(vehicles: Vehicles) -> Outcome:
    screening = vehicles.screening
    period = ("epoch", "start", "duration", "downtime", "time_resolution")
    data = {
        name: getattr(screening, name)
        for name in ("format", "read", "dropped", "silences", "notes")
    }
    data |= {"used": len(vehicles)} | {name: getattr(vehicles, name) for name in period}
    data["findings"] = [
        {"count": len(own)}
        | {name: getattr(own, name) for name in ("reason", "impossible", "dropped", "lines")}
        for own in screening.findings
    ]
    return Outcome(data, [screening.table()])
