"""link: an itemised budget."""

from pathlib import Path
from typing import Annotated, Any

import typer

from compliance.cli import options as shared
from compliance.cli.console import emit, save, tell_log, warn
from compliance.cli.options import Plain, angle, option
from compliance.problems import InputError, Log


def _figure(*names: str, help: str) -> Any:
    return option(*names, help=help, metavar="NUMBER")


def link(
    context: typer.Context,
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A budget in TOML, which can hold both paths.", show_default=False),
    ] = None,
    frequency_ghz: Annotated[float | None, _figure(help="Of the carrier.")] = None,
    bandwidth_mhz: Annotated[float | None, _figure(help="Of the noise.")] = None,
    latitude: Annotated[str | None, angle("--latitude", "--lat", help="Of the earth station, or of the hop.")] = None,
    longitude: Annotated[str | None, angle("--longitude", "--lon", help="Of the earth station, or of the hop.")] = None,
    altitude_m: Annotated[float | None, _figure(help="Of the station. Default: from the map.")] = None,
    satellite_deg: Annotated[str | None, angle("--satellite", help="The satellite's longitude.")] = None,
    satellite_latitude: Annotated[str | None, angle(help="Default: 0.")] = None,
    satellite_altitude_km: Annotated[float | None, _figure(help="Default: geostationary.")] = None,
    uplink: Annotated[bool, option("--uplink", help="The earth station transmits.")] = False,
    distance_km: Annotated[float | None, _figure(help="Of a terrestrial hop, in place of --satellite.")] = None,
    eirp_dbw: Annotated[float | None, _figure(help="Or give a power and an antenna.")] = None,
    power_dbw: Annotated[float | None, _figure(help="Of the transmitter.")] = None,
    power_dbm: Annotated[float | None, _figure(help="The same in dBm.")] = None,
    tx_gain_dbi: Annotated[float | None, _figure(help="Or give the dish's diameter.")] = None,
    tx_diameter_m: Annotated[float | None, _figure(help="Of the transmitting dish.")] = None,
    tx_loss_db: Annotated[float | None, _figure(help="In the transmitting feeder.")] = None,
    efficiency: Annotated[float | None, _figure(help="Of both dishes. Default: 0.65.")] = None,
    rx_gain_dbi: Annotated[float | None, _figure(help="Or give the dish's diameter.")] = None,
    rx_diameter_m: Annotated[float | None, _figure(help="Of the receiving dish.")] = None,
    rx_loss_db: Annotated[float | None, _figure(help="In the receiving feeder.")] = None,
    g_over_t_db_k: Annotated[float | None, _figure(help="Or give the amplifier's noise.")] = None,
    noise_figure_db: Annotated[float | None, _figure(help="Of the amplifier.")] = None,
    amplifier_noise_k: Annotated[float | None, _figure(help="The same as a temperature.")] = None,
    ground_noise_k: Annotated[float | None, _figure(help="Picked up by an earth station. Default: 30.")] = None,
    extra_loss_db: Annotated[float | None, _figure(help="Any other loss on the path.")] = None,
    polarization: Annotated[
        str | None, option(metavar="KIND", help="circular (default), horizontal or vertical.")
    ] = None,
    no_atmosphere: Annotated[
        bool, option("--no-atmosphere", help="Leave out gas, cloud, rain and scintillation.")
    ] = False,
    water_vapour_g_m3: Annotated[float | None, _figure(help="On a hop. Default: 7.5.")] = None,
    tec_el_m2: Annotated[float | None, _figure(help="Vertical electron content, such as 1e17.")] = None,
    tec_rate_el_m2_s: Annotated[float | None, _figure(help="Its rate of change.")] = None,
    magnetic_field_ut: Annotated[float | None, _figure(help="Along the path. Default: 50.")] = None,
    range_rate_m_s: Annotated[float | None, _figure(help="For the Doppler shift; positive away.")] = None,
    star_flux_jy: Annotated[float | None, _figure(help="Of a radio star in the beam.")] = None,
    off_axis_deg: Annotated[float | None, _figure(help="Show the side-lobe envelope at this angle.")] = None,
    time_percent: Annotated[float | None, _figure(help="The share of the year that may be worse.")] = None,
    worst_month_percent: Annotated[
        float | None, _figure(help="Or the availability in the worst month. Default: 99.")
    ] = None,
    required_cn_db: Annotated[float | None, _figure(help="For the margin.")] = None,
    intermodulation_db: Annotated[float | None, _figure(help="Carrier to intermodulation noise.")] = None,
    format: shared.Format = Plain.text,
    output: shared.Output = None,
    reports: shared.Reports = None,
    config: shared.Config = None,
    templates: shared.Templates = None,
    encoding: shared.Encoding = None,
) -> None:
    """Itemise the budget of a satellite path or a terrestrial hop."""
    from compliance.calculators.link import budget
    from compliance.models.settings import Options
    from compliance.output.files import refuse_inputs
    from compliance.output.formats import budgets
    from compliance.output.reports.document import report_kind, write_reports
    from compliance.output.reports.link_budget import link_report
    from compliance.pipeline import load_settings
    from compliance.readers.files.sources import Library
    from compliance.readers.filings.links import link_flags, link_from_flags, read_link

    for target in reports or []:
        report_kind(target)
    log, flags = (
        Log(),
        link_flags(context.params | {"uplink": None}) | ({"atmosphere": False} if no_atmosphere else {}),
    )
    settings = load_settings(Options(config, templates=templates, encoding=encoding), log)
    library = Library(settings.encoding)
    if bool(file) == bool(flags):
        raise InputError("give a budget file, or else flags, starting with --frequency-ghz (see --help)")
    spec = read_link(library.open(file), log) if file else link_from_flags(flags, uplink)
    tell_log(log)
    refuse_inputs([output, *(reports or [])], [*library.checksums, *settings.checksums])
    found = budget(spec)
    emit(
        budgets.as_json(found, library.checksums) if format == Plain.json else budgets.as_text(found),
        output,
        format == Plain.text,
    )
    write_reports(link_report(found, library.checksums, settings), reports or [], save, warn)
