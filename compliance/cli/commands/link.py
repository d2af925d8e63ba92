"""compliance link: an itemised link budget."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text, tell_log, warn
from compliance.cli.options import TextOrJson, angle, option
from compliance.cli.progress_bar import busy
from compliance.problems import InputError, Log

if TYPE_CHECKING:
    from compliance.models.settings import Options


def _number(*, help: str) -> Any:
    return option(help=help, metavar="NUMBER")


def link(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A budget in TOML, which can hold both paths.", show_default=False),
    ] = None,
    frequency_ghz: Annotated[float | None, _number(help="Of the carrier.")] = None,
    bandwidth_mhz: Annotated[float | None, _number(help="Of the noise.")] = None,
    latitude: Annotated[str | None, angle("--latitude", "--lat", help="Of the earth station, or of the hop.")] = None,
    longitude: Annotated[str | None, angle("--longitude", "--lon", help="Of the earth station, or of the hop.")] = None,
    altitude_m: Annotated[float | None, _number(help="Of the station. Default: from the map.")] = None,
    satellite_deg: Annotated[str | None, angle("--satellite", help="The satellite's longitude.")] = None,
    satellite_latitude: Annotated[str | None, angle(help="Default: 0.")] = None,
    satellite_altitude_km: Annotated[float | None, _number(help="Default: geostationary.")] = None,
    uplink: Annotated[bool, option("--uplink", help="The earth station transmits.")] = False,
    distance_km: Annotated[float | None, _number(help="Of a terrestrial hop, in place of --satellite.")] = None,
    eirp_dbw: Annotated[float | None, _number(help="Or give a power and an antenna.")] = None,
    power_dbw: Annotated[float | None, _number(help="Of the transmitter.")] = None,
    power_dbm: Annotated[float | None, _number(help="The same in dBm.")] = None,
    tx_gain_dbi: Annotated[float | None, _number(help="Or give the dish's diameter.")] = None,
    tx_diameter_m: Annotated[float | None, _number(help="Of the transmitting dish.")] = None,
    tx_loss_db: Annotated[float | None, _number(help="In the transmitting feeder.")] = None,
    efficiency: Annotated[float | None, _number(help="Of both dishes. Default: 0.65.")] = None,
    rx_gain_dbi: Annotated[float | None, _number(help="Or give the dish's diameter.")] = None,
    rx_diameter_m: Annotated[float | None, _number(help="Of the receiving dish.")] = None,
    rx_loss_db: Annotated[float | None, _number(help="In the receiving feeder.")] = None,
    g_over_t_db_k: Annotated[float | None, _number(help="Or give the amplifier's noise.")] = None,
    noise_figure_db: Annotated[float | None, _number(help="Of the amplifier.")] = None,
    amplifier_noise_k: Annotated[float | None, _number(help="The same as a temperature.")] = None,
    ground_noise_k: Annotated[float | None, _number(help="Picked up by an earth station. Default: 30.")] = None,
    extra_loss_db: Annotated[float | None, _number(help="Any other loss on the path.")] = None,
    polarization: Annotated[
        str | None,
        option(metavar="KIND", help="circular, horizontal or vertical. Default: circular, or on a hop, horizontal."),
    ] = None,
    no_atmosphere: Annotated[
        bool, option("--no-atmosphere", help="Leave out gas, cloud, rain and scintillation.")
    ] = False,
    water_vapour_g_m3: Annotated[float | None, _number(help="On a hop. Default: 7.5.")] = None,
    tec_el_m2: Annotated[float | None, _number(help="Vertical electron content, such as 1e17.")] = None,
    tec_rate_el_m2_s: Annotated[float | None, _number(help="Its rate of change.")] = None,
    magnetic_field_ut: Annotated[float | None, _number(help="Along the path. Default: 50.")] = None,
    range_rate_m_s: Annotated[float | None, _number(help="For the Doppler shift; positive away.")] = None,
    star_flux_jy: Annotated[float | None, _number(help="Of a radio star in the beam.")] = None,
    off_axis_deg: Annotated[float | None, _number(help="Show the side-lobe envelope at this angle.")] = None,
    time_percent: Annotated[float | None, _number(help="The share of the year that may be worse.")] = None,
    worst_month_percent: Annotated[
        float | None, _number(help="Or the availability in the worst month. Default: 99.")
    ] = None,
    required_cn_db: Annotated[float | None, _number(help="For the margin.")] = None,
    intermodulation_db: Annotated[float | None, _number(help="Carrier to intermodulation noise.")] = None,
    format: shared.Format = TextOrJson.text,
    output: shared.Output = None,
    reports: shared.Reports = None,
    config: shared.Config = None,
    templates: shared.Templates = None,
    encoding: shared.Encoding = None,
) -> None:
    """Itemise the budget of a satellite path or a terrestrial hop."""
    from compliance.models.settings import Options

    # Each flag under the key that it has in a budget file. None is a flag that was not given.
    flags = {
        "frequency_ghz": frequency_ghz,
        "bandwidth_mhz": bandwidth_mhz,
        "latitude": latitude,
        "longitude": longitude,
        "altitude_m": altitude_m,
        "satellite_deg": satellite_deg,
        "satellite_latitude": satellite_latitude,
        "satellite_altitude_km": satellite_altitude_km,
        "distance_km": distance_km,
        "eirp_dbw": eirp_dbw,
        "power_dbw": power_dbw,
        "power_dbm": power_dbm,
        "tx_gain_dbi": tx_gain_dbi,
        "tx_diameter_m": tx_diameter_m,
        "tx_loss_db": tx_loss_db,
        "efficiency": efficiency,
        "rx_gain_dbi": rx_gain_dbi,
        "rx_diameter_m": rx_diameter_m,
        "rx_loss_db": rx_loss_db,
        "g_over_t_db_k": g_over_t_db_k,
        "noise_figure_db": noise_figure_db,
        "amplifier_noise_k": amplifier_noise_k,
        "ground_noise_k": ground_noise_k,
        "extra_loss_db": extra_loss_db,
        "polarization": polarization,
        "atmosphere": False if no_atmosphere else None,
        "water_vapour_g_m3": water_vapour_g_m3,
        "tec_el_m2": tec_el_m2,
        "tec_rate_el_m2_s": tec_rate_el_m2_s,
        "magnetic_field_ut": magnetic_field_ut,
        "range_rate_m_s": range_rate_m_s,
        "star_flux_jy": star_flux_jy,
        "off_axis_deg": off_axis_deg,
        "time_percent": time_percent,
        "worst_month_percent": worst_month_percent,
        "required_cn_db": required_cn_db,
        "intermodulation_db": intermodulation_db,
    }
    options = Options(config=config, templates=templates, encoding=encoding)
    _itemise(file, flags, uplink=uplink, options=options, format=format, output=output, reports=reports or [])


def _itemise(
    file: Path | None,
    flags: dict[str, Any],
    *,
    uplink: bool,
    options: "Options",
    format: TextOrJson,
    output: Path | None,
    reports: list[Path],
) -> None:
    """Reads the link from the file or from the flags, and writes its budget."""
    from compliance.calculators.link.budget import budget_of
    from compliance.cli.reporting import write_reports
    from compliance.output.files import refuse_inputs, refuse_one_file_for_two
    from compliance.output.formats.budgets import as_json, as_text
    from compliance.output.reports.kinds import report_kind
    from compliance.output.reports.link_budget import link_report
    from compliance.pipeline import load_settings
    from compliance.readers.files.sources import Library
    from compliance.readers.filings.links import link_flags, link_from_flags, read_link

    for target in reports:
        report_kind(target)  # refuses a bad name before anything is printed
    refuse_one_file_for_two(output, reports)
    if options.templates and not reports:
        warn("--templates has no effect without --report")
    if file and uplink:
        warn("--uplink has no effect on a budget file, whose own tables say which path is which")
    log = Log()
    settings = load_settings(options, log)
    library = Library(settings.encoding)
    given_flags = link_flags(flags)
    if file and not given_flags:
        described_link = read_link(library.open(file), log)
    elif given_flags and not file:
        described_link = link_from_flags(given_flags, uplink, warn)
    else:
        raise InputError("give a budget file, or else flags, starting with --frequency-ghz (see --help)")
    tell_log(log)
    refuse_inputs(targets=[output, *reports], inputs=[*library.checksums, *settings.checksums])

    with busy("working out the budget"):
        budget = budget_of(described_link)
    if format is TextOrJson.json:
        emit_data(as_json(budget, library.checksums), output)
    else:
        emit_text(as_text(budget), output)
    write_reports(link_report(budget, library.checksums, settings), reports)
