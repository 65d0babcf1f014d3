"""A file as people save it gives the clean file's result."""

import bz2
import gzip
import lzma

import pytest

from contents import contents
from eddies import EddiesWarning, InputError
from sample_files import SAMPLES

ANY_TEXT = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n  \n")).encode(),
    "trailing blanks": lambda text: text.replace("\n", " \n").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "code fence": lambda text: f"```text\n{text}```\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}
TABLES = {
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "spaces around separators": lambda text: text.replace(",", " , "),
    "trailing separators": lambda text: text.replace("\n", ",\n"),
    "rows of separators": lambda text: text.replace("\n", "\n,,\n"),
    "quotes": lambda text: '"' + text.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    "title": lambda text: f"Survey of 2024, final\n\n{text}",
    "details": lambda text: f"Exported,2024-01-01\nAuthor,Cy\n{text}",
    "separator line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "capitals": lambda text: text.split("\n")[0].upper() + text[text.index("\n") :],
    "full-width digits": lambda text: text.replace("2", "\uff12"),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_any_text_format(read, name):
    clean = contents(read(SAMPLES[name], name))
    for change, save in ANY_TEXT.items():
        assert contents(read(save(SAMPLES[name]), name.upper())) == clean, change
    assert contents(read(gzip.compress(SAMPLES[name].encode()), f"{name}.gz")) == clean


@pytest.mark.parametrize("change", TABLES)
@pytest.mark.parametrize("name", ["links.csv", "papers.csv"])
def test_tables(read, name, change):
    messy = TABLES[change](SAMPLES[name])
    assert contents(read(messy, name)) == contents(read(SAMPLES[name], name))


def test_western_text_is_read_as_cp1252_with_a_warning(read):
    with pytest.warns(EddiesWarning, match="line 2 is not UTF-8"):
        data = read(SAMPLES["links.csv"].encode("cp1252"))
    assert (data.nodes[0], data.source.encoding) == ("José", "cp1252")


def test_accents_may_stand_together_in_western_text(read):
    with pytest.warns(EddiesWarning, match="gives 'Müller'"):
        assert read("Müller “é”\nJosé Zoë".encode("cp1252")).nodes == (
            "Müller",
            "“é”",
            "José",
            "Zoë",
        )


@pytest.mark.parametrize(("name", "encoding"), [("Москва", "cp1251"), ("東京都", "shift_jis")])
def test_other_code_pages_must_be_named(read, name, encoding):
    content = f"a b\nb {name}".encode(encoding)
    with pytest.raises(InputError, match=r"line 2: .*pass encoding="):
        read(content)
    assert read(content, encoding=encoding).nodes == ("a", "b", name)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("é a\n".encode() + "a é".encode("cp1252"), {}, "line 2: byte 0xe9"),
        (b"1 2\n2 3\0\n3 4\n4 5\n", {}, "line 2: a NUL byte"),
        (b"1 2", {"encoding": "klingon"}, "no text encoding"),
        (gzip.compress(b"1 2\n", mtime=0)[:-5], {}, "damaged"),
        (b"\xd0\xcf\x11\xe0....", {}, "old or encrypted Excel"),
    ],
)
def test_damaged_bytes_are_refused(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize("name", [name for name in SAMPLES if not name.endswith((".json", ".bib"))])
@pytest.mark.parametrize("end", [";\n", ",,\r\n", "\n\ufeff"])
def test_stray_marks_at_the_ends_of_lines_change_nothing(read, name, end):
    messy = SAMPLES[name].replace("\n", end)
    assert contents(read(messy, name)) == contents(read(SAMPLES[name], name))


@pytest.mark.parametrize("top", ["# made by hand\n", "Table 1\n\n"])
def test_a_konect_banner_counts_below_a_title(read, top):
    assert contents(read(top + SAMPLES["out.konect"])) == contents(read(SAMPLES["out.konect"]))
