"""What the name of a column or an attribute suggests."""

import re
from collections.abc import Hashable, Sequence
from typing import TypeAlias

from eddies._input.request import Columns, picked
from eddies._input.spelling import plain
from eddies._options import show

Roles: TypeAlias = dict[str, list[int]]
SYNONYMS = {
    "source": "source from src u i sender origin fromnodeid fromnode sourceid sourcenode",
    "target": "target to dst dest v j receiver recipient destination tonodeid tonode targetid "
    "targetnode",
    "left": "left leftnode",
    "right": "right rightnode",
    "layer": "layer layerid",
    "from_layer": "fromlayer layerfrom sourcelayer layer1",
    "to_layer": "tolayer layerto targetlayer layer2",
    "state": "state stateid",
    "edge": "edge edges edgeid hyperedge hyperedges hyperedgeid paper paperid publication article "
    "doi group groupid team event basket",
    "node": "node nodes nodeid vertex member members memberid author authors authorid person "
    "participant participants user item items",
    "weight": "weight weights w value count strength memberweight nodeweight gamma combinedscore",
    "edge_weight": "edgeweight hyperedgeweight omega",
    "other": "id index time timestamp date year type label note notes comment comments remarks "
    "description title",
}
"""The names of the roles in a table of links or memberships. Those below are in order of rank."""
EVENT_NAMES = {
    "time": "t timestamp datetime date when ts year day",
    "source": "from src u i sender node1 a",
    "target": "to dst v j receiver recipient node2 b",
    "weight": "weights w count",
}
PATH_NAMES = {
    "path": "paths pathid session sessionid trip tripid itinerary itinid trajectory sequence user "
    "userid id",
    "node": "nodes nodeid page url stop airport station location place item state",
    "time": "timestamp datetime date step position order seq seqnum",
    "weight": "weights count frequency passengers",
}
DIRECTED_NAMES = {
    "edge": "hyperedge reaction id edgeid",
    "node": "member vertex nodeid",
    "direction": "side role",
    "tail": "tails source sources from",
    "head": "heads target targets to",
    "weight": "memberweight",
    "edge_weight": "hyperedgeweight",
}
_ROLE_OF = {name: role for role, names in SYNONYMS.items() for name in names.split()}
_NUMBERED = {"node1": "source", "nodea": "source", "node2": "target", "nodeb": "target"}
_LISTS = {"authors", "members", "participants"}
_RELATIONS = re.compile("layer(?:id)?|relation(?:ship)?|interaction|(?:edge)?type|direction|sign")
INDEX = re.compile(r"|unnamed\d+|indexlevel\d+|level0|rowid|rownames?|rownr")
_NO_AMOUNTS = {"id", "key", "index", "idx", "t"}
_TIME_WORDS = {"time", "timestamp", "date", "datetime", "year"}
"""These make any name a time's. The other names of times do so only alone: not in ``day_count``."""
ENDS = {
    "source": {"from", "source", "src", "origin", "sender"},
    "target": {"to", "target", "dst", "dest", "destination", "receiver", "recipient"},
}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_MEMBER = re.compile(r"(node|member|author|person|item)\d+")


def role_of(name: object) -> str | None:
    """The role that a column's name suggests; ``"other"`` for a known name that has none."""
    key = plain(name)
    if INDEX.fullmatch(key) and (key or not str(name).strip()):
        return "other"
    return _ROLE_OF.get(key) or _NUMBERED.get(key) or ("node" if _MEMBER.fullmatch(key) else None)


def name_words(name: object) -> set[str]:
    return {word.lower() for word in _WORD.findall(str(name))}


def may_weigh(name: object) -> bool:
    """Whether numbers under a name could be amounts, and not ids, times or a frame's index."""
    return role_of(name) != "other" and not name_words(name) & _NO_AMOUNTS and not is_time(name)


def is_time(name: object) -> bool:
    """Whether a name is that of a time. The letter ``t`` is not enough: it may be a target."""
    is_listed = plain(name) in EVENT_NAMES["time"].split() and len(plain(name)) > 1
    return is_listed or bool(name_words(name) & _TIME_WORDS)


def is_stacked(names: Sequence[Hashable]) -> bool:
    """Whether pandas' ``stack`` gave the names: ``level_0``, ``level_1``, and one for values."""
    *_, before, last = "", "", *map(str, names)
    return last == "0" or (before.startswith("level_") and before != "level_0")


def is_relation(name: object) -> bool:
    """Whether a name is that of a link's kind."""
    return _RELATIONS.fullmatch(plain(name)) is not None


def is_pair(names: Sequence[Hashable]) -> bool:
    """Whether the first two names are one word numbered, as ``protein1`` and ``protein2`` are."""
    keys = [*map(plain, names), ""]
    stem = keys[0][:-1]
    is_word = (len(stem) > 2 or stem == "id") and stem.isalpha() and not is_member(keys[0])
    return is_word and any(
        keys[:2] == [stem + first, stem + second] and stem + third not in keys
        for first, second, third in ("123", "abc")
    )


def _is_time_or_index(name: object) -> bool:
    is_timed = is_time(name) or bool(name_words(name) & {"t", "day"})
    return bool(INDEX.fullmatch(plain(name))) or (is_timed and not plain(name).endswith("1"))


def hinted(names: Sequence[Hashable]) -> dict[str, int]:
    """The ends of links by a word of their names, as in ``to_id``, where each has one column."""
    found: Roles = {}
    for at, name in enumerate(names):
        words = name_words(name)
        ends = [end for end, marks in ENDS.items() if words & marks]
        if len(ends) == 1 and not words & {"weight", "type"} and not is_time(name):
            layer = "from_layer" if ends == ["source"] else "to_layer"
            found.setdefault(layer if "layer" in words else ends[0], []).append(at)
    first = next((at for at, name in enumerate(names) if not _is_time_or_index(name)), 0)
    if not found and is_pair(names[first:]):
        return {"source": first, "target": first + 1}
    return {
        role: found[role][0]
        for pair in (("source", "target"), ("from_layer", "to_layer"))
        if all(len(found.get(role, ())) == 1 for role in pair)
        for role in pair
    }


def names_two_layers(names: Sequence[Hashable], chosen: Columns | None) -> bool:
    """Whether each end of a link has a layer of its own."""
    roles = {*map(role_of, names), *hinted(names), *picked(chosen)}
    is_one = "layer" in picked(chosen) or not roles & {"layer", "from_layer"}
    return "to_layer" in picked(chosen) or ("to_layer" in roles and not is_one)


def kind_of(names: Sequence[Hashable], chosen: Columns | None) -> str | None:
    """The kind of data that the chosen roles, or else the columns' names, leave no doubt about."""
    named = {role_of(name) for name in names} - (set(chosen or ()) - picked(chosen))
    for roles in (picked(chosen), named):
        if roles & {"layer", "from_layer"} or (roles >= {"source", "target"} and "layer" in named):
            return "multilayer"
        if roles >= {"left", "right"}:
            return "bipartite"
        if roles >= {"edge", "node"} or sum(map(is_member, names)) > 2:
            return "hypergraph"
        if roles >= {"source", "target"}:
            return "network"
    plains = set(map(plain, names))
    if plains & _LISTS or "node" in picked(chosen) or ("title" in plains and "node" in named):
        return "hypergraph"
    ends = hinted(names)
    return "multilayer" if "to_layer" in ends else "network" if ends else None


def row_name(names: Sequence[Hashable]) -> list[int]:
    """The column, if any, that says what a row is about: its id, or else its title."""
    found = [at for key in ("id", "title") for at, name in enumerate(names) if plain(name) == key]
    return found[:1]


def is_member(name: object) -> bool:
    return _MEMBER.fullmatch(plain(name)) is not None


def listing(names: Sequence[Hashable]) -> str:
    """The first names, for a message."""
    return ", ".join(map(show, names[:12])) + (", ..." if len(names) > 12 else "")
