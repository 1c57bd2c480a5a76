"""Instances of the restricted shortest path problem, and their answers by enumeration."""

import random
from fractions import Fraction
from functools import cache

import networkx as nx

from pathbook import read_network
from shared_data import shared_file

EPSILONS = [Fraction(n, 100) for n in (5, 10, 25, 41, 42, 50, 100, 150, 200)]
PUBLISHED = {"rcsp1": 131, "rcsp3": 2, "rcsp9": 420, "rcsp11": 6, "rcsp17": 652, "rcsp19": 6}


def graph(*arcs):
    G = nx.MultiDiGraph()
    for tail, head, cost, time in arcs:
        G.add_edge(tail, head, cost=cost, time=time)
    return G


def all_paths(G, source, target):
    """(cost, time, arcs) for every simple path."""
    cost, time = ({edge: G.edges[edge][name] for edge in G.edges} for name in ("cost", "time"))
    return [
        (sum(map(cost.get, arcs)), sum(map(time.get, arcs)), arcs)
        for arcs in nx.all_simple_edge_paths(G, source, target)
    ]


def random_case(seed, acyclic=False, fractional=()):
    """(G, source, target, T, OPT), with parallel arcs, zeros and, if allowed, cycles and loops."""
    arcs, *rest = _drawn(seed, acyclic, fractional)
    return graph(*arcs), *rest


@cache
def _drawn(seed, acyclic, fractional):
    """Enumerated once. Each test gets a graph of its own, which it may change."""
    rng = random.Random(seed)
    n = rng.randint(2, 7)
    dearest = rng.choice([3, 30, 300])

    def draw(what, top):
        whole = 0 if rng.random() < 0.15 else rng.randint(1, top)
        return Fraction(whole, rng.choice([1, 3, 700])) if what in fractional else whole

    ends = [(i, i + 1) for i in range(n - 1)]
    for _ in range(rng.randint(n, 3 * n)):
        ends.append(sorted(rng.sample(range(n), 2)) if acyclic else rng.choices(range(n), k=2))
    rng.shuffle(ends)
    arcs = [(u, v, draw("cost", dearest), draw("time", 9)) for u, v in ends]
    paths = all_paths(graph(*arcs), 0, n - 1)
    limit = rng.choice(sorted(time for _, time, _ in paths)[: len(paths) // 2 + 1])
    return arcs, 0, n - 1, limit, min(cost for cost, time, _ in paths if time <= limit)


def midway(G, source, target):
    """The time halfway between the quickest path's and the cheapest path's."""
    ends = (nx.shortest_path(G, source, target, weight) for weight in ("time", "cost"))
    return Fraction(sum(nx.path_weight(G, path, "time") for path in ends), 2)


def opposed_grid(side, seed=0, noise=10):
    """(G, corner, far corner, T): arcs both ways, costs 1–100, times 101 − cost ± noise."""
    rng = random.Random(seed)
    G = nx.DiGraph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)))
    for _, _, arc in G.edges(data=True):
        arc["cost"] = rng.randint(1, 100)
        arc["time"] = max(1, 101 - arc["cost"] + rng.randint(-noise, noise))
    return G, 0, len(G) - 1, int(midway(G, 0, len(G) - 1))


def subset_sum(count, seed=0, digits=14):
    """(G, first node, last node, T): each large number is paid either in cost or in time."""
    rng = random.Random(seed)
    numbers = [rng.randrange(10**digits) for _ in range(count)]
    G = graph(*((i, i + 1, *pay) for i, x in enumerate(numbers) for pay in ((x, 0), (0, x))))
    return G, 0, count, sum(numbers) // 2


def check_route(route, G, source, target, limit):
    """The route is a simple path within the limit, and its totals are those of its own arcs."""
    assert route.path[0] == source and route.path[-1] == target
    assert len(set(route.path)) == len(route.path)
    assert [arc[:2] for arc in route.arcs] == list(nx.utils.pairwise(route.path))
    assert route.cost == sum(G.edges[arc]["cost"] for arc in route.arcs)
    assert route.time == sum(G.edges[arc]["time"] for arc in route.arcs) <= limit


@cache
def orlib(name):
    """(G, source, target, T) from a one-resource OR-Library file."""
    G = nx.MultiDiGraph(read_network(shared_file(f"orlib/{name}.txt")))
    return G, G.graph["source"], G.graph["target"], G.graph["max_time"]
