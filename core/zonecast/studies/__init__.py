"""The studies. Each is a folder with `keys.py`, its declaration, and `run.py`, its method.

`keys.py` imports nothing heavy, which keeps --help quick.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from zonecast.schema.result import Output
    from zonecast.schema.study import Study
    from zonecast.schema.working import Question, Recorded, Working

KINDS = (
    "contour", "separation", "links", "route", "footprint", "horizon", "path", "loss_map",
    "screen", "siting", "dossier", "licensing", "sat_to_fs", "gso", "heo", "criteria", "budget",
    "relay",
)  # fmt: skip
EXPLAINED = ("contour", "separation", "screen", "siting", "licensing", "dossier")  # by working.py


def declaration(kind: str) -> type[Study]:
    """The class in the study's keys.py: sat_to_fs is declared by SatToFs."""
    module = import_module(f"zonecast.studies.{kind}.keys")
    study: type[Study] = getattr(module, kind.title().replace("_", ""))
    return study


def compute(study: Study) -> Output:
    """Run one study."""
    from zonecast.schema.plausibility import warn_of_implausible_values

    warn_of_implausible_values(study)
    study.warn_of_unused_keys()
    with study.reading():
        output: Output = import_module(f"zonecast.studies.{study.kind}.run").run(study)
    return output


def explain(study: Study, question: Question, recorded: Recorded) -> Working:
    """The working of one figure of a study, which must agree with what was recorded."""
    with study.reading():
        module = import_module(f"zonecast.studies.{study.kind}.working")
        working: Working = module.explain(study, question, recorded)
    return working
