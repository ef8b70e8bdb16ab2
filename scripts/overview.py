"""Draw docs/images/overview.png from examples/motorway.toml."""

from pathlib import Path

from matplotlib import pyplot

import spanlife as sl
from spanlife.plot._bridge import draw_event
from spanlife.plot._fatigue import draw_damage_by_range, draw_spectrum

ROOT = Path(__file__).parents[1]

data = sl.study.run(ROOT / "examples" / "motorway.toml").data
effect, detail = data["simulation"]["effects"]["midspan"], data["details"]["flange_weld"]
figure, axes = pyplot.subplot_mosaic(
    "AA;BC", figsize=(10, 5.8), height_ratios=[2, 2.4], layout="constrained"
)
draw_event(axes["A"], effect["at_maximum"], data["influence_lines"]["midspan"], data["supports"])
years = f"Cycles in {detail['design_years']:g} years"
draw_spectrum(axes["B"], detail["spectrum"], years, detail["sn_curve"] | {"limit": 0})
draw_damage_by_range(axes["C"], detail["damage_by_range"])
axes["A"].text(5, 0.32, "influence line", color="#0b64a0", size="small", ha="right")
figure.get_layout_engine().set(h_pad=0.08, w_pad=0.1)
count = f"{data['simulation']['vehicle_count'] / 1e6:.1f} million synthetic vehicles"
titles = {
    "A": f"The worst moment under {count}: {effect['maximum']:,.0f} kN m",
    "B": f"Fatigue life left: {detail['remaining_years']:.0f} years",
    "C": "Which cycles do the damage",
}
for key, title in titles.items():
    axes[key].set_title(title, loc="left", weight="bold")
figure.savefig(ROOT / "docs" / "images" / "overview.png", dpi=120)
