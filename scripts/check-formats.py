#!/usr/bin/python3
"""Runs the built command on every layer in a folder of awkward files, and compares what it writes with GDAL's reading.

    scripts/check-formats.py FOLDER [OPTION...]

Options, such as --via-gdal, go to the command. Lines and polygons are simplified into a GeoPackage, a shapefile and
GeoJSON. Points must serve as context. Needs Debian's python3-gdal.
"""
import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("SHAPE_RESTORE_SHX", "YES")

COMMAND = ["node", str(Path(__file__).resolve().parent.parent / "dist" / "cli.js"), "simplify"]
OPTIONS = sys.argv[2:]
DATA_SETS = {".shp", ".gpkg", ".zip", ".gpx", ".geojson", ".fgb"}


class Failure(Exception):
    pass


def require(condition, message):
    if not condition:
        raise Failure(message)


def simplify(spec, output, tolerance, *more):
    arguments = [spec, "-o", str(output), "--tolerance", f"{tolerance:.12f}", "--json", *more, *OPTIONS]
    run = subprocess.run(COMMAND + arguments, capture_output=True, text=True, timeout=300)
    require(run.returncode == 0, f"exit {run.returncode}: {run.stderr.strip()}")
    return json.loads(run.stdout)


def paths_of(geometry):
    """Each path as a list of (x, y, z, m), with None for what it lacks, and its dimension."""
    if geometry is None or geometry.IsEmpty():
        return []
    if geometry.GetGeometryCount():
        return [path for member in geometry for path in paths_of(member)]
    points = [geometry.GetPointZM(i) for i in range(geometry.GetPointCount())]
    points = [(x, y, z if geometry.Is3D() else None, m if geometry.IsMeasured() else None) for x, y, z, m in points]
    return [(points, 2 if geometry.GetGeometryName() == "LINEARRING" else geometry.GetDimension())]


def text_of(value):
    """GDAL hands on the bytes of a .dbf that names no encoding."""
    if not isinstance(value, str):
        return value
    raw = value.encode("utf-8", "surrogateescape")
    return value if raw.decode("utf-8", "replace") == value else raw.decode("cp1252")


class Layer:
    def __init__(self, path, name=0):
        # The command takes a track's elevations for Z, as GDAL does on request, and its times for M, as GDAL never does.
        self.gains_m = Path(path).suffix.lower() == ".gpx" and name == "tracks"
        gdal.SetConfigOption("GPX_ELE_AS_25D", "YES" if self.gains_m else "NO")
        source = ogr.Open(str(path))
        layer = source.GetLayer(name)
        self.crs = layer.GetSpatialRef() and layer.GetSpatialRef().Clone()
        self.fields = [(text_of(field.name), field.GetType(), field.GetSubType()) for field in layer.schema]
        self.ids, self.rows, self.paths = [], [], []
        for feature in layer:
            geometry = feature.GetGeometryRef()
            self.ids.append(feature.GetFID())
            self.rows.append([text_of(feature.GetField(i)) for i in range(len(self.fields))])
            self.paths.append(paths_of(geometry and geometry.GetLinearGeometry()))
        self.points = [point for paths in self.paths for points, _ in paths for point in points]
        self.dimensions = {dimension for paths in self.paths for _, dimension in paths}
        self.declared_points = ogr.GT_Flatten(layer.GetGeomType()) in (ogr.wkbPoint, ogr.wkbMultiPoint)

    def metres_per_unit(self):
        """What a tolerance on the command line is multiplied by, against the coordinates."""
        return 111000 if self.crs and self.crs.IsGeographic() and "ndefined" not in self.crs.GetName() else 1


def is_part(part, whole, ring):
    """Whether the vertices of `part` are among those of `whole`, in order. A ring may be turned or start elsewhere."""
    def within(items, sequence):
        rest = iter(sequence)
        return all(item in rest for item in items)

    if not ring:
        return part[0] == whole[0] and part[-1] == whole[-1] and within(part, whole)
    return part[0] == part[-1] and any(within(part, order + order) for order in (whole, whole[::-1]))


def compare_attributes(before, after, extension, warnings):
    require(len(before.rows) == len(after.rows), f"{len(before.rows)} features became {len(after.rows)}")
    names = [name for name, *_ in after.fields]
    for i, (name, *kind) in enumerate(before.fields):
        # A GeoPackage must hold everything. Another format may lose what a warning names.
        if (extension != ".gpkg" and f'"{name}"' in warnings) or (extension == ".geojson" and not before.rows):
            continue
        require(name in names, f"the field {name} is gone")
        at = names.index(name)
        require([row[i] for row in before.rows] == [row[at] for row in after.rows], f"the values of {name} differ")
        require(extension == ".geojson" or kind == list(after.fields[at][1:]), f"the type of {name} differs")


def compare(before, output, summary):
    extension, warnings = output.suffix, " ".join(summary["warnings"])
    after = Layer(output)
    compare_attributes(before, after, extension, warnings)
    require(len(after.points) == summary["after"], f"it has {len(after.points)} vertices, not {summary['after']}")
    require(extension == ".shp" or before.ids == after.ids, "the feature ids differ")
    if before.crs and not (extension == ".geojson" and "ndefined" in before.crs.GetName()):
        same = after.crs and before.crs.IsSame(after.crs, ["IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES"])
        require(same or (after.crs and before.crs.ExportToProj4() == after.crs.ExportToProj4()), "the CRS differs")
    width = 3 if before.gains_m or (extension == ".geojson" and " M" in warnings) else 4
    for feature, (old, new) in enumerate(zip(before.paths, after.paths)):
        require(len(old) == len(new), f"feature {feature} has another number of parts")
        for (whole, dimension), (part, _) in zip(old, new):
            whole, part = ([point[:width] for point in points] for points in (whole, part))
            require(is_part(part, whole, dimension == 2), f"feature {feature} has vertices that the input has not")
    if extension == ".gpkg":
        faults = validate_gpkg.check(str(output), abort_at_first_error=False)
        require(not faults, f"the validator says {faults}")


def check_shapes(spec, before, folder):
    xs = [x for x, *_ in before.points] or [0]
    tolerance = (max(xs) - min(xs) or 1) / 100 * before.metres_per_unit()
    for extension in (".gpkg", ".geojson") + ((".shp",) if len(before.dimensions) <= 1 else ()):
        output = folder / f"out{extension}"
        try:
            summary = simplify(spec, output, tolerance)
            compare(before, output, summary)
        except Failure as failure:
            raise Failure(f"as {extension}: {failure}")
    return f"{summary['before']} to {summary['after']} vertices"


def write_bends(path, layer, count):
    """Writes `count` copies of a line that bends round the layer's first point, and returns the size of the bend."""
    x, y, *_ = layer.points[0] if layer.points else (0, 0)
    size = 1e-3
    source = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(path))
    lines = source.CreateLayer("bend", layer.crs, ogr.wkbLineString)
    for _ in range(count):
        feature = ogr.Feature(lines.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f"LINESTRING ({x - size} {y - size}, {x} {y + size}, {x + size} {y - size})"))
        lines.CreateFeature(feature)
    return size


def check_points(spec, before, reference, folder):
    bend, output = folder / "bend.shp", folder / "out.gpkg"
    from_shapefile = reference.suffix.lower() == ".shp"
    count = len(before.rows) if from_shapefile else 1
    tolerance = 10 * write_bends(bend, before, count) * before.metres_per_unit()
    # The lines borrow the attributes of the points, so that their encoding and types are tried too.
    for companion in reference.parent.glob(f"{reference.stem}.*") if from_shapefile else ():
        if companion.suffix.lower() in (".dbf", ".cpg"):
            shutil.copy(companion, bend.with_suffix(companion.suffix.lower()))
    summary = simplify(str(bend), output, tolerance, "--context", spec)
    require(summary["after"] == count * (3 if before.points else 2), "a line does not stay on its side of the point")
    if from_shapefile:
        compare_attributes(before, Layer(output), ".gpkg", "")
    return "serves as context"


def check(job):
    spec, reference, name = job
    with tempfile.TemporaryDirectory() as folder:
        try:
            before = Layer(reference, name)
            if before.dimensions == {0} or before.declared_points:
                return True, f"ok      {spec}: {check_points(spec, before, reference, Path(folder))}"
            return True, f"ok      {spec}: {check_shapes(spec, before, Path(folder))}"
        except Failure as failure:
            return False, f"FAILED  {spec} {failure}"


def jobs_in(folder, copy):
    """Each layer's spec, with the file and name under which GDAL reads it. GDAL gets a copy, to add a missing .shx to."""
    shutil.copytree(folder, copy, copy_function=shutil.copyfile)
    copy.chmod(0o700)
    for path in sorted(path for path in folder.iterdir() if path.suffix.lower() in DATA_SETS):
        references = [copy / path.name]
        if path.suffix.lower() == ".zip":
            zipfile.ZipFile(path).extractall(copy / path.stem)
            references = sorted((copy / path.stem).rglob("*.[sS][hH][pP]"))
        layers = [(reference, layer.GetName()) for reference in references for source in [ogr.Open(str(reference))] for layer in source]
        for reference, name in layers:
            yield f"{path}:{name}" if len(layers) > 1 else str(path), reference, name


def main():
    require(len(sys.argv) > 1, __doc__)
    folder = Path(sys.argv[1])
    listing = sorted(folder.iterdir())
    results = []
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(2) as pool:
        for passed, line in pool.map(check, list(jobs_in(folder, Path(scratch) / "copy"))):
            print(line.replace(f"{folder}/", ""), flush=True)
            results.append(passed)
    require(sorted(folder.iterdir()) == listing, f"files were left in {folder}")
    print(f"{sum(results)} of {len(results)} layers passed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(str(failure))
