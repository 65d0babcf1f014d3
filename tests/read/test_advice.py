"""Each doubt or refusal names options, and each of those settles it."""

import warnings

import pytest

from contents import links, members
from eddies import Hypergraph, InputError

CONTACTS = "20 1 2 / 40 2 3 / 60 1 2 / 100 3 1"
FIVE = "1 1 2 1 0.5 / 2 1 3 1 0.5 / 1 1 1 2 0.25"
ONE_WAY = "0 2 1 0 / 0 0 1 3 / 1 0 0 0 / 0 0 2 0"
TRIANGLE = ",a,b,c / a,0,1,2 / b,0,0,3 / c,0,0,0"
FOOD_WEB = ",fox,hare / hare,1,0 / grass,0,2"
RELATIONS = '*Vertices 3 1 / *Edges :1 "x" / 1 2 / *Edges :2 "y" / 1 3'
PROJECT = "*Network a / *Vertices 2 / *Edges / 1 2 / *Network b / *Vertices 3 / *Edges / 2 3"
SCOPUS = "Authors,Author(s) ID,EID / Wu Y.; Li B.,11; 12,e1 / Wu Y.; Li B.,13; 12,e2"
JOURNAL = "Title,Authors,Publication / P1,A;B,Flows / P2,C;D,Flows"
COSTS = "graph [ edge [ source 1 target 2 cost 5 ] ]"
NEIGHBOURS = "1 2 3 4 5 / 2 3 6 / 3 4 / 4 5 6 1 / 5 / 6"
TYPED = "source,target,relation / a,b,likes / b,c,hates"
NARROW = "plant,bee,fly / rose,1,2 / iris,4,5"
TWO_WORDS = "Gene1\tGene2 / A\tB / B\tC"
DISEASES = "# Disease\tName\tGene ID / C1\tGout\t14 / C2\tFlu\t14"
SETS = " / ".join(f"set{n}\tR-{n}\t" + "\t".join("ABCDEF"[: 2 + n % 4]) for n in range(8))
TICKS = " / ".join(f"{100 + n // 3} {n % 30} {(n + 1) % 30}" for n in range(60))
BIPARTITE, NETWORK = {"kind": "bipartite"}, {"kind": "network"}

# The text and its options; what is said; the advice; and the first link or hyperedge then.
DOUBTS = [
    (CONTACTS, {}, "for contacts", {"format": "contacts"}, (1, 2, 1)),
    (CONTACTS, {}, "for contacts", {"window": 60}, (20, 1, 2, 2)),
    (CONTACTS, NETWORK, "for contacts", {"columns": {"source": 0, "target": 1}}, (20, 1, 1)),
    (
        FIVE,
        {"kind": "multilayer"},
        "'node layer node layer weight'",
        {"columns": {"from_layer": 0, "source": 1, "to_layer": 2, "target": 3, "weight": 4}},
        ((1, 1), (1, 2), 0.5),
    ),
    ("1 1 2 1 / 2 2 3 1", NETWORK, "fields after the weight", {"kind": "multilayer"}, (1, 1, 2, 1)),
    ("3 1 2 5 / 2 5 1 1", BIPARTITE, "fields after the weight", {"format": "matrix"}, (1, 1, 3)),
    ("1 2 1082040961", NETWORK, "look like times", {"columns": {"weight": None}}, (1, 2, 1)),
    ("1 2 3 / 2 3 4", {}, "could be hyperedges", {"kind": "hypergraph"}, [1, 2, 3]),
    (ONE_WAY, {}, "one-way links from rows", BIPARTITE, (1, 2, 2)),
    (ONE_WAY, {}, "one-way links from rows", NETWORK, (1, 2, 2)),
    (TRIANGLE, {}, "triangular", {"directed": True}, ("a", "b", 1)),
    (TRIANGLE, {}, "triangular", {"directed": False}, ("a", "b", 1)),
    (FOOD_WEB, {}, "both a row and a column", NETWORK, ("hare", "fox", 1)),
    (FOOD_WEB, {}, "both a row and a column", BIPARTITE, ("hare", "fox", 1)),
    (NARROW, BIPARTITE, "numbers under", {"format": "matrix"}, ("rose", "bee", 1)),
    (NARROW, BIPARTITE, "numbers under", {"format": "table"}, ("rose", 1, 2)),
    ("3 1 1 / 2 2 5 / 4 4 7", {"kind": "hypergraph"}, "repeat", {"format": "hyperedges"}, [3, 1]),
    (NEIGHBOURS, {}, "adjacency list", {"format": "hyperedges"}, [1, 2, 3, 4, 5]),
    ("a -> b / c -> d e / f", {}, "like syntax", {"kind": "hypergraph"}, ["a", "->", "b"]),
    (RELATIONS, BIPARTITE, "added up the relations", {"kind": "multilayer"}, ("x", 1, 2, 1)),
    ("*Vertices 3 2 / *Edges / 1 2", {}, "two nodes of the left side", NETWORK, (1, 2, 1)),
    ("*Bipartite 2 / 2 1", {"directed": True}, "no directions", NETWORK, (2, 1, 1)),
    (PROJECT, {}, "other networks", {"sheet": "b"}, (2, 3, 1)),
    (COSTS, {}, "'cost' was not used", {"columns": {"weight": "cost"}}, (1, 2, 5)),
    (COSTS, {}, "'cost' was not used", {"columns": {"weight": None}}, (1, 2, 1)),
    (COSTS, BIPARTITE | {"columns": {"weight": None}}, "for two sides", NETWORK, (1, 2, 1)),
    (TYPED, {}, "every 'relation'", {"columns": {"layer": "relation"}}, ("likes", "a", "b", 1)),
    (TYPED, {}, "every 'relation'", {"columns": {"layer": None}}, ("a", "b", 1)),
    (JOURNAL, {}, "repeats", {"columns": {"edge": "Publication"}}, ["A", "B", "C", "D"]),
    (
        SCOPUS,
        {},
        "share names such as 'Wu Y.'",
        {"columns": {"node": "Author(s) ID", "edge": None}, "member_separator": ";"},
        [11, 12],
    ),
    (
        DISEASES,
        {},
        "calls 'Gene ID'",
        {"columns": {"source": 0, "target": 2, "weight": None}},
        ("C1", "14", 1),
    ),
    (SETS, {}, "a label of its own", {"format": "gmt"}, ["A", "B"]),
    (SETS, {}, "a label of its own", {"format": "hyperedges"}, ["set0", "R-0", "A", "B"]),
    ("0 / 2 0 / 0 0 0 / 0 1 1 0", {"directed": False}, "repeat", {"format": "matrix"}, (2, 1, 2)),
    (",A,B / a,0,1 / b,1,0", {}, "but for case", NETWORK, ("a", "b", 1)),
    (",A,B / a,0,1 / b,1,0", {}, "but for case", BIPARTITE, ("a", "B", 1)),
    ("0\t\t2\t0 / 0\t0\t1\t1 / 3\t3\t0\t1", {}, "repeat", {"format": "matrix"}, (1, 3, 2)),
    (TICKS, NETWORK, "look like the ids", {"format": "contacts"}, (0, 1, 1)),
    (TICKS, NETWORK, "look like the ids", {"kind": "multilayer"}, (100, 0, 1, 1)),
    (TICKS, NETWORK, "look like the ids", {"format": "links"}, (100, 0, 1)),
    (TWO_WORDS, {}, "for a header", {"header": False}, ("Gene1", "Gene2", 1)),
    ("# directed / from to / a b", {}, "a comment calls", {"directed": True}, ("a", "b", 1)),
    (
        "A pp B / B pp C / C pp D",
        {},
        "SIF",
        {"format": "table", "header": False, "columns": {"source": 0, "target": 2}},
        ("A", "B", 1),
    ),
]


def outcome(read, text, options):
    """The data, if any, and all that the user is told."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            data, told = read(text, **options), []
        except InputError as error:
            data, told = None, [str(error)]
    return data, " ".join(told + [str(warning.message) for warning in caught])


@pytest.mark.parametrize(("text", "options", "said", "advice", "first"), DOUBTS)
def test_the_advice_works(read, text, options, said, advice, first):
    _, told = outcome(read, text, options)
    assert said in told and all(f"{name}=" in told for name in advice)
    data, told = outcome(read, text, options | advice)
    assert (members(data) if isinstance(data, Hypergraph) else links(data))[0] == first
    assert told == "" or "was not used" in told


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("*Edges / 1 2", {"header": True}),
        ("*Edges / 1 2", {"separator": ","}),
        ("1 2", {"sheet": 1}),
        ("1 2", {"member_separator": ";"}),
        ("a b c d / b c / d e f", {"decimal": ","}),
        ("graph [ node [ id 1 ] ]", {"decimal": ","}),
        ('{"incidences": []}', {"columns": {"weight": None}}),
    ],
)
def test_an_option_without_effect_is_pointed_out(read, text, options):
    assert f"{next(iter(options))}= has no effect" in outcome(read, text, options)[1]


@pytest.mark.parametrize("text", ["from,to / a,b", COSTS, "*Edges / 1 2", "1 2", "% sym / 1 2"])
def test_a_column_that_does_not_exist_is_an_error(read, text):
    with pytest.raises(InputError, match=r"no (column|attribute) 'Coast'"):
        read(text, columns={"weight": "Coast"})
