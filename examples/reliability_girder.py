"""A girder that can fail in bending or in shear: how likely is it, and can FORM be trusted?"""

import spanlife as sl

SPAN = 30.0  # m

model = sl.RandomVector(
    {
        "moment_capacity": sl.Lognormal(mean=14_000, std=1_400),  # kN m
        "shear_capacity": sl.Lognormal(mean=2_200, std=260),  # kN
        "dead": sl.Normal(40, 3),  # kN/m
        "truck": sl.Gumbel(mean=450, std=60),  # kN, the heaviest in the reference period
    },
    correlation={("moment_capacity", "shear_capacity"): 0.6},
)


def bending(moment_capacity, dead, truck):
    return moment_capacity - dead * SPAN**2 / 8 - truck * SPAN / 4


def shear(shear_capacity, dead, truck):
    return shear_capacity - dead * SPAN / 2 - truck


girder = sl.reliability.series({"bending": bending, "shear": shear})
result = sl.reliability.compare(girder, model, budget=50_000, seed=1)

print(result.sampled)
print(result.sampled.reason)
print("Shares of failure:", result.sampled.shares)
print("FORM agrees:", result.agrees, result.form)
print("Most likely way to fail:", result.form.design_points[0])
