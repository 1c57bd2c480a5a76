"""`restricted.solve` beside the release, HiGHS and, where they are installed, cspy and PathWyse."""

import math
import random
import tempfile
from contextlib import chdir
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from operator import attrgetter
from pathlib import Path

import networkx as nx
import numpy as np
from scipy import optimize, sparse

from benchmarks.measure import compared, race, since_release
from pathbook import read_network, restricted
from restricted_cases import PUBLISHED, midway, opposed_grid
from shared_data import ROOT

DATA = ROOT.parent / "shared" / "data"
KEPT = []  # freeing PathWyse's labels takes seconds, and it is not charged for that
PACKAGES = {"cspy": "cspy", "PathWyse": "routepricer"}
PATHWYSE_SETTINGS = """verbosity = 0
problem/memory_threshold = 1
problem/decimal_digits = 0
algo_names = PWAcyclic
algo_active = 1
"""  # sparse storage is several times faster on the large networks, and PWAcyclic takes cycles


def pathbook(*instance):
    return float(restricted.solve(*instance).cost)


def highs(G, source, target, limit, presolve):
    """A unit of flow in 0–1 variables, and one more row for the time."""
    index = {node: i for i, node in enumerate(G)}
    rows = [(index[u], index[v], arc["cost"], arc["time"]) for u, v, arc in G.edges(data=True)]
    tails, heads, costs, times = np.array(rows).T
    cells = np.concatenate([tails, heads]), np.tile(np.arange(len(rows)), 2)
    flow = sparse.csr_array((np.repeat([1, -1], len(rows)), cells), (len(G), len(rows)))
    supply = np.zeros(len(G))
    supply[[index[source], index[target]]] = 1, -1
    return optimize.milp(
        costs,
        integrality=1,
        bounds=(0, 1),
        constraints=[(flow, supply, supply), (times[None], 0, limit)],
        options={"mip_rel_gap": 0, "presolve": presolve},
    ).fun


def cspy(G, source, target, limit, direction):
    names, H = {source: "Source", target: "Sink"}, nx.DiGraph(n_res=1)
    H.add_edges_from(
        (names.get(u, u), names.get(v, v), {"weight": arc["cost"], "res_cost": [arc["time"]]})
        for u, v, arc in G.edges(data=True)
        if v != source and u != target
    )
    search = import_module("cspy").BiDirectional(H, [limit], [0], direction=direction)
    search.run()
    return search.total_cost


def pathwyse(G, source, target, limit, unit=1, whole=int):
    """It needs whole numbers: ``whole`` multiplies by ``unit``, which it is told for free."""
    index = {node: i for i, node in enumerate(G)}
    zones = {node for node, through in G.nodes(data="through") if through is False}
    zones -= {source, target}
    solver = import_module("routepricer").PWSolver()
    KEPT.append(solver)
    solver.createProblem()
    solver.setNumNodes(len(G))
    solver.setDirected(True)
    solver.setCyclic(False)
    solver.setOrigin(index[source])
    solver.setDestination(index[target])
    solver.initProblem()
    time = solver.addResource("TIME")
    solver.setResBounds(time, 0, whole(limit))
    for u, arcs in G.adjacency():
        if u not in zones:
            i = index[u]
            for v, arc in arcs.items():
                if v not in zones:
                    solver.addArc(i, j := index[v])
                    solver.setArcCost(i, j, whole(arc["cost"]))
                    solver.setResArcConsumption(time, i, j, whole(arc["time"]))
    solver.buildProblem()
    solver.setupAlgorithms()
    solver.solve()
    return solver.getSolutionObjective(0) / unit


PEERS = {
    "PathWyse": {"PathWyse": pathwyse},
    "HiGHS": {
        "presolve off": partial(highs, presolve=False),
        "presolve on": partial(highs, presolve=True),
    },
    "cspy": {way: partial(cspy, direction=way) for way in ("forward", "both", "backward")},
}


def races(instances, peers):
    return [
        race(
            name,
            partial(pathbook, *instance),
            {peer: partial(call, *instance) for peer, call in peers.items()},
            lambda ours, theirs: theirs is not None and math.isclose(ours, theirs, abs_tol=1e-6),
        )
        for name, instance in instances.items()
    ]


def orlib(name):
    G = read_network(DATA / "orlib" / f"{name}.txt")
    return G, G.graph["source"], G.graph["target"], G.graph["max_time"]


def long_queries(G, count=10):
    """From a seeded zone to one of the tenth of zones farthest from it, with T midway."""
    rng, queries = random.Random(0), {}
    zones = {node for node, through in G.nodes(data="through") if through is False}
    roads = G.subgraph(set(G) - zones).copy()
    for source in rng.sample(sorted(zones), count):
        distance = nx.single_source_dijkstra_path_length(G, source, weight="cost")
        far = sorted(zones & set(distance), key=lambda zone: (distance[zone], zone))
        target = rng.choice(far[-len(far) // 10 :])
        ends = [*G.out_edges(source, data=True), *G.in_edges(target, data=True)]
        roads.add_edges_from(ends)
        queries[f"Chicago {source} → {target}"] = source, target, midway(roads, source, target)
        roads.remove_nodes_from([source, target])
    return queries


def chicago():
    G = read_network(DATA / "tntp" / "ChicagoRegional_net.tntp")
    queries, unit = long_queries(G), 1000  # the file has three decimals
    floats = G.copy()
    for _, _, arc in floats.edges(data=True):
        arc.update(cost=float(arc["cost"]), time=float(arc["time"]))
    for kind, graph, number, whole in (
        ("fractions, as read", G, lambda x: x, lambda x: x.numerator * unit // x.denominator),
        ("floats", floats, lambda x: math.floor(x * unit) / unit, lambda x: round(x * unit)),
    ):
        instances = {name: (graph, s, t, number(limit)) for name, (s, t, limit) in queries.items()}
        found = races(instances, {"PathWyse": partial(pathwyse, unit=unit, whole=whole)})
        yield from compared(f"Chicago Regional, 10 long queries, {kind}", "PathWyse", found, 1)


def rows():
    present = ["HiGHS"]
    for peer, package in PACKAGES.items():
        if find_spec(package):
            present.append(peer)
            import_module(package)  # before any clock starts
        else:
            yield f"Skipped {peer}: the package {package} is not installed."
    if not DATA.is_dir():
        yield "Skipped OR-Library and Chicago: the files are not in ../shared/data."
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("pathwyse.set").write_text(PATHWYSE_SETTINGS)  # it reads the working folder
        for peer, target in ("cspy", 5), ("HiGHS", 20), ("PathWyse", None):
            if peer in present and DATA.is_dir():
                found = races({name: orlib(name) for name in PUBLISHED}, PEERS[peer])
                yield from compared("OR-Library, one resource", peer, found, target)

        # PathWyse goes first, so that the others can be stopped at its time.
        grid_peers = {
            "PathWyse": pathwyse,
            "HiGHS": PEERS["HiGHS"]["presolve off"],
            "cspy": PEERS["cspy"]["both"],
        }
        peers = {peer: call for peer, call in grid_peers.items() if peer in present}
        grids = {f"grid {seed}": opposed_grid(100, seed) for seed in range(3)}
        found = races(grids, peers)
        yield from compared("100×100 grid", f"Fastest of {', '.join(peers)}", found, 20)

        if "PathWyse" in present and DATA.is_dir():
            yield from chicago()

    works = {"OR-Library, one resource": [*map(orlib, PUBLISHED)]} if DATA.is_dir() else {}
    works["100×100 grid"] = grids.values()
    yield from since_release("restricted", works, attrgetter("cost"))
