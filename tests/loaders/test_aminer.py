"""AMiner's releases and tables of papers. The papers here are made up."""

import json

import pytest

from coterie import FileError
from coterie_loaders.files import text
from coterie_loaders.report import LoadReport
from support.reading import read, sizes

EVERYONE = {"min_papers": 1, "min_joint_papers": 1, "min_titles": 1}
PAPERS = [
    (1, "Ranking streams", ["Zoë Madeup", "Bo Sample Jr."], 2001),
    (2, "Ranking graphs", ["Zoë Madeup", "Bo Sample Jr.", "Cy Fictive"], 2005),
    (3, "Editorial", [], 2006),
]


def tagged(year="t", venue="c", between="\n"):
    return between.join(
        f"#*{title}\n#@{','.join(names)}\n#{year}{when}\n#{venue}KDD\n#index{key}\n#%7\n#!A #* b\n"
        for key, title, names, when in PAPERS
    )


def objects(author=lambda name: name):
    return [
        {"id": key, "title": title, "authors": list(map(author, names)), "year": year}
        for key, title, names, year in PAPERS
    ]


def table(join):
    rows = (
        f'{key},"{title}","{join(names) or "?"}",{year}\n' for key, title, names, year in PAPERS
    )
    return "id,Title,Authors,year\n" + "".join(rows)


MONGO = json.dumps(objects(lambda name: {"name": name}), indent=2).replace(
    "2005", "NumberInt(2005)"
)
LAYOUTS = {
    "text with CRLF and repeats": (tagged(between="  \n") + "\n" + tagged()).replace("\n", "\r\n"),
    "text with #year and #conf": "3\n" + tagged("year", "conf", between=""),
    "release 10": "\n".join(map(json.dumps, objects())),
    "release 12": "[\n" + "\n,".join(map(json.dumps, objects(lambda name: {"name": name}))) + "\n]",
    "release 13": MONGO,
    "table in Latin-1": table(lambda names: ", ".join(names).replace(" Jr", ", Jr")).encode(
        "latin-1"
    ),
    "table with semicolons": table("; ".join).replace("ë", "&#235;"),
    "table in prose": table(
        lambda names: " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
    ),
}


def test_weights_come_from_joint_papers(write):
    network = read("dblp", write(tagged()), **EVERYONE)

    assert network.edges["Cy Fictive", "Zoë Madeup"] == {
        "cost": 0.5,
        "trust": 1,
        "intimacy": 0.5,
        "time": 2005,
    }
    assert network.edges["Bo Sample Jr.", "Zoë Madeup"]["cost"] == 0
    assert network.members["Cy Fictive"]["role"] == pytest.approx(0.6309, abs=1e-4)
    assert network.holdings["Cy Fictive", "ranking"] == 0.5


@pytest.mark.parametrize("chunk", [5, 1 << 18])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_network(write, monkeypatch, layout, chunk):
    expected = read("dblp", write(tagged()), **EVERYONE)
    monkeypatch.setattr(text, "CHUNK_BYTES", chunk)

    assert read("dblp", write(LAYOUTS[layout]), **EVERYONE) == expected


def test_ids_keep_namesakes_apart(write):
    authors = [
        [{"name": "Wei", "id": 1}, {"name": "Al", "_id": "a"}],
        [{"name": "Wei", "id": 2.0}, {"name": "Al"}],
    ]
    lines = (json.dumps({"title": "T", "authors": listed}) for listed in authors)

    assert set(read("dblp", write("\n".join(lines)), **EVERYONE).edges) == {("1", "a"), ("2", "a")}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (MONGO[:-1], "the array is not closed"),
        (MONGO[:-30], r"line \d+: the JSON is truncated"),
        (LAYOUTS["release 10"] + "\n404 Not Found", "line 4: '404 Not Found' is no JSON object"),
        ('{"authors": ' + "[" * 100_000, "too deep"),
        ('{"authors": 7}', "authors is 7"),
        (tagged() + "\n#*Cut sho", "line 25: the file ends in the middle of a record"),
    ],
    ids=range(6),
)
def test_a_broken_file_is_refused_with_its_line(write, content, message):
    with pytest.raises(FileError, match=message):
        read("dblp", write(content), **EVERYONE)


def test_real_files_give_their_known_counts(real_data):
    folder, report = real_data / "dblp", LoadReport()

    assert sizes("dblp", folder / "aminer/aminer-theory.txt.gz", **EVERYONE) == (11_786, 19_180)
    sizes("dblp", folder / "aminer/aminer-db-dm-ir.txt", report)
    assert report.skipped["repeats of a record"] == 441
    for name, records in [
        ("dblp_v12_500.jsonl", 500),
        ("v11_first_100_lines.txt", 100),
        ("../tables/DBLP2.csv", 2616),
    ]:
        sizes("dblp", folder / "aminer" / name, report := LoadReport(), **EVERYONE)
        assert report.read["records"] == records
    sizes("dblp", folder / "aminer", report := LoadReport())
    assert report.read["files"] == 8
