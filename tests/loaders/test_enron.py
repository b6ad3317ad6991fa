"""The mail here is made up."""

import csv
import io
import math

import pytest

from coterie import FileError
from coterie_loaders.report import LoadReport
from support.reading import millis, read, sizes

A, B, C = "a@example.com", "b@example.com", "o'c@example.com"


def mail(number, sender, to, subject, date="1 May 2001 09:00:00 -0700 (PDT)", body="Text", more=""):
    to = f"To: {to}\n" if to else ""
    return (
        f"Message-ID: <{number}@example.com>\nDate: Tue, {date}\nFrom: {sender}\n{to}"
        f"Subject: {subject}\n{more}\n{body}\nTo: quoted@example.com\n"
    )


MESSAGES = [
    mail(1, A, f"{B},\n\te-mail <'{C}'>", "Gas prices", more="X-From: Ann Example <A>\n"),
    mail(2, A, f"{B}, {C}", "Gas prices"),  # A copy of the first.
    mail(3, A.upper(), "", "RE: gas", "2 May 2001 00:00:00 +0000", more=f"Cc: {B}\nBcc: {B}\n"),
    mail(4, A, f"{B}, {A}, undisclosed", "Fw: lunch", "1 Jan 0001 00:00:00 +0000"),
    mail(5, B, A, "Re: Gas", body="x" * 200_000),
]


@pytest.fixture
def maildir(write_folder):
    return write_folder({f"user/inbox/{at}.": text for at, text in enumerate(MESSAGES)})


def test_follows_the_documented_rule(maildir):
    report = LoadReport()

    network = read("enron", maildir, report)

    first = millis("2001-05-01 16:00")
    assert network.edges == {
        (A, B): {"cost": 1 / 4, "trust": 1, "intimacy": 2 / 4, "time": millis("2001-05-02")},
        (A, C): {"cost": 1, "trust": math.log(2) / math.log(4), "intimacy": 1 / 2, "time": first},
        (B, A): {"cost": 1 / 4, "trust": 1, "intimacy": 2 / 4, "time": first},
    }
    assert network.members == {
        A: {"role": 1, "name": "Ann Example"},
        B: {"role": 1},
        C: {"role": 1},
    }
    assert (network.holdings, network.dated, network.made_up) == ({(A, "gas"): 1}, True, ())
    assert +report.skipped == {
        "copies of a message": 1,
        "missing or impossible dates": 1,
        "recipients that are no address": 1,
    }


def test_kaggles_table_equals_the_maildir(maildir, write):
    table = io.StringIO()
    csv.writer(table).writerows([("file", "message"), *enumerate(MESSAGES)])

    assert read("enron", write(table.getvalue())) == read("enron", maildir)
    with pytest.raises(FileError, match=r"line \d+: the table is truncated"):
        read("enron", write(table.getvalue()[:-1000]))


def test_made_up_values_are_marked_seeded_and_stable_as_the_network_grows(write):
    edges = "".join(f"{a}\t{b}\n" for a in range(30) for b in range(30))
    options = {"random_weights": True, "random_skills": 5}

    network = read("enron", write(edges), **options)
    grown = read("enron", write("77\t3\n" + edges), **options)

    assert set(network.made_up) == {"trust", "intimacy", "role", "skills", "accuracy"}
    assert network.edges.items() < grown.edges.items()
    assert network.holdings.items() < grown.holdings.items()
    assert network.edges != read("enron", write(edges), seed=1, **options).edges
    trust = sorted(edge["trust"] for edge in network.edges.values())
    assert (
        len(set(trust)) == 870 and 0 < trust[0] < 0.02 and 0.45 < trust[435] < 0.55 < trust[-1] <= 1
    )
    assert len(read("enron", write(edges), directed=False).edges) == 435


def test_an_edge_list_is_not_mixed_with_mail(maildir, write):
    with pytest.raises(FileError, match="Load one or the other"):
        read("enron", [maildir, write("1 2\n")])


def test_real_files_give_their_known_counts(real_data):
    folder, report = real_data / "enron", LoadReport()

    assert sizes("enron", folder / "email-Enron.txt.gz", directed=False) == (36_692, 183_831)
    sizes("enron", folder / "mini-enron-maildir.tar.gz", report)
    assert (report.read["messages"], report.skipped["copies of a message"]) == (1041, 1041 - 874)
    sizes("enron", folder / "emails_1000.csv.gz", report := LoadReport())
    assert report.read["messages"] == 1000
