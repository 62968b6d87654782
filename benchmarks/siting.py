"""Site planning against a baseline that swept every transmitter to every cell, and against screen.

ZONECAST_REFERENCE names the folder that holds dem/N50E006.hgt. The baseline's cost for a country
is extrapolated from one and five transmitters, as it grows in step with their number.
"""

import argparse
import json
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from measure import measure, report, unpack_baseline
from siting_scenes import scene

PARTS = ("country", "district", "accuracy")
LEAST_RATIO = {1000: 25, 10_000: 40}
SCENES = Path(__file__).with_name("siting_scenes.py")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=PARTS, action="append", help="by default all")
    parser.add_argument("--baseline", type=Path, help="a checkout of the baseline commit")
    parser.add_argument(
        "--transmitters", nargs="+", default=["1000", "10000"], metavar="COUNT[:SHARE]",
        help="for the country; 10000:0.05 runs a twentieth of the pieces and extrapolates",
    )  # fmt: skip
    options = parser.parse_args()
    parts = options.part or PARTS
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        baseline = options.baseline or unpack_baseline(folder / "baseline")
        for checkout in (None, baseline):  # compiling would count as memory
            cost("Jacksboro", 0, folder, checkout)
        # Checks come last, because a child process would inherit this one's peak memory.
        mapped = country(options.transmitters, folder, baseline) if "country" in parts else {}
        if "district" in parts:
            district(folder, baseline)
        for count, rasters in mapped.items():
            what = f"The country, {count:,} transmitters"
            accuracy(what, scene("country", count, folder), {"now": rasters}, 100_000 // count)
        if "accuracy" in parts:
            for name, count, cells in (
                ("Jacksboro", 10, None),
                ("Eifel", 20, None),
                ("Eifel", 200, 2000),
            ):
                checkouts = {"now": None} | ({} if cells else {"baseline": baseline})
                both = {who: saved(name, count, folder, each) for who, each in checkouts.items()}
                accuracy(f"{name}, {count} links", scene(name, count, folder), both, cells)


def cost(
    name: str, count: int, folder: Path, checkout: Path | None = None, share: str = "1"
) -> Any:
    """Seconds, CPU seconds and megabytes, in a process of its own."""
    run = measure(sys.executable, SCENES, name, count, folder, share, checkout=checkout)
    return np.array([*json.loads(run.output.splitlines()[-1]), run.peak_mb])


def saved(name: str, count: int, folder: Path, checkout: Path | None) -> dict[str, Any]:
    cost(name, count, folder, checkout)
    return dict(np.load(folder / "rasters.npz"))


def country(sizes: list[str], folder: Path, baseline: Path) -> dict[int, dict[str, Any]]:
    """Returns the rasters of the searches that were run whole."""
    one, five = (cost("country", count, folder, baseline) for count in (1, 5))
    each, mapped = (five - one) / 4, {}
    report("A country of 1,000,000 cells: the baseline's CPU s a transmitter", each[1])
    for size in sizes:
        number, _, share = size.partition(":")
        count = int(number)
        ours, theirs = cost("country", count, folder, share=share or "1"), one + (count - 1) * each
        report(f"{count:,} transmitters{f', from {share} of the pieces' * bool(share)}, s", ours[0])
        report("  CPU s", ours[1])
        report("  times as fast as the baseline", theirs[0] / ours[0], least=LEAST_RATIO.get(count))
        report("  the same in CPU time", theirs[1] / ours[1], least=LEAST_RATIO.get(count))
        report("  peak memory, MB", ours[2], most=1500)
        if not share:
            mapped[count] = dict(np.load(folder / "rasters.npz"))
    return mapped


def district(folder: Path, baseline: Path) -> None:
    ours, theirs = cost("district", 100, folder), cost("district", 100, folder, baseline)
    report("50 by 50 km in 250,000 cells, 100 transmitters, s", ours[0])
    report("  times as fast as the baseline", theirs[0] / ours[0])
    report("  peak memory, MB", ours[2], most=1000)
    thousand = cost("district", 1000, folder)
    report("1,000 transmitters, s", thousand[0])
    report("  peak memory, MB", thousand[2], most=1000)


def accuracy(
    what: str, keys: dict[str, Any], versions: dict[str, dict[str, Any]], cells: int | None
) -> None:
    """The rasters against screen, in every cell or in some drawn at random."""
    from zonecast.geo.grids import Grid

    now = versions["now"]
    grid = Grid(tuple(now["bounds"]), now["margin"].shape)
    chosen = np.random.default_rng(0).permutation(np.argwhere(np.isfinite(now["margin"])))[:cells]
    row, column = chosen.T
    exact_db = screened_db(keys, grid.lat[row], grid.lon[column])
    print(f"{what}, against screen in {len(chosen):,} cells:")
    for who, rasters in versions.items():
        mapped_db, goal = rasters["margin"][row, column], (0.2, 0) if who == "now" else (None, None)
        errors_db = mapped_db - exact_db
        suitable = (mapped_db >= 0) & (rasters["constraint"][row, column] == 0)
        report(
            f"  {who}: too optimistic by over 3 dB, %", 100 * np.mean(errors_db > 3), most=goal[0]
        )
        failing = int(np.sum(suitable & (exact_db < -3)))
        report("    shown as suitable, but fail by over 3 dB", failing, most=goal[1])
        report("    error at the 99th percentile, dB", float(np.percentile(abs(errors_db), 99)))
        report("    most too optimistic, dB", errors_db.max())
        report("    most too conservative, dB", -errors_db.min())


def screened_db(keys: dict[str, Any], lat: Any, lon: Any) -> Any:
    """By screen's own paths and coupling, for many places at once. screen itself checks a few."""
    import zonecast
    from zonecast.base.parallel import run_pieces
    from zonecast.scene.shared_band.band import read_shared_band
    from zonecast.sharing.screening.coupling import couple_band
    from zonecast.sharing.screening.exact import paths_to
    from zonecast.studies.screen.keys import Screen

    keys = {name: value for name, value in keys.items() if name not in ("area", "resolution_m")}
    coupled = couple_band(read_shared_band(Screen.build(keys | {"lat": lat[0], "lon": lon[0]})))
    screener, ends = coupled.screener, coupled.ends
    gain_dbi = partial(screener.pointing(lat[0], lon[0]).highest_gain_dbi, screener.antenna)
    bands = np.arange(ends.subbands.max())
    members = (ends.subbands[:, :1] <= bands) & (bands < ends.subbands[:, 1:])

    def margins_db(places: Any) -> Any:
        pairs, at = ends[np.tile(np.arange(len(ends)), len(places))], places.repeat(len(ends))
        paths = paths_to(screener, pairs, lat[at], lon[at], screener.time_pct)
        (shares,) = screener.shares(screener.couple(pairs, paths, gain_dbi).margin_db)
        return -10 * np.log10((shares.reshape(len(places), -1) @ members).max(axis=1))

    order = np.argsort(lat)
    pieces = np.array_split(order, min(len(lat), len(lat) * len(ends) // 10_000 + 1))
    exact_db = np.empty(len(lat))
    exact_db[order] = np.concatenate(list(run_pieces(margins_db, pieces, "Screening", "threads")))
    few = pd.DataFrame({"lat": lat, "lon": lon}).head(2 + 400 // len(ends))
    own_db = zonecast.screen(rows=few, **keys).tables["screening"]["margin_db"]
    assert np.allclose(own_db, exact_db[: len(few)], atol=1e-3)
    return exact_db


if __name__ == "__main__":
    main()
