"""The terms that the kernel recorded for one path, as lines of working."""

from zonecast.propagation.p452.kernel import Solution
from zonecast.propagation.p452.model import coupling_db, together_db
from zonecast.propagation.p452.records import Record
from zonecast.schema.working import Step

_HALF = 0.5


def loss_steps(solution: Solution, line: Record, gains_dbi: float, start: str) -> list[Step]:
    """A detailed solution of one path for one percentage. The last step is its loss, Lb.

    `start` names the end at which the profile starts.
    """
    path, terms = solution.paths[0], solution.terms[0][0]
    coupled_db = float(coupling_db(gains_dbi))
    scatter_db = terms["l_bs"] + coupled_db
    loss_db = together_db(scatter_db, terms["l_bam"]).item()
    # By symbol: the meaning, the value, the unit and the equation.
    rows = {
        "ΔN": ("Refractivity lapse rate", line["delta_n"], "N-units/km", "the climate"),
        "N0": ("Sea-level surface refractivity", line["n0"], "N-units", "the climate"),
        "ae": ("Median effective Earth radius", line["a_e"], "km", "eq. 5, 6a"),
        "hts": (f"Height above sea level at {start}", path["h_ts"], "m", "profile"),
        "hrs": ("The same at the other end", path["h_rs"], "m", "profile"),
        "θt": (f"Horizon elevation at {start}", path["theta_t"], "mrad", "eq. 152–157"),
        "θr": ("The same at the other end", path["theta_r"], "mrad", "eq. 152–157"),
        "dlt": (f"Horizon distance at {start}", path["d_lt"], "km", "profile"),
        "dlr": ("The same at the other end", path["d_lr"], "km", "profile"),
        "θ": ("Angular distance", path["theta"], "mrad", "eq. 159"),
        "ω": ("Share of the path over sea", path["omega"], "", "zones"),
        "β0": ("Time with anomalous propagation", 10 ** path["lg_beta_0"], "%", "eq. 2–4"),
        "Lbfsg": ("Free space and gases", path["l_bfsg"], "dB", "eq. 8"),
        "Lb0p": ("Line of sight, with multipath and focusing", terms["l_b0p"], "dB", "eq. 11"),
        "Ldp": ("Diffraction by terrain and clutter", terms["l_dp"], "dB", "eq. 42"),
        "Lbd": ("Diffraction: Lb0p + Ldp", terms["l_b0p"] + terms["l_dp"], "dB", "eq. 44"),
        "Lba": ("Ducting and layer reflection", terms["l_ba"], "dB", "eq. 46"),
        "Fj": ("Weight of line of sight in the blend", round(path["f_j"], 9), "", "eq. 58"),
        "Fk": ("Weight of diffraction against ducting", round(path["f_k"], 9), "", "eq. 59"),
        "Lbam": ("Blend of Lb0p, Lbd and Lba", terms["l_bam"], "dB", "eq. 60–63"),
        "Lc": ("Aperture-to-medium coupling loss", coupled_db, "dB", "eq. 45b"),
        "Lbs": ("Troposcatter, with Lc", scatter_db, "dB", "eq. 45"),
        "Lb": (
            f"Basic transmission loss, from Lbam and Lbs: {_dominant(path, terms, scatter_db)} "
            "dominates", loss_db, "dB", "eq. 64",
        ),
    }  # fmt: skip
    return [
        Step(symbol, meaning, float(value), unit, f"P.452 {source}" if "eq." in source else source)
        for symbol, (meaning, value, unit, source) in rows.items()
    ]


def _dominant(path: Record, terms: Record, scatter_db: float) -> str:
    if scatter_db < terms["l_bam"]:
        return "troposcatter"
    if path["overshoot"] <= 0:
        return "line of sight" if terms["l_dp"] < 3 else "diffraction"
    ducts = terms["l_ba"] < terms["l_b0p"] + terms["l_dp"] and path["f_k"] < _HALF
    return "ducting" if ducts else "diffraction"
