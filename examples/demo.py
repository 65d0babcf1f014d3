"""Print the modules of a small hypergraph: nine authors and the papers they wrote together."""

import eddies

papers = eddies.Hypergraph(
    {
        "tides": ["ada", "ben", "cy"],
        "waves": ["ada", "ben", "cy"],
        "storms": ["ada", "ben"],
        "kelp": ["cy", "dee", "eli", "fay"],
        "reefs": ["cy", "dee", "eli", "fay"],
        "krill": ["dee", "eli", "fay"],
        "quakes": ["gus", "hal", "ivy"],
        "vents": ["gus", "hal", "ivy"],
        "survey": ["fay", "gus"],
    }
)

# The multilayer walk remembers the paper it came through, so an author can be in two modules.
partition = eddies.find_modules(papers.flow(representation="multilayer", similarity=True))
print(partition)
for share in partition.flow_shares().filter(node="cy").iter_rows(named=True):
    print(share)
