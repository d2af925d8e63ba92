/* Rec. ITU-R F.1249-4, Annex 2, in plain scalar C: the baseline of the `separation` benchmark.
 *
 * It follows tests/physics/annex2.py, and the numbers in brackets are the Recommendation's equations.
 * What depends on the station alone is worked out once, as any careful C program would. Angles are in degrees.
 */

#include <math.h>

#define DEG (3.14159265358979323846 / 180)
#define EARTH_RADIUS_KM 6378.14
#define FLATTENING (1 / 298.25)
#define ORBIT_RADIUS_KM 42164.0
#define HORIZON_RADIUS_KM 6378.0
/* Newton's method stops after a step this small, which leaves an error of about its square. */
#define LAST_STEP_DEG 1e-3
#define MOST_STEPS 100

/* One row of the benchmark's table. */
struct station {
    double latitude_deg, longitude_deg, azimuth_deg, elevation_deg, altitude_m, horizon_m;
};

/* One limit of bending: the fit of (11), and the horizon of (10). */
struct bending {
    double constant, linear, square, horizon_deg;
};

/* All that does not depend on the satellite. */
struct site {
    double tan_zeta, cos_zeta, k, sin_beam, cos_beam;
    struct bending most, least;
    double epsilon_1, epsilon_2;
};

static double arccos_deg(double cosine)
{
    if (cosine >= 1)
        return 0;
    if (cosine <= -1)
        return 180;
    return acos(cosine) / DEG;
}

/* (10) */
static double horizon_elevation(double h, double h1, double n0, double delta_n)
{
    double index_at_horizon = 1 + n0 * 1e-6 * pow(1 + delta_n / n0, h1);
    double index_at_antenna = 1 + n0 * 1e-6 * pow(1 + delta_n / n0, h);
    return -arccos_deg((HORIZON_RADIUS_KM + h1) / (HORIZON_RADIUS_KM + h) * index_at_horizon / index_at_antenna);
}

/* (11) */
static double tau(const struct bending *limit, double epsilon)
{
    return 1 / (limit->constant + limit->linear * epsilon + limit->square * epsilon * epsilon);
}

/* (7), by Newton's method as Note 3 asks. */
static double apparent_elevation(const struct bending *limit, double geometric)
{
    double epsilon = fmax(geometric, limit->horizon_deg);
    for (int count = 0; count < MOST_STEPS; count++) {
        double bent = tau(limit, epsilon);
        double tau_slope = -(limit->linear + 2 * limit->square * epsilon) * bent * bent;
        double step = (epsilon - bent - geometric) / (1 - tau_slope);
        epsilon -= step;
        if (fabs(step) < LAST_STEP_DEG)
            break;
    }
    return epsilon;
}

static struct site site_of(const struct station *station)
{
    double h = station->altitude_m / 1000;
    double h1 = station->horizon_m / 1000;
    double zeta_rad = atan((1 - FLATTENING) * (1 - FLATTENING) * tan(station->latitude_deg * DEG)); /* (1) */
    double r1 = EARTH_RADIUS_KM * (1 - FLATTENING * sin(zeta_rad) * sin(zeta_rad)) + h;             /* (2) */
    struct site site = {
        .tan_zeta = tan(fabs(zeta_rad)),
        .cos_zeta = cos(zeta_rad),
        .k = ORBIT_RADIUS_KM / r1,
        .sin_beam = sin(station->elevation_deg * DEG),
        .cos_beam = cos(station->elevation_deg * DEG),
        .most = { /* (11a) */
            .constant = 0.7885809 + 0.175963 * h + 0.0251620 * h * h,
            .linear = 0.549056 + 0.0744484 * h + 0.0101650 * h * h,
            .square = 0.0187029 + 0.0143814 * h,
            .horizon_deg = horizon_elevation(h, h1, 400, -68),
        },
        .least = { /* (11b) */
            .constant = 1.755698 + 0.313461 * h,
            .linear = 0.815022 + 0.109154 * h,
            .square = 0.0295668 + 0.0185682 * h,
            .horizon_deg = horizon_elevation(h, h1, 250, -30),
        },
    };
    site.epsilon_1 = site.most.horizon_deg - tau(&site.most, site.most.horizon_deg);
    site.epsilon_2 = site.least.horizon_deg - tau(&site.least, site.least.horizon_deg);
    return site;
}

/* (5) */
static double satellite_azimuth(double from_meridian, int northern, int satellite_is_west)
{
    if (northern)
        return satellite_is_west ? 180 + from_meridian : 180 - from_meridian;
    return satellite_is_west ? 360 - from_meridian : from_meridian;
}

/* The separation angle, or NaN if the satellite is hidden. */
static double separation(const struct station *station, const struct site *site, double satellite_deg)
{
    double delta_rad = (station->longitude_deg - satellite_deg) * DEG;
    double cos_psi = site->cos_zeta * cos(delta_rad); /* (3) */
    if (cos_psi <= 0)
        return NAN; /* behind the Earth */
    double sin_psi = sqrt(1 - cos_psi * cos_psi);
    double geometric = atan2(site->k * cos_psi - 1, site->k * sin_psi) / DEG; /* (6) */
    if (geometric < site->epsilon_1)
        return NAN;

    double from_meridian = sin_psi > 0 ? arccos_deg(site->tan_zeta * cos_psi / sin_psi) : 0; /* (4) */
    double azimuth = satellite_azimuth(from_meridian, station->latitude_deg >= 0, sin(delta_rad) >= 0);

    double highest = apparent_elevation(&site->most, geometric); /* (7a) */
    double lowest = site->least.horizon_deg;
    if (geometric >= site->epsilon_2)
        lowest = apparent_elevation(&site->least, geometric); /* (7b) */

    double elevation;
    if (highest <= station->elevation_deg)
        elevation = highest; /* (8a) */
    else if (lowest <= station->elevation_deg)
        elevation = station->elevation_deg; /* (8b) */
    else
        elevation = lowest; /* (8c) */

    double cos_azimuth_gap = cos((station->azimuth_deg - azimuth) * DEG);
    return arccos_deg(site->cos_beam * cos(elevation * DEG) * cos_azimuth_gap
                      + site->sin_beam * sin(elevation * DEG)); /* (9) */
}

/* Fills a table of one row a station and one column a position. */
void separations(int station_count, const struct station *stations, int position_count, const double *positions_deg,
                 double *table_deg)
{
    for (int row = 0; row < station_count; row++) {
        struct site site = site_of(&stations[row]);
        for (int column = 0; column < position_count; column++)
            *table_deg++ = separation(&stations[row], &site, positions_deg[column]);
    }
}
