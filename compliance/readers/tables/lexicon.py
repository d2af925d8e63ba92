"""The words by which a header that is not one of ours shows what its column holds. They have no case or accents."""

from typing import NamedTuple


class Terms(NamedTuple):
    words: tuple[str, ...]  # whole words, or runs of them
    stems: tuple[str, ...] = ()  # these count within a word too, as in "Sendeleistung"


def _terms(words: str, stems: str = "") -> Terms:
    """Terms from lists between spaces. An underscore joins the words of a run."""
    return Terms(
        words=tuple(word.replace("_", " ") for word in words.split()),
        stems=tuple(stem.replace("_", " ") for stem in stems.split()),
    )


# What a column is about.
EIRP = _terms("e_i_r_p pire eirps эиим", stems="eirp isotrop")
ERP = _terms("erp e_r_p эим dipole effective_radiated", stems="apparente_rayonnee radiada_aparente")
RADIATED = _terms("", stems="radiated rayonnee radiada irradiata strahlungsleistung")
POWER = _terms(
    "pwr pow moc tsl ptx pout pmax pep txp tx_level transmit_level output_level tx_output rf_output",
    stems="power leistung puissance potenc potenz vermogen sendepegel мощност wattage",
)
POWER_CONTROL = _terms(
    "apc tpc rtpc ulpc cap_auto power_control pwr_control power_ctrl pwr_ctrl power_ctl tx_control "
    "adaptive_power automatic_power auto_power dynamic_power",
    stems="atpc boost leistungsregel controle_de_puissance commande_de_puissance control_de_potencia "
    "control_automatico regulacja_mocy",
)
RISE = _terms(
    "range dynamic increase rise uplift reserve headroom extra additional delta compensation span swing plage rango"
)
DENSITY = _terms("psd esd eirpsd eirpd", stems="spectral spektral leistungsdichte")
ANY_DENSITY = _terms("dens", stems="densit densid dichte плотност gestosc")
WIDTH = _terms(
    "bw obw nbw cbw chbw band_width channel_width chan_width ch_width channel_size channel_spacing emission_width "
    "occupied_width necessary_width carrier_width channel_separation",
    stems="bandwidth bandbre kanalbreite largeur_de_bande largeur_canal ancho_de_banda larghezza_di_banda "
    "largura_de_banda szerokosc_kana ширина_полос",
)
ANY_WIDTH = _terms("width breite largeur ancho larghezza largura szerokosc")
EMISSION = _terms("emis", stems="emission designator emision sendeart")
FREQUENCY = _terms("freq frq", stems="frequen frecuen czestotliw частот")
GAIN = _terms("gain gains zysk", stems="gewinn ganancia guadagno ganho усилени")
TILT = _terms(
    "elevation_angle elev_angle el_angle vertical_angle beam_elevation angle_de_site",
    stems="tilt inclina neigung elevationswinkel",
)
ELEVATION = _terms("elevation elev el elevacion")
AZIMUTH = _terms("az azi azim bearing", stems="azimut azymut acimut")
GROUND = _terms("ground terrain gnd site_height site_elevation site_elev site_level", stems="gelande terreno")
HEIGHT = _terms("height elevation elev level altitude alt hgt", stems="hohe hauteur altura")
DIAMETER = _terms("diam dia dish_size antenna_size", stems="diamet durchmesser")
BEAMWIDTH = _terms("hpbw beam_width sector_width sector_angle", stems="beamwidth halbwertsbreite")
UNIT = _terms("unit units uom einheit unite unites unidad unita unidade jednostka eenheid")

# What qualifies it.
TRANSMITTER = _terms("tx output out rf pa conducted input tsl ptx pout txp", stems="transmit sende emetteur amplifier")
HIGHEST = _terms("max pmax peak upper high highest full top pep", stems="maxim licen authori permit spitze hochst")
LOWEST = _terms("min lower low lowest", stems="minim")
OWN_LIMIT = _terms("upper max", stems="licen authori")
STATE = _terms("status flag type code")
MARGIN = _terms("margin marge margen")
FADE = _terms("fade fading")
INPUT = _terms("input")
ANTENNA = _terms("ant feed feeder flange port", stems="anten")
CARRIER = _terms("f tx centre center carrier channel", stems="transmit assigned")
UPWARD = _terms("up", stems="uptilt")
DOWNWARD = _terms("down", stems="downtilt absenk")
ELECTRICAL = _terms("elec", stems="electri elektri")
VERTICAL = _terms("v vert el elev elevation", stems="verti")
ABOVE_GROUND = _terms(
    "agl magl ftagl above_ground over_ground above_terrain uber_grund ueber_grund u_grund uber_boden sur_sol du_sol "
    "sobre_el_suelo sobre_el_terreno sobre_suelo npt"
)
ABOVE_SEA = _terms(
    "asl masl amsl mamsl msl ftasl ftamsl aod above_sea above_mean_sea sea_level nn nhn uber_meer mum msnm slm npm ngf"
)

# What makes a column harmless.
FAR_END = _terms(
    "rx rcv rcvr far remote rsl rssi rssl rsrp prx return reverse back",
    stems="receiv recep ricev empfang recue recib odbior прием",
)
NOT_A_LEVEL = _terms(
    "noise ber snr cinr pfd flux target trigger step hysteresis tolerance accuracy stability error sigma std "
    "delay db_s speed time exposure",
    stems="thresh sensitiv interfer schwell seuil umbral empfindlich",
)
ELECTRICITY = _terms(
    "mains battery dc ac poe solar load heat draw ups psu grid volt volts voltage current backup usage electric "
    "electrical standby plant cable line",
    stems="consum consomm supply dissipat generator aufnahme verbrauch alimenta",
)
LABEL = _terms(
    "id ref no nr num number code class type category date source note notes comment comments remark remarks name "
    "model make vendor method count index status flag cost price factor manpower horsepower"
)
LOSS = _terms("backoff budget reduction ratio offset", stems="loss attenuat dampfung")
OTHER_WIDTH = _terms("if resolution rbw vbw coherence filter duplex mask video spurious co carbon")
LIMIT = _terms("limit limits regulatory itu mask", stems="grenzwert")
OTHER_FREQUENCY = _terms(
    "band duplex shift offset spacing separation raster plan range if lo clock sampling reuse deviation tuning "
    "resolution rbw vbw coherence filter",
    stems="frequenzband",
)
OTHER_GAIN = _terms(
    "system coding diversity amplifier amp lna processing sidelobe side lobe horizon toward towards gso arc off xpd "
    "cross front reflector repeater passive net"
)
OTHER_ANGLE = _terms(
    "pol polarization polarisation magnetic mag mast tower orbit satellite sat gso arc horizon sun keep sep separation"
)

# A header with one of these is no misspelling of ours.
OF_OTHER_THINGS = (
    ELECTRICITY,
    MARGIN,
    LABEL,
    LOSS,
    LIMIT,
    OTHER_WIDTH,
    OTHER_FREQUENCY,
    OTHER_GAIN,
    OTHER_ANGLE,
    VERTICAL,
)

_UNIT_WORDS = "dbw dbm dbi dbd db mhz ghz khz hz mw kw deg per watt watts"
_COMMON_WORDS = (
    "power eirp erp gain level density antenna ant bandwidth frequency channel width control ctrl range boost atpc "
    "tilt loss height altitude threshold licensed maximum minimum nominal mean avg total transmit enabled site"
)
# Headers in one case often run these together, as in MAXTXPOWER.
MAY_BE_GLUED = frozenset(
    word
    for terms in (POWER, POWER_CONTROL, DENSITY, WIDTH, FREQUENCY, UNIT, TRANSMITTER, HIGHEST, LOWEST, FAR_END)
    for word in terms.words
) | {*_UNIT_WORDS.split(), *_COMMON_WORDS.split(), "agl", "asl", "amsl"}
