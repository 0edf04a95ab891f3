"""The ultimate-strength solver beside the rule's flow chart, and the cost of a ship's verdict.

Run as `python -m benchmarks.girder`. Where `sectionproperties` is installed, section and torsion
properties are set beside its own too.
"""

import time
import tracemalloc
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from monitor.girder import SectionModel, section_models, section_properties, ultimate_moments
from monitor.girder.analysis import Analysis
from monitor.girder.buckling.checks import buckling_checks
from monitor.girder.elements import divide
from monitor.girder.torsion import inputs as torsion_inputs
from monitor.girder.torsion.checks import torsion_checks
from monitor.girder.torsion.properties import torsion_properties
from monitor.usecases.assess.assessment import assess_facts
from monitor.usecases.assess.girder import girder, girder_verdict
from monitor.usecases.session import open_session
from tests.girder import flow_chart, sections
from tests.support import CAPE, load_cape

STATES, COMPARED, TURNS = 1000, 5, 3


def seconds(call: Callable[[], object], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return min(times)


def report(words: str, target: str, met: bool) -> None:
    print(f"  {words}; target {target}: {'met' if met else 'MISSED'}")


def solver() -> None:
    model = sections.model(sections.tanker(counts=55), **sections.TANKER)
    random = np.random.default_rng(2)
    states = model.as_built_mm * random.uniform(0.75, 1, (STATES, len(model.parts)))
    print(f"Simulated tanker, {len(divide(model).z_m)} elements, hogging plus sagging")
    # Taken in turns, so that a busy spell on the machine falls on all three.
    turns = [
        [
            seconds(lambda: flow_chart.ultimate_knm(model, states[0])),
            seconds(lambda: ultimate_moments(model, states[0]), 10),
            seconds(lambda: ultimate_moments(model, states)) / STATES,
        ]
        for _ in range(TURNS)
    ]
    reference, one, each = np.min(turns, axis=0)
    tracemalloc.start()
    found = ultimate_moments(model, states)
    peak_mb = (tracemalloc.get_traced_memory()[1] + states.nbytes) / 1e6
    tracemalloc.stop()
    expected = np.array([flow_chart.ultimate_knm(model, state) for state in states[:COMPARED]])
    error = np.abs(np.column_stack([found.hog_knm, found.sag_knm])[:COMPARED] / expected - 1).max()

    print(f"  flow chart: {reference:.2f} s")
    report(f"differs by at most {error:.5%} in {COMPARED} states", "0.2%", error <= 0.002)
    speed = f"{1000 * one:.1f} ms, {reference / one:.0f} times as fast"
    report(f"one state: {speed}", "at least 50", reference / one >= 50)
    speed = f"{1000 * each:.2f} ms a state, {reference / each:.0f} times as fast"
    report(f"{STATES:,} states in one call: {speed}", "at least 200", reference / each >= 200)
    report(f"that call holds at most {peak_mb:.0f} MB", "under 1 GB", peak_mb < 1000)


def solid(model: SectionModel, longest_mm: float = np.inf) -> Any:
    """The same steel in `sectionproperties`, with no element's edge longer than that."""
    import shapely
    from sectionproperties.analysis import Section
    from sectionproperties.pre import Geometry

    pieces, thickness_mm = model.pieces, model.piece_mm(model.as_built_mm)[0]
    lines = shapely.linestrings(1000 * np.stack([pieces.lines.start, pieces.lines.end], axis=1))
    solids = shapely.buffer(lines, thickness_mm / 2, cap_style="flat")[pieces.breadth_m > 0]
    # Grown and shrunk by a hair, to weld pieces that only touch.
    grown = shapely.union_all(shapely.buffer(solids, 0.1, join_style="mitre"))
    steel = grown.buffer(-0.1, join_style="mitre").simplify(0.01)
    if longest_mm < np.inf:
        steel = steel.segmentize(longest_mm)
    section = Section(Geometry(steel).create_mesh(mesh_sizes=0, coarse=True))
    section.calculate_geometric_properties()
    return section


def meshed(model: SectionModel) -> list[float]:
    """Area, neutral axis and inertia."""
    section = solid(model)
    return [section.get_area() / 1e6, section.get_c()[1] / 1e3, section.get_ic()[0] / 1e12]


def properties() -> None:
    design = sections.capesize()
    model = section_models(design)[0]
    built = seconds(lambda: section_models(design), 5)
    states = np.tile(model.as_built_mm, (STATES, 1))
    one = seconds(lambda: section_properties(model, model.as_built_mm), 20)
    each = seconds(lambda: section_properties(model, states), 5) / STATES
    print(f"Simulated capesize, {len(model.members)} members, section properties")
    print(
        f"  model built in {1000 * built:.0f} ms; then {1e6 * one:.0f} us for one state, "
        f"and {1e6 * each:.1f} us a state for {STATES:,}"
    )
    if find_spec("sectionproperties") is None:
        print("  sectionproperties is not installed, so there is no comparison")
        return
    figures = meshed(model)
    theirs = seconds(lambda: meshed(model), 2)
    ours = section_properties(model, model.as_built_mm)
    errors = np.ravel([ours.area_m2, ours.neutral_axis_m, ours.inertia_m4]) / figures - 1
    print(
        f"  sectionproperties, on its coarsest mesh: {theirs:.2f} s a state, "
        f"{theirs / (built + one):.0f} times as long as building and solving, "
        f"and {theirs / one:,.0f} times as long as a further state"
    )
    words = "area {:+.2%}, neutral axis {:+.2%}, inertia {:+.2%} from the solid's".format(*errors)
    report(words, "0.3%", np.abs(errors).max() <= 0.003)


def torsion() -> None:
    model = sections.model([row for row in sections.container_ship() if "profile" not in row])
    print("Simulated container ship's plating, five cells, torsion properties")
    if find_spec("sectionproperties") is None:
        print("  sectionproperties is not installed, so there is no comparison")
        return
    section = solid(model, 100)
    section.calculate_warping_properties()
    ours = torsion_properties(model, model.as_built_mm)
    for name, own, theirs in (
        ("shear centre, m", ours.shear_centre_z_m, section.get_sc()[1] / 1e3),
        ("torsion constant, m4", ours.torsion_m4, section.get_j() / 1e12),
        ("warping constant, m6", ours.warping_m6, section.get_gamma() / 1e18),
    ):
        error = own / theirs - 1
        report(f"{name}: {own:,.3f} against {theirs:,.3f}, {error:+.2%}", "1%", abs(error) <= 0.01)


def buckling() -> None:
    """Each is timed on a section that has been divided already, as in a second state."""
    shape = {"Waterplane coefficient": 0.85, "Bow flare coefficient": 1.2}
    inputs = sections.given(**shape) | {torsion_inputs.CARGO_LENGTH.key: 140.0}
    ship = sections.TANKER | {"ship_type": "container ship", "inputs": inputs}
    model = sections.model(sections.container_ship(counts=47), sections.AMIDSHIPS, **ship)

    def checked(thicknesses: bool) -> object:
        state = Analysis(model, model.as_built_mm)
        found, checks = state.section_buckling, [*buckling_checks(state), *torsion_checks(state)]
        return (found.plate_limit_mm, found.bar_limit_mm) if found and thicknesses else checks

    calls = (
        partial(ultimate_moments, model, model.as_built_mm),
        partial(checked, False),
        partial(checked, True),
    )
    ultimate, *times = np.min([[seconds(call, 5) for call in calls] for _ in range(TURNS)], axis=0)
    print(f"Simulated container ship, {len(model.members)} members")
    print(f"  ultimate moments: {1000 * ultimate:.1f} ms")
    works = ("buckling and torsion", "and the thickness at which each member reaches 1")
    for work, taken in zip(works, times, strict=True):
        words = f"{work}: {1000 * taken:.1f} ms, {taken / ultimate:.1f} times as long"
        report(words, "at most 5", taken <= 5 * ultimate)


def verdict() -> None:
    with TemporaryDirectory() as folder, closing(open_session(Path(folder) / "cape.db")) as session:
        load_cape(session)
        facts = replace(session.facts(CAPE), version="")  # so that nothing is cached
    assessed = seconds(lambda: assess_facts(facts), 5)
    quick, whole = (
        min(seconds(partial(call, assess_facts(facts))) for _ in range(5))
        for call in (girder_verdict, girder)
    )
    print("Simulated capesize, from its records")
    print(f"  every check, and the curves of three states: {whole:.2f} s")
    words = f"the verdict alone: {1000 * quick:.0f} ms, {quick / assessed:.1f} times the parts' own"
    report(words, "at most 1", quick <= assessed)


def main() -> None:
    solver()
    properties()
    torsion()
    buckling()
    verdict()


if __name__ == "__main__":
    main()
