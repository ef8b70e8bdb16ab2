from spanlife._checks import Floats

def count(
    residue: Floats,
    signal: Floats,
    gate: float,
    rule: str | None,
    offset: int = 0,
    portable: bool = False,
) -> tuple[Floats, Floats, Floats, Floats]: ...
