"""The declaration of `budget`."""

from typing import ClassVar, Literal

from zonecast.scene.keys import freq_key
from zonecast.scene.satellites.keys import MASK_SERVICES, mask_key
from zonecast.schema.conditions import given
from zonecast.schema.declaration import Alternatives, Rules, key, keys_in, only_when
from zonecast.schema.keyset import Keys
from zonecast.schema.result import a_table
from zonecast.schema.source import Source
from zonecast.schema.study import Study
from zonecast.schema.worksheet import WORKING

Table4 = Literal["sa1626_a", "sa1626_b", "sa1626_c", "sa1626_d"]


_satellite, _station = keys_in("Satellite"), keys_in("Earth station", "station")
_fixed = keys_in("Fixed receiver", "link")


class DownlinkKeys(Keys):
    alternatives: ClassVar[Alternatives] = (
        ("sat_gain_dbi", "sat_diameter_m"),
        ("gain_dbi", "diameter_m"),
    )
    owner = "satellite"

    altitude_km: float | None = _satellite(
        None, "The satellite's altitude. Without it there is no budget.", 100, 2e6, essential=True
    )
    min_altitude_km: float | None = _satellite(
        None, "Lowest altitude at which an elliptical orbit transmits, for the pfd.", 100, 2e6
    )
    tx_power_dbw: float | None = _satellite(
        None, "Power at the transmitter's output.", -40, 50, essential=True
    )
    peak_factor_db: float = _satellite(
        0.0, "Ratio of peak to mean power, if tx_power_dbw is the amplifier's maximum power.", 0, 30
    )
    back_off_db: float = _satellite(
        0.0, "Output back-off from tx_power_dbw.", 0, 30, label="Back-off"
    )
    tx_feeder_loss_db: float = _satellite(0.5, "Filter and cable loss.", 0, 30)
    sat_gain_dbi: float | None = _satellite(
        None, "Peak gain of the satellite's antenna.", -10, 100, essential=True
    )
    sat_diameter_m: float | None = _satellite(
        None, "Diameter of the satellite's antenna, instead of its gain.", 0.01, 100
    )
    rate_mbps: float = _satellite(400.0, "Data rate.", 1e-6, 1e5, essential=True, label="Data rate")
    bits_per_symbol: float = _satellite(
        2.0, "Data bits in each symbol: 2 for uncoded QPSK, 1 with a code of rate ½.", 0.01, 16
    )
    elevation_deg: float = _station(10.0, "Elevation of the satellite.", 0, 90)
    edge_loss_db: float = _station(
        3.0, "Allowance for being at the edge of the beam.", 0, 30, label="Beam-edge loss"
    )
    atmosphere_loss_db: float = _station(0.0, "Loss in the atmosphere and in rain.", 0, 100)
    gain_dbi: float | None = _station(
        None, "Peak gain of the earth station's antenna.", -10, 100, essential=True
    )
    diameter_m: float | None = _station(
        None, "Dish diameter, in place of the gain.", 0.01, 500, label="Dish diameter"
    )
    efficiency_pct: float = _station(
        55.0, "Aperture efficiency of an antenna given by its diameter.", 10, 100
    )
    noise_temp_k: float = _station(150.0, "Noise temperature of receiver and antenna.", 3, 1e5)
    implementation_loss_db: float = _station(1.0, "Filter and demodulator loss.", 0, 30)
    required_ebn0_db: float = _station(11.5, "The Eb/N0 that the link needs.", -2, 40)
    mask: str | Source | None = mask_key(
        None, "Limit on the pfd. The default is sa1626 in 14.8–15.35 GHz, and article21 elsewhere."
    )
    service: str = key(
        "srs",
        "The service, which selects the row of the mask.",
        group="Mask",
        choices=MASK_SERVICES,
    )


class FixedReceiverKeys(Keys):
    """A receiver of the user's own."""

    alternatives: ClassVar[Alternatives] = (("fs_criterion_dbw_mhz", "fs_noise_figure_db"),)
    rules: ClassVar[Rules] = (
        only_when(~given("fs_criterion_dbw_mhz"), "fs_criterion_dbw_mhz is given", "i_over_n_db"),
    )

    fs_gain_dbi: float | None = _fixed(None, "Peak gain of your own receiver.", -10, 70)
    mobile: bool = _fixed(
        False, "The receiver is mobile. It may then point its peak gain at the satellite, at any "
        "elevation and with any polarization.",
    )  # fmt: skip
    feeder_loss_db: float = _fixed(0.0, "Feeder and multiplexer loss of your own receiver.", 0, 30)
    fs_criterion_dbw_mhz: float | None = _fixed(
        None, "Permissible long-term interference at your own receiver.", -200, -80
    )
    fs_noise_figure_db: float | None = _fixed(
        None, "Noise figure of your own receiver, instead of fs_criterion_dbw_mhz.", 0, 30
    )
    i_over_n_db: float = _fixed(-10.0, "Permissible I/N, used with the noise figure.", -40, 40)


class Budget(FixedReceiverKeys, DownlinkKeys, Study):
    """A space-research downlink budget, with its pfd against the mask (ITU-R SA.1626).

    The study also gives the single-entry pfd that fixed receivers tolerate in their main beams. The
    defaults are those of the Recommendation's Tables 3 and 4.
    """

    kind = "budget"
    title = "Downlink budget"
    figures = ("budgets.margin_db", "budgets.link_margin_db", "budgets.pfd_margin_db")
    products = (
        a_table(
            "budgets",
            "Downlink",
            range_km="Slant range at the elevation given.",
            eirp_dbw="E.i.r.p. on the beam's axis.",
            loss_db="Free-space loss.",
            ebn0_db="Eb/N0 after every loss.",
            link_margin_db="Eb/N0 minus the required Eb/N0.",
            pfd_dbw_m2_4khz="Free-space pfd on the beam's axis, at the elevation given.",
            pfd_dbw_m2_mhz="The same pfd in 1 MHz.",
            pfd_margin_db="The mask minus that pfd.",
            worst_pfd_margin_db="Lowest pfd margin for any pointing of the beam, from the lowest "
            "altitude.",
            worst_arrival_deg="Angle of arrival at which the pfd margin is lowest.",
            margin_db="The lesser of the link's margin and the worst pfd margin.",
        ),
        a_table(
            "fixed_receivers",
            "What fixed receivers tolerate",
            receiver="The fixed system.",
            gain_dbi="Its peak gain.",
            noise_dbw="Thermal noise in its bandwidth, from its noise figure.",
            level_dbw_mhz="Permissible long-term interference at your own receiver.",
            pfd_dbw_m2_mhz="Single-entry pfd in the receiver's main beam that gives the "
            "permissible interference.",
            main_beam_margin_db="That pfd minus the satellite's, with both beams aligned: on the "
            "horizon, or overhead for a mobile receiver.",
        ),
        WORKING,
    )

    freq_ghz: float = freq_key()
    presets: list[Table4] | None = _fixed(
        None,
        "Fixed receivers of SA.1626 Table 4. In 14.8–15.35 GHz all four are used by default, "
        "unless you give your own receiver.",
        label="Reference systems",
    )
    polarization_advantage_db: float | None = _fixed(
        None, "Polarization discrimination against the satellite's signal. The default is the 3 dB "
        "of Table 4, for a circularly polarized wave on a linearly polarized antenna. A mobile "
        "receiver has none by default.", 0, 30,
    )  # fmt: skip

    @property
    def in_band(self) -> bool:
        return 14.8 <= self.freq_ghz <= 15.35
