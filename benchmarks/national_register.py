"""A register of Australia's size and layout through `links`, beside pandas reading its main table.

Run: python benchmarks/national_register.py
"""

import random
import sys
import tempfile
from pathlib import Path

from measure import measure, report

ROWS, SITES = 2_150_000, 130_000
FIXED_SHARE = 0.15  # of the rows
HEADINGS = (
    "SDD_ID,LICENCE_NO,DEVICE_REGISTRATION_IDENTIFIER,FORMER_DEVICE_IDENTIFIER,AUTHORISATION_DATE,"
    "CERTIFICATION_METHOD,GROUP_FLAG,SITE_RADIUS,FREQUENCY,BANDWIDTH,CARRIER_FREQ,EMISSION,"
    "DEVICE_TYPE,TRANSMITTER_POWER,TRANSMITTER_POWER_UNIT,SITE_ID,ANTENNA_ID,POLARISATION,AZIMUTH,"
    "HEIGHT,TILT,FEEDER_LOSS,LEVEL_OF_PROTECTION,EIRP,EIRP_UNIT,SV_ID,SS_ID,EFL_ID,EFL_FREQ_IDENT,"
    "EFL_SYSTEM,LEQD_MODE,RECEIVER_THRESHOLD,AREA_AREA_ID,CALL_SIGN,AREA_DESCRIPTION,AP_ID,"
    "CLASS_OF_STATION_CODE,SUPPLIMENTAL_FLAG,EQ_FREQ_RANGE_MIN,EQ_FREQ_RANGE_MAX,"
    "NATURE_OF_SERVICE_ID,HOURS_OF_OPERATION,SA_ID,RELATED_EFL_ID,EQP_ID,ANTENNA_MULTI_MODE,"
    "POWER_IND,LPON_CENTER_LONGITUDE,LPON_CENTER_LATITUDE,TCS_ID,TECH_SPEC_ID,DROPTHROUGH_ID,"
    "STATION_TYPE,STATION_NAME"
)
PEER = "import sys, pandas; pandas.read_csv(sys.argv[1], low_memory=True, dtype=str)"
OURS = "import sys, zonecast; print(len(zonecast.links(links=sys.argv[1]).layers['links']))"


def write_register(folder: Path) -> int:
    """Made-up hops among base stations. Returns how many hops there are."""
    chance, hops = random.Random(1), 0
    (folder / "antenna.csv").write_text("ANTENNA_ID,GAIN\n1,38\n")
    with (folder / "site.csv").open("w") as file:
        file.write("SITE_ID,LATITUDE,LONGITUDE,NAME,ELEVATION\n")
        for site in range(0, SITES, 2):
            lat, lon = chance.uniform(-32, -20), chance.uniform(118, 148)
            for end in (0, 1):
                file.write(f'{site + end},{lat + end / 9:.5f},{lon:.5f},"Hill {site}, east",90\n')
    cells = dict.fromkeys(HEADINGS.split(","), "") | {
        "SDD_ID": "{row}", "LICENCE_NO": "{pair}/1", "DEVICE_REGISTRATION_IDENTIFIER": "9{row}",
        "AUTHORISATION_DATE": "2020-01-31", "FREQUENCY": "{hz}", "BANDWIDTH": "28000000",
        "EMISSION": "28M0D7W", "DEVICE_TYPE": "{role}", "TRANSMITTER_POWER": "1",
        "TRANSMITTER_POWER_UNIT": "W", "SITE_ID": "{site}", "ANTENNA_ID": "1", "POLARISATION": "V",
        "AZIMUTH": "{azimuth:.2f}", "HEIGHT": "30", "TILT": "0", "FEEDER_LOSS": "1", "EIRP": "6310",
        "EIRP_UNIT": "W", "SV_ID": "2", "SS_ID": "200", "EFL_ID": "{row}",
        "EFL_FREQ_IDENT": "7{row}", "CLASS_OF_STATION_CODE": "{kind}", "RELATED_EFL_ID": "{far}",
        "HOURS_OF_OPERATION": "00:00-23:59", "STATION_NAME": '"Hill {site}, east"',
    }  # fmt: skip
    line = ",".join(cells.values()) + "\n"
    with (folder / "device_details.csv").open("w") as file:
        file.write(HEADINGS + "\n")
        for pair in range(0, ROWS, 2):
            fixed, site = chance.random() < FIXED_SHARE, chance.randrange(0, SITES, 2)
            hz = 7_500_000_000 + 28_000_000 * chance.randrange(20)
            hops += fixed
            for end in (0, 1):
                row = line.format(
                    row=pair + end, pair=pair, hz=hz, role="TR"[end], site=site + end,
                    azimuth=360 * chance.random(), kind="FX" * fixed,
                    far=pair + 1 - end if fixed else "",
                )  # fmt: skip
                file.write(row)
    return hops


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        hops = write_register(Path(folder))
        ours = measure(sys.executable, "-c", OURS, folder)
        peer = measure(sys.executable, "-c", PEER, Path(folder, "device_details.csv"))
    if int(ours.output.split()[-1]) != hops:
        raise SystemExit(f"The register has {hops:,} hops, and Zonecast found {ours.output}")
    report(f"pandas, {ROWS:,} rows (CPU s)", peer.cpu_seconds)
    report(f"Zonecast, {hops:,} links among them (s)", ours.seconds, most=60)
    report("The same (CPU s)", ours.cpu_seconds)
    report("Ratio of CPU time", ours.cpu_seconds / peer.cpu_seconds)
    report("Peak memory (MB)", ours.peak_mb, most=1500)


if __name__ == "__main__":
    main()
