"""The algorithm for bipartite graphs as a persistent command, with prices that are too high by a last digit."""

import json
import sys


def solve(instance):
    wanted = {item: [] for item in instance["items"]}
    for customer in instance["customers"]:
        for item in customer["bundle"]:
            wanted[item].append(customer)
    side = {}
    for root in wanted:
        stack = [(root, 0)]
        while stack:
            item, own = stack.pop()
            if item not in side:
                side[item] = own
                stack += [(other, 1 - own) for customer in wanted[item] for other in customer["bundle"]]
    best, totals = {}, [0, 0]
    for item, customers in wanted.items():
        buyers, best[item] = 0, (0, 0)
        for customer in customers:
            buyers += customer["count"]
            best[item] = max(best[item], (buyers * customer["value"], customer["value"]))
        totals[side[item]] += best[item][0]
    better = totals.index(max(totals))
    return {item: best[item][1] * (1 + 1e-15) * (side[item] == better) for item in wanted}


for line in sys.stdin:
    print(json.dumps(solve(json.loads(line))))
