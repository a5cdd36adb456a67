"""Charges for the one item that earns most alone, which is at least 1/n of the optimum.

Reads the instance as JSON from standard input and prints prices. external.json runs it.
"""

import json
import sys

instance = json.load(sys.stdin)
best_revenue, best_prices = 0, {}
for item in instance["items"]:
    buyers = 0
    for customer in instance["customers"]:  # in falling order of value
        if item in customer["bundle"]:
            buyers += customer["count"]
            if buyers * customer["value"] > best_revenue:
                best_revenue, best_prices = buyers * customer["value"], {item: customer["value"]}

json.dump({item: best_prices.get(item, 0) for item in instance["items"]}, sys.stdout)
