"""The interactive map, clicked through in a browser that is offline."""

import shutil

import polars as pl
import pytest

import eddies

pytest.importorskip("plotly")
playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect

BROWSERS = map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))
CHROMIUM = next(filter(None, BROWSERS), None)
MARKUP = ["</script><b>x</b>", "<!--<script>", "<img src=x onerror=alert(1)>", "{{data}} &amp; Zoë"]


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        pytest.skip("no Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def opened(browser, tmp_path):
    """Open a partition's page, which must raise no error or dialog, and fetch nothing."""
    page, faults, path = browser.new_page(offline=True), [], tmp_path / "map.html"
    for event in ("pageerror", "dialog"):
        page.on(event, lambda fault: faults.append(fault))
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("request", lambda it: it.url != path.as_uri() and faults.append(it.url))

    def open_page(content):
        path.write_text(content, "utf-8") if isinstance(content, str) else content.save(path)
        page.goto(path.as_uri())
        return page

    yield open_page
    page.close()
    assert faults == []


def click_tile(page, label):
    tile = page.locator("#map text").get_by_text(label, exact=True)
    try:
        tile.click(force=True)
    except playwright.Error:  # The map was redrawn between finding the tile and clicking it.
        tile.click(force=True)


def rows(page, section):
    return [row.split("\t") for row in page.locator(f"#{section} tr").all_inner_texts()[1:]]


def test_zooming_searching_and_neighbours(opened):
    links = [("a", "b", 4), ("b", "c", 2), ("c", "d", 2), ("d", "e", 1), ("e", "f", 1)]
    paths = {"a": (1, 1), "b": (1, 1), "c": (1, 2), "d": (1, 2), "e": (2,), "f": (2,)}
    page = opened(eddies.evaluate(eddies.Network(links), paths).with_names({1: "West"}))
    assert rows(page, "submodules") == [["West (1)", "4", "85%"], ["e (2)", "2", "15%"]]
    click_tile(page, "c (1:2)")
    expect(page.locator("#trail a")).to_have_text(["All modules", "West (1)", "c (1:2)"])
    assert rows(page, "members") == [["c", "20%"], ["d", "15%"]]
    assert rows(page, "neighbours") == [["b (1:1)", "10%", "10%"], ["e (2)", "5%", "5%"]]
    expect(page.locator("#details")).to_contain_text("15% enters and 15% leaves")
    click_tile(page, "c (1:2)")
    expect(page.locator("h1")).to_have_text("West (1)")
    page.click("#neighbours a")
    expect(page.locator("h1")).to_have_text("e (2)")
    page.fill("#search", "A")
    page.press("#search", "Enter")
    assert rows(page, "node") == [["b (1:1)", "20%"]]
    page.fill("#search", "nobody")
    expect(page.locator("#found")).to_have_text("Nothing matches.")


def test_labels_stay_text_also_in_a_notebook(opened):
    found = eddies.find_modules(eddies.Hypergraph([MARKUP])).with_names({1: MARKUP[0]})
    page = opened(found)
    click_tile(page, f"{MARKUP[0]} (1)")
    expect(page.locator("#map g.slice text")).to_have_text([f"{MARKUP[0]} (1)", *MARKUP])
    assert [name for name, _ in rows(page, "members")] == MARKUP
    assert page.locator("b, img").count() == 0
    frame = opened(eddies.plot.explore(found)._repr_html_()).frame_locator("iframe")
    frame.locator("#search").fill("zoe")
    expect(frame.locator("#found-nodes a")).to_have_text([MARKUP[3]])
    expect(frame.locator("#map g.slice")).to_have_count(2)


def test_overlapping_nodes_and_a_file_without_flows(opened, tmp_path):
    flow = eddies.Hypergraph([list("abc"), list("cde")]).flow(representation="multilayer")
    page = opened(eddies.evaluate(flow, {state: state[1] for state in flow.states}))
    page.click("#members a")
    assert (page.inner_text("#node h2"), len(rows(page, "node"))) == ("Node c", 2)
    (tmp_path / "a.clu").write_text("1 1\n2 1\n3 1\n4 2\n")
    page = opened(eddies.read(tmp_path / "a.clu"))
    click_tile(page, "Module 1")
    expect(page.locator("#details")).to_contain_text("3 nodes with 75% of the states.")


def test_the_map_fills_its_room_when_that_changes(opened):
    page = opened(eddies.find_modules(eddies.Hypergraph([list("abc"), list("cde")])))
    for height in (300, 60):
        page.locator("header").evaluate(f"(it) => it.style.height = '{height}px'")
        expect(page.locator("#map .main-svg").first).to_have_attribute(
            "height", str(page.viewport_size["height"] - height)
        )


def test_enron(opened, data_file):
    found = eddies.find_modules(eddies.read(data_file("networks/email-Enron.txt.gz")), trials=1)
    page = opened(found)
    expect(page.locator("#details")).to_contain_text("36,692 nodes with 100% of the flow.")
    assert 100 < page.locator("#map g.slice").count() < 2500
    table = found.module_table().filter("leaf", pl.col("level") <= 3).sort("flow")
    click_tile(page, f"Module {table['path'][-1]}")
    expect(page.locator("h1")).to_have_text(f"Module {table['path'][-1]}")
    assert rows(page, "members")[0][0] == str(table["top_node"][-1])
    assert len(rows(page, "neighbours")) == 10
    page.fill("#search", "36691")
    page.click("#found a")
    expect(page.locator("h1")).to_have_text(
        "Module " + ":".join(map(str, found.assignments[36691]))
    )
    page.click("#trail a")
    page.locator("#map g.slice", has_text="smaller modules").first.click()
    expect(page.locator("#map")).to_contain_text("largest parts")


def test_tiles_show_long_names_and_lines_the_flows_between_them(opened):
    files = [[f"product/source/part_{at}/implementation_{x}.py" for x in "abc"] for at in range(24)]
    links = [(a, b, 9) for own in files for a, b in zip(own, [*own[1:], own[0]], strict=True)]
    links += [(files[at][0], files[(at + 1) % 24][0], 1) for at in range(24)]
    page = opened(eddies.evaluate(eddies.Network(links, directed=True), [*map(set, files)]))
    expect(page.locator("#map .flow.one-way")).to_have_count(24)
    labels = page.locator("#map g.slice text").all_text_contents()[1:]
    assert {label.split("/")[1] for label in labels} == {f"part_{at}" for at in range(24)}
    overflows = """(slices) => slices.filter((it) => {
        const [tile, text] = [...it.querySelectorAll("path, text")].map((part) => part.getBBox());
        return text.x + text.width > tile.x + tile.width
            || text.y + text.height > tile.y + tile.height;
    }).length"""
    assert page.locator("#map g.slice").evaluate_all(overflows) == 0
    page.locator("#map g.slice").nth(5).hover()
    expect(page.locator("#map .flow")).to_have_count(2)
    page.uncheck("#lines")
    expect(page.locator("#map .flow:visible")).to_have_count(0)
