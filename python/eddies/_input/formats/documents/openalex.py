"""Works as OpenAlex's web service gives them."""

from typing import Any

from eddies._input.formats.documents.hypergraphs import typed
from eddies._input.forms.content import Form
from eddies._input.objects.python import ListTable
from eddies._input.request import Request, picked
from eddies._input.roles.papers import paper_members


def works_in(document: Any) -> list[Any] | None:
    """The works of a page of results, of a list of them or of one alone, if that is what it is."""
    works = document.get("results", [document]) if isinstance(document, dict) else document
    first = works[0] if isinstance(works, list) and works else None
    return works if isinstance(first, dict) and "authorships" in first else None


def from_openalex(document: Any, request: Request) -> Form:
    """The works as a table, under the names of OpenAlex's CSV."""
    rows = []
    for at, work in enumerate(typed(works_in(document), list, "the works")):
        place = f"the authorships of work {at + 1:,}"
        ships = typed(typed(work, dict, f"work {at + 1:,}").get("authorships") or [], list, place)
        authors = [typed(typed(it, dict, place).get("author") or {}, dict, place) for it in ships]
        cells = (
            "|".join(str(it.get(key) or "") for it in authors) for key in ("display_name", "id")
        )
        rows.append([*(str(work.get(key) or "") for key in ("id", "doi")), *cells])
    names = ("id", "doi", "authorships.author.display_name", "authorships.author.id")
    table = ListTable(dict(zip(names, zip(*rows, strict=True), strict=True)), request)
    return table if picked(request.columns) else paper_members(table)
