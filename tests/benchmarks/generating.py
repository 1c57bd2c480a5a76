"""`generating.solve` beside HiGHS, on the primal and the dual program, and beside the release."""

from functools import partial

import numpy as np
from scipy import optimize, sparse
from scipy.sparse.csgraph import breadth_first_order, connected_components

from benchmarks.measure import compared, race, since_release
from pathbook import generating
from pathbook.examples.generating import random_network

WORK = "5,000 nodes, 25,000 arcs, gains 0.7–1.3"


def potentials(solution):
    return list(solution.potential.values())


def pathbook(G):
    return potentials(generating.solve(G))


def highs(G, dual, method, presolve):
    """One program gives every potential. It takes for granted that the nodes which can be supplied
    are those that the largest strong component reaches; the check on the answers confirms that.
    """
    index, n = {node: i for i, node in enumerate(G)}, len(G)
    rows = [(index[u], index[v], arc["cost"], arc["gain"]) for u, v, arc in G.edges(data=True)]
    tails, heads, costs, gains = map(np.array, zip(*rows, strict=True))
    graph = sparse.csr_array((gains, (tails, heads)), (n, n))
    part = connected_components(graph, connection="strong")[1]
    supplied = breadth_first_order(graph, np.argmax(part == np.bincount(part).argmax()))[0]
    arcs = np.flatnonzero(np.isin(tails, supplied))
    cells = np.concatenate([heads[arcs], tails[arcs]]), np.tile(np.arange(len(arcs)), 2)
    entries = np.concatenate([gains[arcs], -np.ones(len(arcs))])
    balance = sparse.csr_array((entries, cells), (n, len(arcs)))[supplied]
    solve = partial(optimize.linprog, method=method, options={"presolve": presolve})
    ones, potential = np.ones(len(supplied)), np.full(n, np.inf)
    if dual:  # costs are positive here, so potentials are too
        potential[supplied] = solve(-ones, A_ub=balance.T, b_ub=costs[arcs]).x
    else:
        potential[supplied] = solve(costs[arcs], A_eq=balance, b_eq=ones).eqlin.marginals
    return potential


def rows():
    found, same = [], partial(np.allclose, rtol=1e-6)
    networks = [random_network(5000, 25_000, seed) for seed in range(3)]
    for seed, G in enumerate(networks):
        peers = {
            f"{form} program, {name}, presolve {'on' if presolve else 'off'}": partial(
                highs, G, form == "dual", method, presolve
            )
            for name, method in (("interior point", "highs-ipm"), ("simplex", "highs-ds"))
            for form in ("dual", "primal")
            for presolve in (False, True)
        }
        found.append(race(f"seed {seed}", partial(pathbook, G), peers, same))
    yield from compared(WORK, "HiGHS", found, 30)
    yield from since_release("generating", {WORK: [(G,) for G in networks]}, potentials, same)
