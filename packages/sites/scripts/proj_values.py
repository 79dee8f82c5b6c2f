"""Writes, to the JSON file that is named, where PROJ puts a few points of every EPSG and Esri system. See docs/formats.md."""

import json
import math
import sys
import warnings
from functools import cache

from pyproj import CRS, Transformer, get_codes, proj_version_str
from pyproj.exceptions import ProjError

AUTHORITIES = ["ESRI", "EPSG"]
KINDS = ["PROJECTED_CRS", "GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "COMPOUND_CRS"]
# Shares of the area of use, to the east and to the north. The middle comes first.
SPOTS = [(east, north) for east in (0.5, 0.1, 0.9) for north in (0.5, 0.1, 0.9)]
STEP_DEGREES = 0.001


def codes_in_use(with_deprecated):
    """The authority of each code. Where both use a number, it is EPSG's."""
    return {code: name for name in AUTHORITIES for kind in KINDS for code in get_codes(name, kind, with_deprecated)}


CURRENT = codes_in_use(False)


@cache
def to_wgs84(geodetic_wkt):
    """Finding a datum's shifts is slow, and many systems share one."""
    return Transformer.from_crs(CRS(geodetic_wkt), "EPSG:4326", always_xy=True)


def spots_in(crs):
    """Each spot with a neighbour to its east and one to its north, in the degrees of the system's own datum."""
    west, south, east, north = crs.area_of_use.bounds
    width = east - west if east >= west else east - west + 360
    for across, up in SPOTS:
        lon, lat = west + across * width, south + up * (north - south)
        yield [(lon, lat), (lon + STEP_DEGREES, lat), (lon, lat + STEP_DEGREES)]


def wrapped(lon):
    return (lon + 180) % 360 - 180


def text_of(crs, version):
    try:
        return crs.to_wkt(version)
    except ProjError:
        return None


def values_of(authority, code):
    crs = CRS.from_authority(authority, code)
    flat = crs.sub_crs_list[0] if crs.is_compound else crs
    geodetic = flat.geodetic_crs
    unit = math.degrees(geodetic.axis_info[0].unit_conversion_factor)
    meridian = math.degrees(geodetic.prime_meridian.longitude * geodetic.prime_meridian.unit_conversion_factor)
    project = Transformer.from_crs(geodetic, flat, always_xy=True)
    shift = to_wgs84(geodetic.to_wkt())
    spots = []
    for corners in spots_in(crs):
        own = [(wrapped(lon - meridian) / unit, lat / unit) for lon, lat in corners]
        given = [project.transform(*point) for point in own]
        wgs84 = [shift.transform(*point) for point in own]
        if all(math.isfinite(value) for point in given + wgs84 for value in point):
            spots.append({"given": given, "own": corners[0], "wgs84": wgs84})
    texts = [text_of(flat, version) for version in ("WKT1_ESRI", "WKT1_GDAL")]
    return {
        "ellipsoid": [crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre],
        "spots": spots,
        # A deprecated system has the name of the one that replaced it.
        "texts": [text for text in texts if text and code in CURRENT],
    }


# Some systems have no text in the older forms, which text_of allows for.
warnings.simplefilter("ignore", FutureWarning)
systems = {}
for code, authority in codes_in_use(True).items():
    try:
        systems[code] = values_of(authority, code)
    except (ProjError, AttributeError) as error:
        print(f"{authority}:{code}: {error}", file=sys.stderr)
with open(sys.argv[1], "w", encoding="utf-8") as file:
    json.dump({"version": proj_version_str, "systems": systems}, file)
