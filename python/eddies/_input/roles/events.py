"""Which columns of timed contacts hold the time and the two nodes."""

from eddies._input.forms.rows import EVENT, Rows
from eddies._input.forms.table import Table
from eddies._input.roles.columns import named_columns, weights_in
from eddies._input.roles.names import hinted, role_of
from eddies._input.roles.times import are_unix_times
from eddies._input.spelling import plain

_NAMES = {
    "time": "t timestamp datetime date when ts year day",
    "source": "from src u i sender node1 a",
    "target": "to dst v j receiver recipient node2 b",
    "weight": "weights w count",
}


def table_events(table: Table) -> Rows:
    """Columns whose names say nothing stand in the order time, source, target and weight."""
    names, pair, chosen = table.names, hinted(table.names), table.request.columns
    if not chosen and len(names) >= len(EVENT) and not any(map(role_of, names)) and not pair:
        has_weights = len(names) == len(EVENT) + 1 and table.is_numeric(len(EVENT))
        roles = [*EVENT, *["weight"] * has_weights]
        if len(names) == len(roles) and _ends_with_times(table):
            roles = [*roles[1:], "time"]
            table.source.warn(
                "took the last column for the times; give each role's position with columns="
            )
        chosen = dict(zip(roles, names, strict=False))
    elif not chosen and pair.keys() == {"source", "target"}:
        chosen = {role: names[at] for role, at in pair.items()}
        clocks = [name for name in names if "time" in plain(name)]
        chosen |= {"time": clocks[0]} if len(clocks) == 1 else {}
    found = named_columns(table, _NAMES, chosen, EVENT)
    weights, ends = weights_in(table, found), table.full(found["source"] + found["target"])
    return Rows([*table.full(found["time"]), *ends], weights)


def _ends_with_times(table: Table) -> bool:
    """Whether the first two columns are the nodes, as in SNAP's and KONECT's timed links."""
    first, second, third = ({*table.labels([at])[0].labels} for at in range(3))
    if are_unix_times(first):
        return False
    last = table.labels([len(table.names) - 1])[0].labels
    shares = [len(second & other) / max(len(second | other), 1) for other in (first, third)]
    return are_unix_times(last) or (len(table) >= 20 and shares[0] > max(0.5, 3 * shares[1]))
