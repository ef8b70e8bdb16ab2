"""Miki's comparison of model and measurement."""

import pickle

import numpy as np
import pytest
from scipy import stats

import spanlife as sl
from spanlife.comparison import compare_traffic, redraw_weights, traffic_statistics
from spanlife.traffic import Platoons
from spanlife.units import DAY, WEEK
from traffic.models import BUS, CAR, MIX, TRUCK, record

LINE = sl.Beam([40]).moment(at=20)


def test_figures_of_a_record_worked_by_hand():
    """Single axles at 10 m/s, each 4 s on the span. Only the first two share it, for 2 s."""
    vehicles = sl.Vehicles(
        time=[2, 0, 10, 20, 80],
        speed=10,
        axle_loads=[[100], [100], [10], [100], [100]],
        axle_spacings=[[]] * 5,
        lane=[1, 1, 1, 2, 1],
        start=0,
        duration=100,
        downtime=[(50, 70)],
    )
    figures = traffic_statistics(vehicles, LINE, design_range=2000, alpha=0.5, threads=1)
    assert figures.vehicles_per_day == 5 * DAY / 80
    assert figures.heavy_share == 0.8
    assert figures.headway_percentiles[[0, 100]].tolist() == [2, 8]
    assert figures.platoons == figures.shared_entries == figures.heavy_meetings == 2000
    np.testing.assert_allclose(figures.occupancy, np.array([62, 16, 2]) / 80)
    cubes = 3 * 1000**3 + 100**3  # The pair is one flat-topped cycle of 1000 kN m.
    assert figures.damage_per_vehicle == pytest.approx(cubes / 5)
    assert figures.equivalent_range == pytest.approx((cubes / 4) ** (1 / 3))
    assert figures.passages_per_day == pytest.approx(cubes * (0.5 / 2000) ** 3 * DAY / 80)
    assert traffic_statistics(vehicles, LINE, platoon_gap=19, threads=1).platoons == 0
    assert traffic_statistics(vehicles, LINE, heavy=101, threads=1).heavy_meetings == 0
    fifth = traffic_statistics(vehicles, LINE, slope=5, threads=1).damage_per_vehicle
    assert fifth == pytest.approx((3 * 1000**5 + 100**5) / 5)


def test_poisson_traffic_has_poisson_occupancy():
    kinds = {sl.VehicleClass(name, 100, [1], []): 0.5 for name in "ab"}
    lane = sl.Lane(kinds, 900, 20, headway="exponential", min_gap=0)
    vehicles = sl.Traffic(lane).generate(WEEK, seed=1)
    figures = traffic_statistics(vehicles, LINE, heavy=["a"], threads=1)
    np.testing.assert_allclose(figures.occupancy[:3], stats.poisson(0.5).pmf(range(3)), rtol=0.02)
    assert figures.shared_entries == pytest.approx(1e4 * -np.expm1(-0.5), rel=0.02)
    assert figures.heavy_meetings == pytest.approx(5e3 * -np.expm1(-0.25), rel=0.03)
    assert figures.platoons == pytest.approx(2.5e3 * -np.expm1(-0.375), rel=0.04)


def test_redrawn_weights_follow_their_laws_and_nothing_else_changes():
    vehicles = record()
    laws = {"car": 20, "truck": sl.Gumbel(mean=500, std=30), "bus": sl.Uniform(1, 2)}
    again = redraw_weights(vehicles, laws, seed=1)
    trucks = vehicles.vehicle_class == "truck"
    assert stats.kstest(again.gross_weight[trucks], laws["truck"].cdf).pvalue > 1e-4
    np.testing.assert_array_equal(again.time, vehicles.time)
    first = [v.axle_loads.flat[v.axle_loads.starts] / v.gross_weight for v in (vehicles, again)]
    np.testing.assert_allclose(*first)
    with pytest.raises(sl.InputError, match="'bus'"):
        redraw_weights(vehicles, {"car": 20, "truck": 300})


@pytest.mark.parametrize("classified", [True, False])
def test_simulated_weights_tell_wrong_weights_from_wrong_spacing(classified):
    bunched = sl.Lane(MIX, 500, 20, platoons=Platoons([TRUCK], 3, 2.0))
    measured = sl.Traffic(bunched).generate(DAY, seed=1)
    if not classified:
        measured = measured.replace(vehicle_class=None)
    twice = sl.VehicleClass("truck", sl.Lognormal(mean=600, std=120), [0.2, 0.4, 0.4], [3.5, 6], 12)
    model = sl.Traffic(sl.Lane({CAR: 0.7, twice: 0.3}, 500, 20))
    result = compare_traffic(measured, model, LINE, duration=2 * DAY, seed=2, threads=1)
    hybrid = result.simulated_weights
    assert hybrid.damage_per_vehicle == pytest.approx(8 * result.measured.damage_per_vehicle, 0.05)
    assert hybrid.platoons == pytest.approx(result.measured.platoons, rel=0.01)
    assert hybrid.platoons > 5 * result.model.platoons
    assert (
        result.damage_ratio == result.model.damage_per_vehicle / result.measured.damage_per_vehicle
    )
    assert "Platoon pairs" in repr(pickle.loads(pickle.dumps(result)))


def test_a_class_that_the_model_lacks_leaves_out_the_simulated_weights():
    model = sl.Traffic(sl.Lane({BUS: 1}, 100, 20))
    result = compare_traffic(
        record(), model, LINE, duration=DAY, seed=1, design_range=900, threads=1
    )
    assert result.simulated_weights is None
    assert "classes that the model lacks" in repr(result)
    assert "passages a day" in repr(result)


def test_bad_input():
    vehicles = record()
    with pytest.raises(sl.InputError, match="Did you mean 'truck'"):
        traffic_statistics(vehicles, LINE, heavy=["trucks"])
    with pytest.raises(sl.InputError, match="need a design_range"):
        traffic_statistics(vehicles, LINE, alpha=0.8)
    with pytest.raises(sl.InputError, match="need vehicles"):
        traffic_statistics(vehicles[:0], LINE)
    with pytest.raises(sl.InputError, match="no flow"):
        compare_traffic(vehicles, sl.Traffic(sl.Lane(MIX, 0, 20)), LINE)
