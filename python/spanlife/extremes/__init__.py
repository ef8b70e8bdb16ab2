"""Extreme load effects: return levels, jams and the safety of girders."""
