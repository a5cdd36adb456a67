"""A second checker for certificates, written from docs/certificate-format.md alone and in exact arithmetic.

Usage: python3 check_certificate.py INSTANCE CERTIFICATE [--costs N|FILE] [--limits FILE]

INSTANCE is instance JSON, or a plain CSV file with the header bundle,value[,count] or first,last,value[,count]. The
other files have the headers item,cost and item,min,max. The exit status is 0 if the certificate is accepted, 1 if it is
rejected, and 2 if an input is refused. The limits on the length of a line and on the stored numbers are not enforced.
"""

from __future__ import annotations

import argparse
import csv
import json
import re
import sys
import unicodedata
from bisect import bisect_left, bisect_right
from collections import Counter
from copy import copy
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import floor, lcm
from pathlib import Path
from typing import Any, BinaryIO

DECIMAL = r"[0-9]{1,1000}(\.[0-9]{1,1000})?"
AMOUNT = DECIMAL + r"|[0-9]{1,1000}/(?=0*[1-9])[0-9]{1,1000}"
IGNORED_KEYS = {"id", "name", "description", "comment", "note", "$schema"}


def require(condition: Any, reason: str) -> None:
    if not condition:
        raise ValueError(reason)


def exact(word: Any, pattern: str = DECIMAL + "([eE][-+]?[0-9]{1,3})?") -> Fraction:
    require(re.fullmatch(pattern, str(word)), f"{str(word)!a:.40} is not a valid number here")
    return Fraction(str(word))


def whole(word: Any, pattern: str = "[0-9]{1,1000}") -> int:
    require(re.fullmatch(pattern, str(word)), f"{str(word)!a:.40} is not a valid whole number here")
    return int(word)


def consecutive(numbers: list[int]) -> bool:
    return max(numbers) - min(numbers) == len(numbers) - 1


def read_table(path: str | Path, *headers: str) -> list[dict]:
    with open(path, encoding="utf-8-sig", newline="") as file:
        header, *rows = [row for row in csv.reader(file, strict=True) if row] or [[]]
    require(header in [text.split(",") for text in headers], f"{path} must have the header {' or '.join(headers)}")
    require(all(len(row) == len(header) for row in rows), f"a row of {path} has too few or too many cells")
    return [dict(zip(header, row)) for row in rows]


def read_item_table(path: str | Path, header: str, items: list[str]) -> dict[str, dict]:
    rows = read_table(path, header)
    table = {row["item"]: row for row in rows}
    require(len(table) == len(rows) and table.keys() <= set(items), f"{path} has a repeated or unknown item")
    return table


def read_object(pairs: list[tuple]) -> dict:
    require(len(dict(pairs)) == len(pairs), "a JSON key is repeated")
    return {key: value for key, value in pairs if key not in IGNORED_KEYS}


def read_names(names: Any) -> list[str]:
    require(isinstance(names, list) and names, "a bundle or the list of items is empty, or is not a list")
    for name in names:  # Pricebench tidies names as it reads them, so only those that are already tidy are safe.
        tidy = isinstance(name, str) and " ".join(unicodedata.normalize("NFC", name).split())
        require(tidy and tidy == name and name.isprintable(), f"{name!a:.40} is not a plain name")
    require(len(set(names)) == len(names), "an item is repeated in a bundle or in the list of items")
    return names


def read_customers(path: str | Path) -> tuple[list[str], list[tuple]]:
    """Returns the items, and the bundle, value and count of each customer."""
    if Path(path).suffix.lower() == ".json":
        text = Path(path).read_text(encoding="utf-8-sig")
        data = json.loads(text, parse_int=Decimal, parse_float=Decimal, object_pairs_hook=read_object)
        require(isinstance(data, dict), "the instance must be a JSON object")
    else:
        headers = "bundle,value", "bundle,value,count", "first,last,value", "first,last,value,count"
        data = {"customers": read_table(path, *headers)}
        for row in (row for row in data["customers"] if "bundle" in row):
            require(not re.search(r"[,;+]|(^|\|)'", row["bundle"]), f"the bundle {row['bundle']!a:.40} is ambiguous")
            row["bundle"] = row["bundle"].split("|")
    require(str(data.pop("formatVersion", 1)) in ("1", "2"), "formatVersion must be 1 or 2")
    require(data.pop("model", "single-minded") == "single-minded", "the model must be single-minded")
    rows = data.pop("customers", None)
    data.pop("links", None)  # The links of a network change neither the profit nor who buys.
    require(data.keys() <= {"items"}, f"unsupported keys: {sorted(data.keys() - {'items'})!a}")
    require(isinstance(rows, list) and rows, "there are no customers")
    shapes = {"bundle", "value"}, {"first", "last", "value"}
    require(all(isinstance(row, dict) and row.keys() - {"count"} in shapes for row in rows),
            "the keys of a customer must be bundle,value[,count] or first,last,value[,count]")
    ends = [whole(row[key]) for row in rows if "first" in row for key in ("first", "last")]
    if "items" in data:
        start, items = 1, read_names(data["items"])
    elif ends:
        require(max(ends) - min(ends) < 10**6, "there are more than a million segments")
        start, items = min(ends), [str(segment) for segment in range(min(ends), max(ends) + 1)]
    else:
        start, items = 0, sorted({name for row in rows for name in read_names(row["bundle"])})
    positions = {name: position for position, name in enumerate(items)}
    for row in rows:
        if "first" in row:
            first, last = whole(row["first"]) - start, whole(row["last"]) - start
            require(0 <= first <= last < len(items), "first and last are out of order or out of range")
            row["bundle"] = items[first : last + 1]
        require(set(read_names(row["bundle"])) <= positions.keys(), "a bundle has an unknown item")
        require(not ends or consecutive([positions[name] for name in row["bundle"]]), "a bundle is not an interval")
    return items, [(frozenset(row["bundle"]), exact(row["value"]), exact(row.get("count", "1"))) for row in rows]


class Instance:
    """Holds the customers, and each item's cost, least price and greatest price. Prices and values are margins."""

    def __init__(self, path: str | Path, costs: str | Path | int | None, limits: str | Path | None) -> None:
        items, customers = read_customers(path)
        if costs is None or re.fullmatch(DECIMAL, str(costs)):
            self.cost = dict.fromkeys(items, exact(costs or 0))
        else:
            table = read_item_table(str(costs), "item,cost", items)
            require(len(table) == len(items), f"an item has no cost in {costs}")
            self.cost = {name: exact(row["cost"]) for name, row in table.items()}
        table = {} if limits is None else read_item_table(limits, "item,min,max", items)
        self.least = {name: max(0, exact(table.get(name, {}).get("min") or "0") - self.cost[name]) for name in items}
        self.greatest = {name: exact(row["max"]) - self.cost[name] for name, row in table.items() if row["max"]}
        require(all(self.least[name] <= end for name, end in self.greatest.items()), "an item has no allowed price")
        self.paying: dict[frozenset, Counter] = {}  # Customers of the same bundle and value count as one.
        self.largest = dict.fromkeys(items, Fraction(0))
        for bundle, value, count in customers:
            value -= sum(self.cost[name] for name in bundle)
            if count > 0 and value > 0 and value >= sum(self.least[name] for name in bundle):
                self.paying.setdefault(bundle, Counter())[value] += count
                self.largest.update({name: max(self.largest[name], value) for name in bundle})


class Lines:
    """Holds the current line of a certificate as its first word and the rest. The word is None after the last line."""

    def __init__(self, file: BinaryIO) -> None:
        self.file, self.number = file, 0

    def advance(self) -> None:
        self.number += 1
        line = self.file.readline()
        text = line.decode("utf-8-sig" if self.number == 1 else "utf-8").strip(" \t\r\n")
        self.word, _, self.rest = text.partition(" ") if line else (None, "", "")
        self.words = self.rest.split(" ") if self.rest else []

    def expect(self, word: str, count: int | None = None) -> list[str]:
        require(self.word == word, f"expected {word}")
        require(count in (None, len(self.words)), f"wrong number of words after {word}")
        return self.words

    def item(self, text: str, known: dict) -> str:
        name = json.loads(text) if text.startswith('"') and text.endswith('"') else None
        require(name in known, "expected the name of an item, as a JSON string")
        return name


class Component:
    """Reads the lines from component to root. It adds its items and bundles to those already declared."""

    def __init__(self, lines: Lines, instance: Instance, declared: set[frozenset]) -> None:
        self.price_unit, self.count_unit = (exact(word, AMOUNT) for word in lines.expect("component", 2))
        require(self.price_unit > 0 and self.count_unit > 0, "the units must be above 0")
        self.bundles, self.values, self.demands, names, lower, upper = [], [], [], [], [], []
        lines.advance()
        lines.expect("item")
        while lines.word == "item":
            name = lines.item(lines.rest, instance.cost)
            names.append(name)
            end = min(instance.largest[name], instance.greatest.get(name, instance.largest[name]))
            lower.append(self.measure(instance.least[name], self.price_unit))
            upper.append(self.measure(max(end, instance.least[name]), self.price_unit))
            self.declare([len(names) - 1], frozenset([name]), instance, declared)
            lines.advance()
        self.size = len(names)
        while lines.word == "bundle":
            items = [self.number(word, 0, self.size) for word in lines.words]
            require(len(set(items)) == len(items) >= 2, "a bundle must list two or more different items")
            self.declare(items, frozenset(names[item] for item in items), instance, declared)
            require(self.values[-1], "the bundle has no paying customer")
            lines.advance()
        structure, *listed = lines.expect("root") or [""]
        require(structure in ("general", "highway", "bipartite", "graph"), "unknown structure")
        require(structure == "bipartite" or not listed, "only a bipartite root lists items")
        side = {self.number(word, 0, self.size) for word in listed}
        self.intervals = all(map(consecutive, self.bundles))
        require(structure != "highway" or self.intervals, "the items of a bundle are not consecutive")
        for items in self.bundles[self.size :] if structure in ("bipartite", "graph") else []:
            require(len(items) == 2, "a bundle does not have two items")
            require(structure == "graph" or len(side.intersection(items)) == 1, "a bundle does not join the two sides")
        even = all(number % 2 == 0 for numbers in (lower, upper, *self.values) for number in numbers)
        require(structure != "graph" or even, "a value or an end at the root is odd")
        self.integral, self.cutoff = structure != "general", Fraction(0)
        self.denominator, self.numerators = 1, [0] * len(self.bundles)
        self.lower = [(sum(lower[item] for item in items), False) for items in self.bundles]
        self.upper = [sum(upper[item] for item in items) for items in self.bundles]

    def measure(self, amount: Fraction, unit: Fraction) -> int:
        require(amount % unit == 0 and amount < unit * 10**40, "a number is not whole in its unit, or is too large")
        return amount // unit

    def number(self, word: str, start: int, stop: int | None = None) -> int:
        number = whole(word)
        require(start <= number < (stop or len(self.bundles)), "no such item or bundle is allowed here")
        return number

    def declare(self, items: list[int], bundle: frozenset, instance: Instance, declared: set[frozenset]) -> None:
        require(bundle not in declared, "an item or a bundle is declared twice")
        declared.add(bundle)
        customers = sorted(instance.paying.get(bundle, {}).items())
        counts = [self.measure(count, self.count_unit) for _, count in customers]
        self.bundles.append(items)
        self.values.append([self.measure(value, self.price_unit) for value, _ in customers])
        self.demands.append(list(accumulate(reversed(counts), initial=0))[::-1])

    def condition(self, words: list[str]) -> tuple[int, bool, int]:
        require(len(words) == 3 and words[1] in ("<=", ">"), "expected a condition")
        return self.number(words[0], 0), words[1] == ">", whole(words[2], "-?[0-9]{1,40}")

    def peak(self, bundle: int, lower: tuple[int, bool], upper: int) -> int:
        """Returns the peak of the bundle's term times the denominator, over a range that is not empty."""
        values, demands = self.values[bundle], self.demands[bundle]
        first, last = (bisect_right if lower[1] else bisect_left)(values, lower[0]), bisect_left(values, upper)
        points = [(lower[0], demands[first]), *zip(values[first:last], demands[first:last]), (upper, demands[last])]
        return max(price * (demand * self.denominator - self.numerators[bundle]) for price, demand in points)

    def rounded(self, bound: Fraction) -> Fraction | int:
        return floor(bound) if self.integral else bound


class Node:
    """A lower end is a pair of a price and whether it is strict, so the larger of two ends is the narrower one."""

    def __init__(self, component: Component, bound: Fraction | None, decisions: tuple) -> None:
        self.component, self.bound, self.decisions = component, bound, decisions
        self.lower, self.upper, self.empty, self.peaks = component.lower[:], component.upper[:], False, None
        self.depth = 0
        while decisions:  # Decisions are a pair of the last condition and the earlier decisions, which nodes share.
            condition, decisions = decisions
            self.impose(*condition)
            self.depth += 1

    def restrict(self, bundle: int, lower: int = 0, upper: int | None = None, strict: bool = False) -> None:
        if not self.empty:
            self.lower[bundle] = max(self.lower[bundle], (lower, strict))
            self.upper[bundle] = self.upper[bundle] if upper is None else min(self.upper[bundle], upper)
            self.empty = self.lower[bundle] > (self.upper[bundle], False)

    def impose(self, bundle: int, above: bool, price: int) -> None:
        if not above:
            self.restrict(bundle, upper=price)
        elif self.component.integral:
            self.restrict(bundle, price + 1)
        else:
            self.restrict(bundle, price, strict=True)

    def imposed(self, bundle: int, above: bool, price: int) -> Node:
        node = copy(self)
        node.lower, node.upper, node.peaks = self.lower[:], self.upper[:], None
        node.impose(bundle, above, price)
        return node

    def branch(self, words: list[str]) -> list[Node]:
        bundle, above, price = self.component.condition(words)
        require(self.depth < 10_000, "a node has more than 10,000 decisions")
        copies = []
        for condition in (bundle, not above, price), (bundle, above, price):
            copies.append(self.imposed(*condition))
            copies[-1].decisions, copies[-1].depth = (condition, self.decisions), self.depth + 1
        return copies

    def dual(self, words: list[str]) -> None:
        component = self.component
        require(len(words) % 2 == 1 and whole(words[0]) > 0, "expected a denominator above 0, and then pairs")
        if whole(words[0]) != component.denominator:
            component.denominator, component.numerators = whole(words[0]), [0] * len(component.bundles)
        for word, numerator in zip(words[1::2], words[2::2]):
            bundle = component.number(word, component.size)
            change = whole(numerator, "-?[0-9]{1,1000}") - component.numerators[bundle]
            component.numerators[bundle] += change
            for item in component.bundles[bundle]:
                component.numerators[item] -= change
        self.peaks = []
        if not self.empty:
            self.peaks = [component.peak(bundle, *ends) for bundle, ends in enumerate(zip(self.lower, self.upper))]
            total = Fraction(sum(self.peaks), component.denominator)
            self.bound = total if self.bound is None else min(self.bound, total)

    def narrow(self, words: list[str]) -> None:
        component = self.component
        bundle, above, price = component.condition(words)
        require(self.peaks is not None, "the node has had no dual step")
        removed = self.imposed(bundle, not above, price)
        if not removed.empty:
            peak = component.peak(bundle, removed.lower[bundle], removed.upper[bundle])
            total = Fraction(sum(self.peaks) - self.peaks[bundle] + peak, component.denominator)
            require(component.rounded(total) <= component.cutoff, "the removed prices may earn more than the cutoff")
        self.impose(bundle, above, price)

    def totals(self, items: list[int]) -> tuple[int, int]:
        return sum(self.lower[item][0] for item in items), sum(self.upper[item] for item in items)

    def sums(self, words: list[str]) -> None:
        require(not words, "wrong number of words after sums")
        for bundle, items in enumerate(self.component.bundles):
            self.restrict(bundle, *self.totals(items))

    def items(self, words: list[str]) -> None:
        require(len(words) == 1, "wrong number of words after items")
        bundle = self.component.number(words[0], self.component.size)
        lower, upper = self.totals(self.component.bundles[bundle])
        for item in self.component.bundles[bundle]:
            others_lower, others_upper = lower - self.lower[item][0], upper - self.upper[item]
            self.restrict(item, self.lower[bundle][0] - others_upper, self.upper[bundle] - others_lower)

    def cover(self, words: list[str]) -> None:
        require(words, "expected a bundle")
        bundle, *listed = (self.component.number(word, self.component.size) for word in words)
        factors = Counter(self.component.bundles[bundle])
        factors.subtract(item for other in listed for item in self.component.bundles[other])
        rest = sum(a * (self.upper[item] if a > 0 else self.lower[item][0]) for item, a in factors.items())
        self.restrict(bundle, upper=sum(self.upper[other] for other in listed) + rest)

    def paths(self, words: list[str]) -> None:
        require(not words, "wrong number of words after paths")
        require(self.component.intervals and self.component.size <= 300, "the component does not admit paths")
        arcs = [(min(items), max(items) + 1) for items in self.component.bundles]
        points, far = range(self.component.size + 1), sum(self.component.upper)  # No total price exceeds far.
        distance = [[0 if i == j else far for j in points] for i in points]
        for bundle, (i, j) in enumerate(arcs):
            distance[i][j], distance[j][i] = self.upper[bundle], -self.lower[bundle][0]
        for k in points:
            for i in points:
                to_k = distance[i][k]
                distance[i] = [a if a <= to_k + b else to_k + b for a, b in zip(distance[i], distance[k])]
        self.empty = self.empty or any(distance[i][i] < 0 for i in points)
        for bundle, (i, j) in enumerate(arcs):
            self.restrict(bundle, -distance[j][i], distance[i][j])


def check_proof(lines: Lines, instance: Instance) -> Fraction:
    """Reads the components and the steps, and returns the bound that they prove, in money."""
    components, declared, stack, deferred = [], set(), [], []
    while lines.word == "component":
        components.append(Component(lines, instance, declared))
        root = Node(components[-1], None, ())
        root.dual(["1"])
        deferred.append((root.component, root.bound, root.decisions))
        lines.advance()
    require(instance.paying.keys() <= declared, "a paying customer belongs to no bundle")
    while lines.word not in ("price", None):
        node = stack[-1] if stack else None
        if lines.word == "resume":
            number = whole(*lines.expect("resume", 1))
            require(not stack, "the stack is not empty")
            require(number < len(deferred) and deferred[number], "no such node is deferred")
            stack.append(Node(*deferred[number]))
            deferred[number] = None
        elif not node:
            raise ValueError("expected resume or price, because the stack is empty")
        elif lines.word == "branch":
            stack[-1:] = node.branch(lines.words)
        elif lines.word == "prune":
            lines.expect("prune", 0)
            require(node.empty or node.component.rounded(node.bound) <= node.component.cutoff,
                    "the node's bound is above the cutoff")
            stack.pop()
        elif lines.word == "cutoff":
            cutoff = exact(*lines.expect("cutoff", 1), AMOUNT)
            require(cutoff >= node.component.cutoff, "the cutoff must not fall")
            node.component.cutoff = cutoff
        elif lines.word == "defer":
            lines.expect("defer", 0)
            deferred.append((node.component, Fraction(0) if node.empty else node.bound, node.decisions))
            stack.pop()
        else:
            require(lines.word in ("dual", "narrow", "sums", "items", "cover", "paths"), "unknown step")
            getattr(node, lines.word)(lines.words)
        lines.advance()
    lines.expect("price")
    require(not stack, "the stack is not empty")
    bounds = {component: component.cutoff for component in components}
    for component, bound, _ in filter(None, deferred):
        bounds[component] = max(bounds[component], component.rounded(bound))
    amounts, denominator = [bound * c.price_unit * c.count_unit for c, bound in bounds.items()], 1
    for amount in amounts:
        denominator = common_denominator(denominator, amount)
    return sum(amounts, Fraction(0))


def common_denominator(denominator: int, amount: Fraction) -> int:
    denominator = lcm(denominator, amount.denominator)
    require(denominator < 10**1000, "a common denominator has more than 1,000 digits")
    return denominator


def check_prices(lines: Lines, instance: Instance) -> Fraction:
    """Reads the sale prices, and returns what they earn."""
    prices, denominator = {}, 1
    while lines.word == "price":
        text, _, word = lines.rest.rpartition(" ")
        name, sale_price = lines.item(text, instance.cost), exact(word, AMOUNT)
        require(name not in prices, "the item already has a price")
        prices[name], denominator = sale_price - instance.cost[name], common_denominator(denominator, sale_price)
        require(instance.least[name] <= prices[name] <= instance.greatest.get(name, prices[name]),
                "the price is not allowed")
        lines.advance()
    require(len(prices) == len(instance.cost), "an item has no price")
    profit = Fraction(0)
    for bundle, customers in instance.paying.items():
        total = sum(prices[name] for name in bundle)
        profit += total * sum(count for value, count in customers.items() if total <= value)
    return profit


def check(instance_path: str | Path, certificate_path: str | Path, costs: str | Path | int | None = None,
          limits: str | Path | None = None) -> str:
    """Returns the verdict as one line. It raises an error if it refuses an input or cannot read a file."""
    instance = Instance(instance_path, costs, limits)
    with open(certificate_path, "rb") as file:
        lines = Lines(file)
        try:
            lines.advance()
            require(lines.expect("pricebench-certificate") == ["1"], "the version must be 1")
            lines.advance()
            if lines.word == "instance":
                lines.advance()
            proved = check_proof(lines, instance)
            profit = check_prices(lines, instance)
            require(exact(*lines.expect("profit", 1), AMOUNT) == profit, "the prices earn another profit")
            lines.advance()
            bound = exact(*lines.expect("bound", 1), AMOUNT)
            require(bound >= proved, "the bound is less than what is proved")
            lines.advance()
            lines.expect("end", 0)
            while lines.word is not None:
                lines.advance()
                require(not lines.word, "only empty lines may follow end")
        except ValueError as error:
            return f"rejected: line {lines.number}: {error}"
    return f"accepted: profit {profit}, bound {bound}"


def main() -> int:
    parser = argparse.ArgumentParser(description="Check a certificate of pricebench.")
    parser.add_argument("instance")
    parser.add_argument("certificate")
    parser.add_argument("--costs", metavar="N|FILE")
    parser.add_argument("--limits", metavar="FILE")
    options = parser.parse_args()
    try:
        verdict = check(options.instance, options.certificate, options.costs, options.limits)
    except (ValueError, ArithmeticError, OSError, RecursionError, csv.Error) as error:
        print(f"refused: {error}", file=sys.stderr)
        return 2
    print(verdict)
    return 0 if verdict.startswith("accepted") else 1


if __name__ == "__main__":
    sys.exit(main())
