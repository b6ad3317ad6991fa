import pytest

from coterie import InputError
from coterie_loaders.report import LoadReport
from support.reading import millis, read, sizes

# The path 1-2-3, and where the format can say so, a fourth member with no edge.
PATH = {
    "snap": "# Nodes: 3 Edges: 4\r\n# FromNodeId\tToNodeId\r\n1\t2\r\n2\t1\r\n2\t3\r\n3\t2\r\n",
    "commas": "1, 2\n2, 3",
    "konect": "% sym unweighted\n% 2 3 3\n1 2 \n2 3 \n",
    "metis": "% a comment\n4 2\n2\n1 3\n2\n\n",
    "matrix market": "%%MatrixMarket matrix coordinate pattern symmetric\n% id: 7\n"
    "4 4 2\n2 1\n3 2\n",
    "pace": "c a comment\np ds 4 2\n1 2\nc another\n2 3\n",
    "nethept": "4 2\n1 2 0.5\n2 3 0.25\n",
}


@pytest.mark.parametrize("layout", PATH)
def test_the_layout_is_told_from_the_content(write, layout):
    network = read("tables", write(PATH[layout]))

    assert set(network.edges) == {("1", "2"), ("2", "3")}
    assert len(network.members) == (3 if layout in ("snap", "commas", "konect") else 4)


@pytest.mark.parametrize("layout", sorted(PATH.keys() - {"commas"}))
def test_a_file_that_declares_more_than_it_has_is_refused(write, layout):
    shorter = "".join(PATH[layout].rstrip().splitlines(keepends=True)[:-1])

    with pytest.raises(InputError, match="is truncated: it declares"):
        read("tables", write(shorter, "cut.graph" if layout == "metis" else "cut"))


def test_weights_mean_what_the_format_or_the_user_says(write):
    def first(content, **options):
        return read(
            "tables", write(content, "g.graph" if " 011" in content else "g"), **options
        ).edges["1", "2"]

    ratings, report = "1,2,5,1400000000.5\n2,3,-10,1400000000\n3,4,10,1400000000\n", LoadReport()
    moment = millis("2014-05-13 16:53:20.5")

    assert first(PATH["nethept"]) == {"probability": 0.5}
    assert first("% asym posweighted\n1 2 .8\n") == {"trust": 0.8}
    assert first("1 2 0,8\n") == {"trust": 0.8}
    assert first("2 1 011\n9 2 7\n9 1 7\n", weight="cost") == {"cost": 7}
    assert first(ratings, report=report) == {"time": moment}
    assert "were not used. See --weight and --rescale" in report.notes[0]
    assert first(ratings, rescale=True) == {"trust": 0.75, "time": moment}
    assert first(ratings, rescale=(-10, 20), weight="intimacy") == {"intimacy": 0.5, "time": moment}
    assert first("1 2 2.001.000\n", report=report, columns={"time": 3}) == {"time": 2_001_000}
    assert "plain numbers, from 2001000" in report.notes[-1]
    with pytest.raises(
        InputError, match="line 2: column 3 is '-10', and must be a number from 0 to 10"
    ):
        first(ratings, rescale=(0, 10))


def test_text_ids_and_two_sided_graphs(write):
    by_position = read(
        "tables", write("ann bob\nbob cy\n"), columns={"source": 2, "target": 1}, directed=True
    )
    films = read("tables", write("% bip unweighted\n1 1\n2 1\n3 2\n"))

    assert set(by_position.edges) == {("bob", "ann"), ("cy", "bob")}
    assert (len(films.members), set(films.edges)) == (3, {("1", "2")})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2\n2 3\n3", "line 3: 1 fields, where an edge has 2"),
        ("p ds 2 1\n1 3\n", "line 2: column 2 is '3', and must be a member from 1 to 2"),
        ("p ds 99999999999 1\n1 2\n", "far more than its edges touch"),
        ("%%MatrixMarket matrix array real general\n1 1\n1\n", "coordinate form"),
    ],
)
def test_a_malformed_graph_is_refused(write, content, message):
    with pytest.raises(InputError, match=message):
        read("tables", write(content))


def test_real_files_give_their_known_counts(real_data, write):
    known = {
        "graphs/jazz.graph": 198,
        "graphs/netscience.graph": 1589,
        "graphs/as-22july06.graph": 22_963,
        "graphs/email-Eu-core.txt.gz": 1005,
        "graphs/ca-GrQc.txt": 5242,
        "graphs/CA-HepTh.txt": 9877,
        "graphs/CA-CondMat.txt.gz": 23_133,
        "graphs/ca-AstroPh.mtx.gz": 18_772,
        "graphs/facebook_combined.txt": 4039,
        "graphs/vc-exact_038.gr": 786,
        "graphs/bremen_subgraph_300.gr": 311,
        "graphs/NetHEPT.txt": 15_233,
    }
    arcs = {
        "filmtrust-trust.txt": (874, 1853),
        "out.advogato": (6539, 51_127 - 3992),
        "soc-sign-bitcoinotc.csv.gz": (5881, 35_592),
        "soc-sign-bitcoinalpha.csv.gz": (3783, 24_186),
    }

    # Under a name that says nothing, so that only the content can tell the layout.
    assert {
        name: sizes("tables", write((real_data / name).read_bytes()))[0] for name in known
    } == known
    assert {
        name: sizes("tables", real_data / "trust" / name, directed=True, rescale=True)
        for name in arcs
    } == arcs
