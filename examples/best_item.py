"""Charges for the one item that earns most alone, which is at least 1/n of the optimum.

Reads one instance from each line of standard input, and prints a line of prices for it. external.json runs it.
"""

import json
import sys


def solve(instance):
    best_revenue, best_prices = 0, {}
    for item in instance["items"]:
        buyers = 0
        for customer in instance["customers"]:  # in falling order of value
            if item in customer["bundle"]:
                buyers += customer["count"]
                if buyers * customer["value"] > best_revenue:
                    best_revenue, best_prices = buyers * customer["value"], {item: customer["value"]}
    return {item: best_prices.get(item, 0) for item in instance["items"]}


for line in sys.stdin:
    print(json.dumps(solve(json.loads(line))), flush=True)
