#!/usr/bin/python3
"""Reads a run's fields back with VTK, and checks them against its history.csv and summary.json.

    /usr/bin/python3 tools/checks/vtu.py RUN_DIRECTORY...

Needs Debian's python3-vtk9 and python3-numpy. Exits with 1 at the first error.
"""
import csv
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

# VTK's triangle and quadrilateral; tetrahedron and hexahedron.
CELL_TYPES = {2: {5, 9}, 3: {10, 12}}
GRID_SIDES = ["left", "right", "bottom", "top", "back", "front"]


class CheckError(Exception):
    pass


def require(condition, message):
    if not condition:
        raise CheckError(message)


def read_grid(path):
    reader_errors = []
    reader = vtkXMLUnstructuredGridReader()
    for event in ("ErrorEvent", "WarningEvent"):
        reader.AddObserver(event, lambda *_: reader_errors.append(True))
    reader.SetFileName(str(path))
    reader.Update()
    require(not reader_errors, "VTK cannot read it")
    return reader.GetOutput()


def read_array(name, components, *attribute_sets):
    found = [attributes.GetArray(name) for attributes in attribute_sets if attributes.HasArray(name)]
    require(len(found) == 1, f"expected one array named {name}, found {len(found)}")
    require(found[0].GetNumberOfComponents() == components, f"{name} should have {components} components")
    values = vtk_to_numpy(found[0])
    require(np.isfinite(values).all(), f"{name} is not finite")
    return values


def compute_cell_measures(grid, dimension):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    return read_array("Area" if dimension == 2 else "Volume", 1, sizes.GetOutput().GetCellData())


def check_geometry(grid, mesh, row):
    counts = (grid.GetNumberOfPoints(), grid.GetNumberOfCells())
    if "cells" in row:
        require(counts[1] == int(row["cells"]), f"{counts[1]} cells, unlike the history")
    else:
        require(counts == (mesh["nodes"], mesh["cells"]), f"{counts} nodes and cells, unlike the summary")
    types = {grid.GetCellType(cell) for cell in range(counts[1])}
    require(types <= CELL_TYPES[mesh["dimension"]], f"unexpected cell types {types}")
    require((compute_cell_measures(grid, mesh["dimension"]) > 0).all(), "a cell is inverted")


def select_nodes(entry, case, points):
    """The nodes of a boundary entry, unless they are a group of a mesh file."""
    tolerance = 1e-7 * np.abs(points).max()
    if "box" in entry:
        low, high = np.sort(entry["box"], axis=0)
        return ((points >= low - tolerance) & (points <= high + tolerance)).all(axis=1)
    if isinstance(case["mesh"], dict):
        axis, end = divmod(GRID_SIDES.index(entry["group"].strip().lower()), 2)
        return points[:, axis] == case["mesh"]["grid"][("from", "to")[end]][axis]
    return None


def check_displacement(displacement, points, row, case):
    """Each mean in the history lies within the range of its nodes: exactly, where they all move alike."""
    tolerance = 1e-9 * np.abs(displacement).max()
    for name, entry in case["boundary"].items():
        nodes = select_nodes(entry, case, points)
        values = displacement if nodes is None else displacement[nodes]
        for axis, letter in enumerate("xyz"[: points.shape[1]]):
            column = f"{name}.u{letter}"
            mean = float(row.get(column) or row["'" + column])
            low, high = values[:, axis].min(), values[:, axis].max()
            require(low - tolerance <= mean <= high + tolerance, f"{column} = {mean}, but its nodes span {low} to {high}")


def check_step(grid, row, summary, previous_damage):
    dimension = summary["mesh"]["dimension"]
    require(read_array("t", 1, grid.GetFieldData())[0] == float(row["t"]), "t differs from the history")
    displacement = read_array("displacement", 3, grid.GetPointData())
    require(dimension == 3 or not displacement[:, 2].any(), "a 2D body moves along z")
    points = vtk_to_numpy(grid.GetPoints().GetData())[:, :dimension]
    check_displacement(displacement, points, row, summary["case"])

    stress = read_array("stress", 6, grid.GetCellData())
    require(dimension == 3 or not stress[:, 4:].any(), "a 2D body has shear stress out of its plane")
    require(float(row["elastic"]) <= 0 or stress.any(), "there is elastic energy but no stress")

    damage = read_array("damage", 1, grid.GetPointData(), grid.GetCellData())
    require(0 <= damage.min() and damage.max() <= 1, f"damage spans {damage.min()} to {damage.max()}")
    require(float(row["fracture"]) > 0 or not damage.any(), "there is damage but no fracture energy")
    # A refined mesh begins with the nodes and cells of the earlier ones.
    previous_damage = np.pad(previous_damage, (0, len(damage) - len(previous_damage)))
    # A history field lets single values fall a little, but no crack may heal.
    require((damage >= previous_damage - 0.1).all(), "a crack has healed")
    return np.maximum(damage, previous_damage)


def check_directory(directory):
    summary = json.loads((directory / "summary.json").read_text(encoding="utf-8"))
    with open(directory / "history.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    data_sets = ElementTree.parse(directory / "fields.pvd").findall("Collection/DataSet")
    counts = (len(data_sets), len(rows), summary["steps"]["done"])
    require(len(set(counts)) == 1 and rows, f"the collection, history and summary count {counts} steps")
    times = [float(data_set.get("timestep")) for data_set in data_sets]
    require(all(a < b for a, b in zip(times, times[1:])), "the times in fields.pvd do not increase")

    damage = np.zeros(0)
    for data_set, row in zip(data_sets, rows):
        try:
            grid = read_grid(directory / data_set.get("file"))
            if row is rows[0] or row is rows[-1]:
                check_geometry(grid, summary["mesh"], row)
            damage = check_step(grid, row, summary, damage)
        except CheckError as error:
            raise CheckError(f"{data_set.get('file')}: {error}") from None
    return len(rows)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    for argument in sys.argv[1:]:
        try:
            print(f"{argument}: the fields agree with the history and the summary, to step {check_directory(Path(argument))}")
        except (CheckError, OSError, ElementTree.ParseError) as error:
            sys.exit(f"{argument}: {error}")
