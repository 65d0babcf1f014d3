"""A small clean file of each text format, by name."""

SAMPLES = {
    name: text.replace(" / ", "\n") + "\n"
    for name, text in {
        "links.txt": "# a comment / 1 2 0.5 / 2 3 1.5 / 3 1 2",
        "groups.txt": "a b c d / b c / d e f",
        "links.csv": "source,target,weight / José,Ann Lee,2.5 / Ann Lee,Bo,1 / Bo,José,0.25",
        "papers.csv": "paper,author / A,José / A,Ann Lee / B,Ann Lee / B,Bo",
        "lists.csv": 'title,authors / "Flow, revisited",José; Bo / Maps,Bo; Cy; Di',
        "layers.tsv": "layer\tsource\ttarget / x\ta\tb / y\tb\tc",
        "a_multiplex.edges": "1 1 2 1 / 2 2 3 0.5",
        "hyper.txt": '*Vertices / 1 "José" / 2 b / *Hyperedges / 1 1 2 3 2.5 / *Weights / 1 2 4',
        "pajek.net": '*Vertices 4 / 1 "a b" 0.1 0.2 / *Arcs / 1 2 1.5 / *Edgeslist / 2 3 1',
        "matrix.net": "*Vertices 3 1 / *Matrix / 1 2.5",
        "sides.net": "*Vertices / 1 a / 2 b / 3 c / *Bipartite 3 / 1 3 / 3 2 0.5",
        "intra.net": "*Intra / 1 1 2 1.5 / 2 1 3 / *Inter / 1 1 2 0.5",
        "full.net": "*Multilayer / 1 1 1 2 1 / 1 2 2 3 2.5",
        "states.net": '*Vertices / 1 "a" / *States / 1 1 "x" / 2 1 / 3 2 / *Links / 1 3 / 3 2 0.5',
        "out.konect": "% bip posweighted / % 2 1 2 / 1 1 2.5 / 1 2 1",
        "sparse.mtx": "%%MatrixMarket matrix coordinate real symmetric / 3 3 2 / 2 1 0.5 / 3 3 1",
        "dense.mtx": "%%MatrixMarket matrix array real general / 2 2 / 0 / 1.5 / 2 / 0",
        "circuit.hgr": "% a comment / 2 3 11 / 5 1 2 / 7 2 3 / 1 / 1 / 1",
        "hif.json": '{"incidences": [ / {"edge": "e", "node": "José", "weight": 2.5}, / '
        '{"edge": "e", "node": 1, "attrs": {}}], / "edges": [{"edge": "e", "weight": 2}]}',
        "xgi.json": '{"node-data": {"1": {"name": "a"}}, / "edge-data": {"e": {"weight": 2.5}}, / '
        '"edge-dict": {"e": ["1", "2"]}}',
        "web.csv": ",bee,José,ant / rose,1,0,2.5 / iris,0,3,1",
        "square.txt": "0 1 0.5 0 / 1 0 0 2 / 0.5 0 0 0 / 0 2 0 0",
        "project.paj": '*Network n / *Vertices 3 / 1 "a" / *Arcs :1 "x" / 1 2 c Red / '
        '*Edges :2 "y" / 2 3 1.5 / *Partition p / *Vertices 3 / 1 / 1 / 2',
        "mesh.graph": "% a comment / 3 2 1 / 2 5 / 1 5 3 2 / 2 2",
        "sets.gmt": "A\tna\tG1\tG2 / B\ta set\tG2\tG3\tG4",
        "a.gml": 'graph [ directed 1 / node [ id 1 label "José" ] / node [ id 2 ] / '
        "edge [ source 1 target 2 value 2.5 ] / ]",
        "a.graphml": '<graphml> / <key id="w" for="edge" attr.name="weight"/> / '
        '<graph edgedefault="directed"> / <node id="José"/><node id="b"/> / '
        '<edge source="José" target="b"><data key="w">2.5</data></edge> / </graph></graphml>',
        "a.gexf": '<gexf><graph defaultedgetype="directed"> / <nodes><node id="1" label="José"/> / '
        '<node id="2"/></nodes><edges><edge source="1" target="2" weight="2.5"/></edges> / '
        "</graph></gexf>",
        "links.json": '{"directed": true, "nodes": [{"id": "José"}, {"id": 2}], / '
        '"links": [{"source": "José", "target": 2, "weight": 2.5}]}',
        "savedrecs.txt": "FN Web of Science / VR 1.0 / PT J / AU Lee, A /    José, B / TI Flows / "
        "UT WOS:1 / ER /  / PT J / AU Lee, A / TI Maps / UT WOS:2 / ER / EF",
        "scopus.csv": "Authors,Title,DOI,EID / Lee A.; José B.,One,10.1/a,e1 / Lee A.,Two,,e2",
        "full.dl": 'DL / N=2 NM=2 / LABELS: / "José" / "b" / DATA: / 0 1.5 / 2 0 / 0 1 / 1 0',
        "half.dl": "dl n=3 format=lowerhalf diagonal=absent / labels embedded / data: / "
        "a b c / a / b 1 / c 0 2.5",
        "list.dl": "dl nr=2 nc=2 format=edgelist2 / row labels: / José,b / data: / 1 2 0.5 / 2 1",
        "map.json": '{"network": {"items": [{"id": 1, "label": "José"}, {"id": 2}], / '
        '"links": [{"source_id": 1, "target_id": 2, "strength": 2.5}]}}',
        "elements.json": '{"elements": {"nodes": [{"data": {"id": "José"}}, {"data": {"id": "b"}}],'
        ' / "edges": [{"data": {"source": "José", "target": "b", "weight": 2.5}}]}}',
        "works.json": '{"results": [{"id": "W1", "authorships": [ / '
        '{"author": {"id": "A1", "display_name": "José"}}, {"author": {"display_name": "Bo"}}]}]}',
        "works.bib": "@article{a, / author = {Jos{\\'e}, B and Ann Lee}, / title = {One} / } / "
        '@book{b, / author = "Lee, Ann" / }',
        "works.nbib": "PMID- 1 / TI  - One / AU  - José B / AU  - Lee A /  / PMID- 2 / AU  - Lee A",
        "works.ris": "TY  - JOUR / AU  - José, B / AU  - Lee, A / TI  - One / ER  - ",
        "modules.tree": '# node labels ["a", "b"] / 1:1:1 0.5 "a" 1 / 2:1 0.5 "b" 2',
        "modules.clu": "# state_id module flow node_id layer_id / 0 1 0.5 1 1 / 1 2 0.5 1 2",
    }.items()
}
