"""Terms as the text of a formula, as a workbook stores it."""

import math
from collections import Counter
from typing import Any

import numpy as np

from ro_udfs._twins.terms import Term

_ATOM = 5
_LEVELS = dict.fromkeys(("=", "<", "<=", ">", ">="), 1) | {"+": 2, "-": 2, "*": 3, "/": 3, "^": 4}
_MOST_PAIRS = 120  # one LET holds 126
# Short, since a name's formula has 8,192 letters. R and C would be read as a row and a column.
_NAMES = [first + second for first in ("", *"xyqjkvw") for second in "abdefghijklmnopqstuvwxy"]


def literal(value: Any) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    if isinstance(value, np.ndarray):
        rows = np.atleast_2d(value).tolist()
        return "{" + ";".join(",".join(map(literal, row)) for row in rows) + "}"
    return "NA()" if math.isnan(value) else repr(value + 0.0).removesuffix(".0").upper()


def formula(term: Term, lambda_body: bool = False) -> str:
    """``term`` written out. In a LAMBDA's body, LET names the parts that are used again."""
    numbers: dict[int, int] = {}
    alike: dict[tuple[Any, ...], int] = {}
    nodes: list[tuple[Term, list[int]]] = []
    uses: Counter[int] = Counter()

    def number(node: Term) -> int:
        if id(node) not in numbers:
            parts = [number(part) for part in node.parts]
            key = node.head or literal(node.value), *parts
            if key not in alike:
                alike[key] = len(nodes)
                nodes.append((node, parts))
                uses.update(parts * (1 + (node.head in ("larger", "smaller"))))
            numbers[id(node)] = alike[key]
        return numbers[id(node)]

    number(term)
    texts: list[tuple[str, int]] = []
    pairs: list[str] = []
    for place, (node, parts) in enumerate(nodes):
        text, level = _spelled(node, [texts[part] for part in parts], lambda_body)
        name = f"_xlpm.{_NAMES[len(pairs)]}"
        if lambda_body and (len(text) - len(name)) * (uses[place] - 1) > 2 * len(name) + 2:
            pairs.append(f"{name},{text},")
            text, level = name, _ATOM
        texts.append((text, level))
    starts = range(0, len(pairs), _MOST_PAIRS)
    lets = "".join("_xlfn.LET(" + "".join(pairs[start : start + _MOST_PAIRS]) for start in starts)
    return lets + texts[-1][0] + ")" * len(starts)


def _spelled(node: Term, parts: list[tuple[str, int]], lambda_body: bool) -> tuple[str, int]:
    """A node's text, and how tightly it binds."""
    head = node.head
    if not parts:
        text = head or literal(node.value)
        return text, _LEVELS["-"] if text.startswith("-") else _ATOM

    def part(place: int, least: int) -> str:
        text, level = parts[place]
        return text if level >= least else f"({text})"

    if level := _LEVELS.get(head):
        # Hosts disagree on -a^b and a^b^c, so those always get brackets.
        if head == "-" and node.parts[0].is_(0):
            return f"-{part(1, _ATOM)}", level
        if level == 1:
            # A spreadsheet ranks TRUE and FALSE above every number, so they are made numbers.
            return head.join(text if own > 1 else f"1*({text})" for text, own in parts), level
        return part(0, level + (head == "^")) + head + part(1, level + (head != "*")), level
    if head in ("larger", "smaller"):
        one, other = part(0, 2), part(1, 2)
        if not node.many:
            return f"{'MAX' if head == 'larger' else 'MIN'}({one},{other})", _ATOM
        return f"IF({one}{'>' if head == 'larger' else '<'}{other},{one},{other})", _ATOM
    if head == "IF" and not lambda_body and [p.many for p in node.parts] == [False, True, True]:
        # Gnumeric's IF cannot choose between arrays of different sizes.
        return f"CHOOSE(IF({parts[0][0]},1,2),{parts[1][0]},{parts[2][0]})", _ATOM
    inside = ",".join(text for text, _ in parts)
    if head == "NORMSDIST" and lambda_body and node.many:
        # Not every host that has LAMBDA applies this function to an array.
        return f"_xlfn.MAP({inside},_xlfn.LAMBDA(_xlpm.z,NORMSDIST(_xlpm.z)))", _ATOM
    return f"{head}({inside})", _ATOM
