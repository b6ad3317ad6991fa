import datetime
import gzip
import io

import pandas as pd
import pytest

from coterie import CoterieError, FileError, InputError
from coterie_loaders.files import text
from coterie_loaders.report import LoadReport
from support.reading import millis, read

CLEAN = "source,target,cost,time\n007,NA,0.5,2024-01-31\nNA,Zoë,1200.25,2024-02-01\n"
EDGES = {
    ("007", "NA"): {"cost": 0.5, "time": millis("2024-01-31")},
    ("NA", "Zoë"): {"cost": 1200.25, "time": millis("2024-02-01")},
}


def typed(kind):
    days = [datetime.datetime(2024, 1, 31), datetime.datetime(2024, 2, 1)]
    frame = pd.DataFrame(
        {"source": ["007", "NA"], "target": ["NA", "Zoë"], "cost": [0.5, 1200.25], "time": days}
    )
    buffer = io.BytesIO()
    if kind == "parquet":
        frame.to_parquet(buffer)
    else:
        frame.to_excel(buffer, startrow=2, index=False, engine="openpyxl")
    return buffer.getvalue()


SAVED = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "old mac lines": CLEAN.replace("\n", "\r"),
    "german": "sep=;\nSource;Target;Cost;Time\n007;NA;0,5;31.01.2024\nNA;Zoë;1.200,25;01.02.2024\n",
    "american": 'FROM,TO,cost,Date\n007,NA,50%,1/31/2024\nNA,Zoë,"1,200.25",2/1/2024',
    "british": "source | target | cost | time\n"
    "007 | NA | .5 | 31/01/2024\nNA | Zoë | 1200.25 | 01/02/2024\n",
    "month names": CLEAN.replace("2024-01-31", '"Jan 31, 2024"').replace(
        "2024-02-01", "1-Feb-2024"
    ),
    "title and gaps": "Ties, 2024\nID: 7\n,,,\n" + CLEAN.replace("\nNA", "\n\n,,,\nNA") + "\n\n",
    "two exports joined": CLEAN + CLEAN,
    "blanks between": CLEAN.replace(",", "  "),
    "index column": ",source,target,cost,time\n"
    "0,007,NA,0.5,2024-01-31\n1,NA,Zoë,1200.25,2024-02-01\n",
    "excel": typed("excel"),
    "parquet": typed("parquet"),
    "gzipped excel": gzip.compress(typed("excel")),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_table_as_people_save_it_gives_the_same_edges(write, saved):
    assert read("tables", write(SAVED[saved])).edges == EDGES


@pytest.mark.parametrize(
    ("content", "question", "option", "edge"),
    [
        (
            "a;b;cost\nx;y;1,234\n",
            "line 2: cost is '1,234'. Is the comma",
            {"decimal": ","},
            {"cost": 1.234},
        ),
        (
            "a,b,time\nx,y,01/02/2024\n",
            "line 2: .*Which is the day",
            {"day_first": True},
            {"time": millis("2024-02-01")},
        ),
        (
            "a,b\nПляж,Шлюз\n".encode("cp1251"),
            "line 2: the bytes are not utf-8",
            {"encoding": "cp1251"},
            {},
        ),
    ],
    ids=["comma", "date", "code page"],
)
def test_an_ambiguous_file_asks_and_an_option_answers(write, content, question, option, edge):
    columns = {"source": "a", "target": "b"}

    with pytest.raises(InputError, match=question):
        read("tables", write(content), columns=columns)
    assert list(read("tables", write(content), columns=columns, **option).edges.values()) == [edge]


def test_a_folder_of_edges_skills_and_members(write):
    write("Rater,Rated,Distance,note\n1,2,3,x\n", "d/one.csv")
    write("member\tskill\taccuracy\n3\tSQL\t0.5\n", "d/two.tsv")
    write("# Read me\n", "d/README.md")
    path = write(
        "ID,Name,Start Year,zip,active,role,group\n4,007,2001,01234,TRUE,boss,x\n1,,,,,,\n",
        "d/three.csv",
    )
    report = LoadReport()

    network = read(
        "tables",
        path.parent,
        report,
        columns={"source": "rater", "target": "Rated", "cost": "distance"},
    )

    assert network.edges == {("1", "2"): {"cost": 3}}
    assert network.holdings == {("3", "SQL"): 0.5}
    assert network.members["4"] == {
        "name": "007",
        "start_year": 2001,
        "zip": "01234",
        "active": True,
        "role_name": "boss",
        "group": "x",
    }
    assert network.members["1"] == {}
    assert "'note'" in report.notes[0]


def test_members_and_items_are_projected_with_jaccard_cost(write):
    imdb = 'tconst\tnconst\ttitle\nt1\tn1\t"Big" Storm\nt1\tn2\t"Big" Storm\n'
    imdb += "t2\tn1\tCalm\nt3\tn3\tThe End\n"

    network = read("tables", write(imdb))

    assert network.edges == {("n1", "n2"): {"cost": 0.5, "trust": 1, "intimacy": 0.5}}
    assert {skill for member, skill in network.holdings if member == "n1"} == {
        "big",
        "storm",
        "calm",
    }
    assert list(read("tables", write(imdb), min_items=2).members) == ["n1"]
    assert read("tables", write(imdb), min_shared=2).edges == {}


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        (b"\xef\xbb\xbf\r\n", {}, "is empty"),
        ("\n<!DOCTYPE html>\n<html>source,target", {}, "is a web page"),
        ("source,target\n", {}, "a header, but no rows"),
        ("a,b\nx,y\n", {}, "name others with --column"),
        ("id,a,b\n1,x,y\n", {}, "was read as a list of members"),
        (CLEAN + "a,b", {}, "line 4: the table is truncated"),
        (CLEAN + 'a,"b,1,\nc,d,1,\n', {}, "line 4: .* stray quote"),
        (CLEAN + "a,b,0,5,2024-01-01\n", {}, "line 4: 5 fields under 4 headings"),
        (CLEAN + "a,,1,\n", {}, "line 4: target is ''"),
        (CLEAN + "a,b,-1,\n", {}, "line 4: cost is '-1', and must be a number from 0"),
        (CLEAN + "a,b,1,31/01/24\n", {}, "line 4: time is '31/01/24', and must be a date"),
        ("source,target,time\na,b,31/01/2024\na,c,01/31/2024\n", {}, "line 3: time is"),
        ("source,target,Source\na,b,c\n", {}, "two columns named 'source'"),
        (CLEAN.encode() + b"a,\xe9,1,\n", {}, "line 4: the bytes are not utf-8"),
        (typed("excel")[:-100], {}, "truncated or damaged"),
        (typed("parquet")[:-100], {}, "cannot be read as Parquet"),
        (CLEAN, {"columns": {"trust": "stars"}}, "No table has the column 'stars'"),
        (CLEAN, {"columns": {"origin": "a"}}, "one of source, target"),
        (CLEAN, {"encoding": "klingon"}, "encoding is 'klingon'"),
    ],
    ids=range(20),
)
def test_bad_input_names_its_cause(write, content, options, message):
    with pytest.raises(InputError, match=message):
        read("tables", write(content), **options)


def test_an_endless_line_is_refused(write, monkeypatch):
    monkeypatch.setattr(text, "MAX_LINE_CHARACTERS", 1000)

    with pytest.raises(FileError, match="line 4: over 1,000 characters"):
        read("tables", write(CLEAN + "x" * 2000))


@pytest.mark.parametrize("saved", ["clean", "german", "utf-16 with tabs", "excel", "parquet"])
def test_a_file_cut_or_damaged_anywhere_loads_or_gets_a_clear_error(write, saved):
    content = SAVED[saved].encode() if isinstance(SAVED[saved], str) else SAVED[saved]
    refused = 0
    for at in range(0, len(content), 1 + len(content) // 60):
        for broken in (content[:at], content[:at] + b"\xff" + content[at + 1 :]):
            try:
                read("tables", write(broken))
            except CoterieError:
                refused += 1
    assert refused > 30
