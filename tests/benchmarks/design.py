"""The paper's method beside plain networkx; the default beside the release and the optimum."""

import math
import random
from collections import Counter, defaultdict
from functools import partial
from heapq import heapify, heappop, heappush
from itertools import combinations, pairwise
from operator import attrgetter, le
from statistics import mean

import networkx as nx

from benchmarks.measure import Disagreement, Row, compared, race, since_release, verdict
from pathbook import design
from pathbook.examples.design import fibre, table_instance

BACKBONES = ["polska", "nobel-us", "nobel-eu", "janos-us", "germany50"]
FEW = "Backbones, demand among five or six cities"


def few_cities(name, rng):
    """Demand among five or six cities of a backbone, whose links are dear to open."""
    G, _ = fibre(name, rng.choice([1000, 2000, 5000, 10_000]))
    cities, most = rng.sample(sorted(G), rng.choice([5, 6])), rng.choice([1, 10, 300])
    return G, {pair: rng.randint(1, most) for pair in combinations(cities, 2)}


def pathbook(G, demands, start):
    found = design.solve(G, demands, method="sung-sohn-lee", start=start)
    return found.cost, sorted(found.links)


def by_pair(H, pairs):
    return {pair: nx.bidirectional_dijkstra(H, *pair, "length")[1] for pair in pairs}


def by_origin(H, pairs):
    origins = {s for s, _ in pairs}
    trees = {s: nx.single_source_dijkstra_path(H, s, weight="length") for s in origins}
    return {(s, t): trees[s][t] for s, t in pairs}


def plain(G, demands, start, shortest):
    """Drop the link with the least Δ, recomputing only the least, as the paper accelerates it."""
    # A heuristic's answer depends on its ties, so break them by the library's small additions.
    n, rng, H = len(G), random.Random(0), nx.Graph()
    for u, v, link in G.edges(data=True):
        length = (link["unit"] * (n + 1) ** 2 + n << 30) + rng.getrandbits(30)
        H.add_edge(u, v, length=length, **link)
    amounts = Counter()
    for pair, amount in demands.items():
        amounts[min(pair), max(pair)] += amount
    amounts, routes, users = +amounts, {}, defaultdict(set)

    def links(path):
        return [(u, v) if u < v else (v, u) for u, v in pairwise(path)]

    def reroute(new):
        """Move these commodities, and close the links that they leave empty."""
        left = set()
        for pair, path in new.items():
            for link in links(routes.get(pair, ())):
                users[link].discard(pair)
                left.add(link)
            for link in links(path):
                users[link].add(pair)
        routes.update(new)
        H.remove_edges_from(link for link in left if not users[link])

    def price(link):
        data = H.edges[link]
        H.remove_edge(*link)
        try:
            new = shortest(H, users[link])
        except (nx.NetworkXNoPath, KeyError):
            return math.inf, {}
        finally:
            H.add_edge(*link, **data)
        extra = sum(amounts[k] * (length(new[k]) - length(routes[k])) for k in new)
        return extra - data["fixed"], new

    def length(path):
        return sum(H[u][v]["unit"] for u, v in pairwise(path))

    # Fixed costs are proportional to unit costs here, so the start "fixed" takes shortest routes.
    reroute({pair: pair for pair in amounts} if start == "direct" else by_origin(H, amounts))
    H.remove_edges_from([link for link in G.edges if not users[link]])
    queue = [(price(link)[0], link) for link in G.edges if users[link]]
    heapify(queue)
    while queue:
        _, link = heappop(queue)
        if not users[link]:
            continue
        delta, new = price(link)
        while queue and not users[queue[0][1]]:
            heappop(queue)
        if queue and queue[0] < (delta, link):
            heappush(queue, (delta, link))
        elif delta < 0:
            reroute(new)
        else:
            break
    cost = H.size("fixed") + sum(amounts[pair] * length(path) for pair, path in routes.items())
    return cost, sorted(links(edge)[0] for edge in H.edges)


def rows():
    searches = {"a search for each origin": by_origin, "a search for each pair": by_pair}
    for start in "direct", "fixed":
        found = []
        for draw in range(5):
            instance = *table_instance(5, draw), start
            peers = {name: partial(plain, *instance, search) for name, search in searches.items()}
            found.append(race(f"draw {draw}, {start}", partial(pathbook, *instance), peers))
        yield from compared(f'50 nodes, Table 5, start "{start}"', "networkx", found, 10)
    few = [few_cities(name, random.Random(seed)) for seed, name in enumerate(BACKBONES * 20)]
    works = {"50 nodes, Table 5": [table_instance(5, draw) for draw in range(3)], FEW: few[:10]}
    yield from since_release("design", works, attrgetter("cost"), le)  # a design may now be cheaper
    excess = []
    for instance in few:
        best = design.solve(*instance, method="milp", time_limit=math.inf)
        if not best.optimal:
            raise Disagreement(f"HiGHS did not prove {best}.")
        excess.append(design.solve(*instance).cost / best.cost - 1)
    measured = f"{mean(excess):.2%} above on average, {max(excess):.2%} at worst"
    met = mean(excess) <= 0.01 and max(excess) <= 0.05
    work = f"{FEW}: the cost, on {len(few)}"
    yield Row(work, "the proved optimum", "–", "–", "1%, 5%", measured, verdict(met))
