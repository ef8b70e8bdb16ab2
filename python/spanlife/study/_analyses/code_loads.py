"""`[code_loads.NAME]`: the extreme effects of a code's load model."""

from collections.abc import Mapping

from spanlife.study._analyses._codes import CodeSection, Level, code_tables, named_effects
from spanlife.study._context import Analysis, Context, Outcome
from spanlife.study._mistakes import under


class CodeLoadSection(CodeSection):
    effect: str
    level: Level | None = None


def _run(sections: Mapping[str, CodeLoadSection], context: Context) -> Outcome:
    data = {}
    for name, section in sections.items():
        with under(name):
            data[name] = section.compare(context, section.effect, section.level)
    return Outcome(data, code_tables("Code loads", {name: [own] for name, own in data.items()}))


ANALYSIS = Analysis("code_loads", dict[str, CodeLoadSection], _run, order=42, effects=named_effects)
