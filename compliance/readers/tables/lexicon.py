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


def _either(*several: Terms) -> Terms:
    return Terms(
        words=tuple(word for terms in several for word in terms.words),
        stems=tuple(stem for terms in several for stem in terms.stems),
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
    "apc tpc rtpc upc aupc ulpc cap_auto power_control pwr_control power_ctrl pwr_ctrl power_ctl tx_control "
    "adaptive_power automatic_power auto_power dynamic_power",
    stems="atpc boost leistungsregel regelhub controle_de_puissance commande_de_puissance control_de_potencia "
    "control_automatico regulacja_mocy",
)
RISE = _terms(
    "range dynamic increase rise uplift reserve headroom extra additional delta compensation span swing plage rango"
)
OFFSET = _terms("offset correction adjustment adjust trim", stems="korrektur")
DENSITY = _terms("psd esd eirpsd eirpd", stems="spectral spektral leistungsdichte")
ANY_DENSITY = _terms("dens", stems="densit densid dichte плотност gestosc")
WIDTH = _terms(
    "bw obw nbw cbw chbw band_width channel_width chan_width ch_width channel_size channel_spacing emission_width "
    "occupied_width necessary_width carrier_width channel_separation ch_spacing chan_spacing "
    "chnl_spacing ch_size ch_separation ch_sep channel_raster ch_raster carrier_spacing cs_mhz",
    stems="bandwidth bandbre kanalbreite largeur_de_bande largeur_canal ancho_de_banda larghezza_di_banda "
    "largura_de_banda szerokosc_kana ширина_полос ширина_канал kanalabstand kanalraster bande_passante "
    "canalis canaliz espacement_canal espacement_des_canaux espacement_entre_canaux separacion_de_canal "
    "separacion_entre_canal spaziatura_canal kanaalafstand odstep_miedzykana",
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
ANTENNA_HEIGHT = _terms(
    "height hgt ht centreline centerline centre_line center_line", stems="hohe hoehe hauteur altura"
)
GROUND_LEVEL = _terms("gl ngl")
STRUCTURE = _terms(
    "mast tower twr pole pylon pylone structure building torre maszt masztu", stems="masthoh masthoeh turmhoh turmhoeh"
)
DIAMETER = _terms("diam dia dish_size antenna_size", stems="diamet durchmesser")
BEAMWIDTH = _terms(
    "hpbw hbw bmwdth beam_width sector_width sector_angle sector_size hp_angle 3_db_angle opening_angle ouverture "
    "apertura azimuth_width az_width horizontal_width",
    stems="beamwidth halbwertsbreite offnungswinkel oeffnungswinkel keulenbreite openingshoek ancho_de_haz "
    "ancho_del_haz largeur_de_faisceau largeur_du_faisceau szerokosc_wiazki ширина_луча ширина_дн",
)
BEAMWIDTH_IF_IN_DEGREES = _either(
    WIDTH, ANY_WIDTH, _terms("hp 3_db beam", stems="sector sektor secteur settore apertur")
)
MODE = _terms("mode modus modo tryb")
UNIT = _terms("unit units uom einheit unite unites unidad unita unidade jednostka eenheid")

# What qualifies it.
TRANSMITTER = _terms("tx output out rf pa conducted input tsl ptx pout txp", stems="transmit sende emetteur amplifier")
HIGHEST = _terms("max pmax peak upper high highest full top pep", stems="maxim licen authori permit spitze hochst")
LOWEST = _terms("min lower low lowest", stems="minim")
OWN_LIMIT = _terms("upper max", stems="licen authori")
CLEAR_SKY = _terms(
    "clear_sky clear_air nominal unfaded without_atpc no_atpc non_atpc w_o_atpc excl_atpc excluding_atpc before_atpc "
    "atpc_off atpc_disabled ohne_atpc sans_atpc sin_atpc without_power_control"
)
CAPABLE = _terms("capable capability supported support available")
IN_USE = _terms("enabled active activated used in_use")
PART_OF_CONTROL = _terms("alarm timer timeout log logging test override fallback limit")
REFERENCE = _terms("ref", stems="referen bezug")
MARGIN = _terms("margin marge margen")
FADE = _terms("fade fading")
INPUT = _terms("input")
RADIO_OUTPUT = _terms("tx rf output conducted current_power", stems="transmit sende emetteur anten")
ANTENNA = _terms("ant feed feeder flange port rf", stems="anten")
CARRIER = _terms("f tx centre center carrier channel", stems="transmit assigned")
UPWARD = _terms("up", stems="uptilt")
DOWNWARD = _terms("down", stems="downtilt absenk")
ELECTRICAL = _terms("elec", stems="electri elektri")
VERTICAL = _terms("v vert el elev elevation", stems="verti")
HORIZONTAL = _terms("h hor horiz az azi azim", stems="horizontal azimut")
ABOVE_GROUND = _terms(
    "agl magl ftagl above_gl above_ground over_ground above_terrain uber_grund ueber_grund u_grund uber_boden "
    "sur_sol du_sol sobre_el_suelo sobre_el_terreno sobre_suelo npt"
)
ABOVE_SEA = _terms(
    "asl masl amsl mamsl msl ftasl ftamsl aod above_sea above_mean_sea sea_level nn nhn uber_meer mum msnm slm npm ngf"
)
# With one of these, a height of a mast may count from sea level.
ALTITUDE = _either(GROUND, GROUND_LEVEL, _terms("altitude alt elevation elev level base foot total absolute"))

# These start an aside, as in "EIRP incl. tolerance" and "Tx power at Rx threshold".
INCLUDING = _terms("incl including inc inkl with plus excl excluding without mit ohne avec sans con sin")
CIRCUMSTANCE = _terms("at when for during after before below under if bei")

# The ends of a hop.
RECEIVER = _terms("rx rcv rcvr rsl rssi rssl rsrp prx", stems="receiv recep ricev empfang recue recib odbior прием")
FAR_SITE = _terms(
    "far remote distant opposite peer partner other_end return reverse back_azimuth back_az back_bearing rx_site "
    "rx_end rx_station remoto remota",
    stems="gegenstelle gegenstation farend",
)
FAR_END = _either(RECEIVER, FAR_SITE)
BOTH_ENDS = _terms("tx_rx rx_tx tx_and_rx transmit_receive local_remote near_far local_and_remote")
END = _terms("site end side station node terminal standort extremite extremo")
TOWARD = _terms("to toward towards nach vers hacia")

# What makes a column harmless. Even an "EIRP (dBW)" with one of the first list is not what the station sends.
NOT_SENT = _terms("noise pfd flux exposure", stems="thresh sensitiv interfer schwell seuil umbral empfindlich")
# These give way to a clear name with a fitting unit.
ABOUT_A_FIGURE = _terms("ber snr cinr trigger step hysteresis tolerance accuracy stability error sigma std delay time")
RATE = _terms("db_s speed")
NOT_A_LEVEL = _either(NOT_SENT, ABOUT_A_FIGURE, RATE)
TARGET = _terms("target ref reference setpoint")
MAINS = _terms(
    "mains battery dc ac poe solar heat draw ups psu grid volt volts voltage",
    stems="consum consomm supply dissipat generator aufnahme verbrauch alimenta",
)
# These mean mains power, unless the header also speaks of the radio's output.
MAYBE_MAINS = _terms("load current backup usage electric electrical standby plant cable line")
# So do these, but only in watts.
EQUIPMENT = _terms(
    "odu idu indoor outdoor modem rack cabinet shelter equipment router heater heating cooling injector rating"
)
ELECTRICITY = _either(MAINS, MAYBE_MAINS)
PAPERWORK = _terms(
    "id nr num number date source note notes comment comments remark remarks name model make vendor count cost "
    "price manpower horsepower project dienstleistung"
)
LABEL = _either(
    PAPERWORK,
    _terms("no ref code class type category method index status flag factor modulation split autonomy outage"),
)
LOSS = _terms("backoff budget reduction ratio offset", stems="loss attenuat dampfung")
OTHER_WIDTH = _terms("if resolution rbw vbw coherence filter duplex mask video spurious")
OTHER_EMISSION = _either(OTHER_WIDTH, _terms("co carbon"))
LIMIT = _terms("limit limits regulatory mask", stems="grenzwert")
REGULATION = _terms("regulatory itu rr legal mask")
OTHER_FREQUENCY = _terms(
    "band duplex shift offset spacing separation raster plan range if lo clock sampling reuse deviation tuning "
    "resolution rbw vbw coherence filter ref",
    stems="frequenzband",
)
HALF_OF_BAND = _terms("high_band low_band upper_band lower_band")
OFF_AXIS_OR_OTHER_ANTENNA = _terms(
    "sidelobe side_lobe back horizon toward towards gso arc off xpd cross diversity repeater passive"
)
# Those that are not in the first list give way to dBi or dBd.
OTHER_GAIN = _either(
    OFF_AXIS_OR_OTHER_ANTENNA, _terms("system coding amplifier amp lna processing front reflector net")
)
HORIZON = _terms("horizon horizont horizonte")
# These have a height above sea level, or a value at it, that says nothing of the ground under the antenna.
OTHER_THAN_SITE = _terms(
    "top tip obstacle obstruction clutter rain isotherm repeater reflector reflection passive satellite "
    "pressure hpa temperature vapour vapor refractivity account acct"
)
OTHER_ANGLE = _terms(
    "pol polarization polarisation magnetic mag mast tower orbit satellite sat gso arc horizon sun keep sep separation"
)

# A header with one of these is no misspelling of ours.
OF_OTHER_THINGS = (
    ELECTRICITY,
    EQUIPMENT,
    MODE,
    MARGIN,
    LABEL,
    LOSS,
    LIMIT,
    OTHER_EMISSION,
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
