"""ITU's symbol for each area, and the administration that acts for it.

The symbols are second-hand, and who acts for an area is recalled. Never guess one scheme from
the other: MRT is Mauritania to ISO and Martinique to ITU.
"""


def _pairs(text: str) -> dict[str, str]:
    return dict(pair.split("=") for pair in text.split())


# By ISO code, where ITU's symbol is another.
_SYMBOLS = _pairs("""
    AGO=AGL ARE=UAE ASM=SMA BGR=BUL BHS=BAH BMU=BER BRA=B BRN=BRU BWA=BOT CCK=ICO CHE=SUI CIV=CTI
    CMR=CME COK=CKH COL=CLM CRI=CTR CXR=CHR DEU=D DZA=ALG ECU=EQA ESH=AOE ESP=E FRA=F GBR=G
    GIN=GUI GNQ=GNE HUN=HNG IDN=INS IOT=BIO ITA=I JAM=JMC JPN=J KHM=CBG LKA=CLN MAR=MRC MDV=MLD
    MMR=BRM MNP=MRA MRT=MTN MTQ=MRT MUS=MAU MYS=MLA NAM=NMB NER=NGR NGA=NIG NIC=NCG NLD=HOL
    OMN=OMA PAN=PNR PCN=PTC PER=PRU PRI=PTR PRK=KRE PRT=POR PRY=PRG PYF=OCE RWA=RRW SAU=ARS
    SGP=SNG SLB=SLM SLE=SRL SWE=S SYC=SEY TTO=TRD URY=URG VGB=VRG VAT=CVA VNM=VTN WLF=WAL WSM=SMO
    ZAF=AFS
""")
_ACTS_FOR = {
    "AUS": "CCK CXR HMD NFK",
    "CHN": "HKG MAC TWN",
    "DNK": "FRO GRL",
    "F": "ATF BLM GLP GUF MAF MTQ MYT NCL PYF REU SPM WLF",
    "FIN": "ALA",
    "G": "AIA BMU CYM FLK GGY GIB IMN IOT JEY MSR PCN SGS SHN TCA VGB",
    "HOL": "ABW BES CUW SXM",
    "NOR": "BVT SJM",
    "NZL": "COK NIU TKL",
    "USA": "ASM GUM MNP PRI UMI VIR",
}
DEPENDENCIES = {code: symbol for symbol, codes in _ACTS_FOR.items() for code in codes.split()}
_NO_SYMBOL_OF_THEIR_OWN = {"ALA", "ATF", "GGY", "IMN", "JEY", "SGS", "SJM", "TWN", "UMI"}
# The areas that have no ISO code. Kosovo has no symbol either, and so goes by its name.
UNCODED = {
    "Akrotiri and Dhekelia": ("G", "G"),
    "Clipperton Island": ("CPT", "F"),
    "Kosovo": (None, "Kosovo"),
    "Siachen Glacier": (None, None),
    "Spratly Islands": (None, None),
}


def symbols(iso_a3: str) -> tuple[str, str | None]:
    """The area's own symbol, and its administration's. None acts for Antarctica."""
    own = _SYMBOLS.get(iso_a3, iso_a3)
    administration = DEPENDENCIES.get(iso_a3, own)
    if iso_a3 in _NO_SYMBOL_OF_THEIR_OWN:
        own = administration
    return own, None if iso_a3 == "ATA" else administration
