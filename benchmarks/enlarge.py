"""Writes a real sample several times over, each copy with members of its own.

Each function takes the sample's path, the number of copies and an empty folder.
"""

import gzip
import json
import re
import tarfile
import zipfile
from collections.abc import Callable
from pathlib import Path

import pandas as pd

APART = 10**9  # Added to a copy's numeric ids.


def _text(path: Path) -> str:
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    return content.decode("latin-1")  # Any bytes survive the trip back.


def _archive(path: Path, copies: int, folder: Path, rename: Callable[[bytes, int], bytes]) -> None:
    with tarfile.open(path) as archive:
        for number, member in enumerate(filter(tarfile.TarInfo.isfile, archive)):
            content = archive.extractfile(member).read()
            for copy in range(copies):
                (folder / f"{copy}-{number}").write_bytes(rename(content, copy))


def person_exports(path: Path, copies: int, folder: Path) -> None:
    _archive(path, copies, folder, lambda xml, n: re.sub(rb' (pid|key)="', rb' \1="%d-' % n, xml))


def maildir(path: Path, copies: int, folder: Path) -> None:
    _archive(path, copies, folder, lambda mail, copy: mail.replace(b"@", b".%d@" % copy))


def mail_table(path: Path, copies: int, folder: Path) -> None:
    parts = (_text(path).replace("@", f".{copy}@") for copy in range(copies))
    (folder / "emails.csv").write_text("".join(parts), "latin-1")


def aminer_text(path: Path, copies: int, folder: Path) -> None:
    def renamed(copy: int) -> str:
        text = re.sub(
            r"(?m)^#@(?=\S)(.*)",
            lambda m: f"#@{copy} " + m[1].replace(",", f",{copy} "),
            _text(path),
        )
        return text.replace("#index", f"#index{copy}-")

    (folder / "papers.txt").write_text("\n".join(map(renamed, range(copies))), "latin-1")


def aminer_json(path: Path, copies: int, folder: Path) -> None:
    with (folder / "papers.json").open("w") as file:
        for copy in range(copies):
            for paper in map(json.loads, path.read_bytes().splitlines()):
                for record in [paper, *paper["authors"]]:
                    record["id"] = f"{copy}-{record['id']}"
                print(json.dumps(paper), file=file)


def paper_table(path: Path, copies: int, folder: Path) -> None:
    papers = pd.read_csv(path, encoding="latin-1")
    parts = (
        papers.assign(
            id=f"{n}-" + papers["id"],
            authors=f"{n} " + papers["authors"].str.replace(", ", f", {n} "),
        )
        for n in range(copies)
    )
    pd.concat(parts).to_csv(folder / "papers.csv", index=False)


def _shifted(frame: pd.DataFrame, copies: int, steps: dict[str, float]) -> pd.DataFrame:
    own = [name for name in steps if name in frame]
    return pd.concat(
        frame.assign(**{c: frame[c] + steps[c] * n for c in own}) for n in range(copies)
    )


def edge_list(path: Path, copies: int, folder: Path) -> None:
    edges = pd.read_csv(path, sep=r"\s+", comment="#", names=["a", "b"])
    edges = _shifted(edges, copies, {"a": APART, "b": APART})
    edges.to_csv(folder / "edges.txt", sep="\t", header=False, index=False)


def metis(path: Path, copies: int, folder: Path) -> None:
    header, *rows = path.read_text().splitlines()
    members, edges = map(int, header.split()[:2])
    lines = (
        " ".join(str(int(m) + n * members) for m in row.split())
        for n in range(copies)
        for row in rows[:members]
    )
    (folder / "g.graph").write_text("\n".join([f"{members * copies} {edges * copies}", *lines]))


def ratings(suffix: str) -> Callable[[Path, int, Path], None]:
    def write(path: Path, copies: int, folder: Path) -> None:
        rows = pd.read_csv(path, names=["source", "target", "rating", "time"])
        rows = _shifted(rows, copies, {"source": APART, "target": APART})
        save = {"csv": rows.to_csv, "parquet": rows.to_parquet, "xlsx": rows.to_excel}[suffix]
        save(folder / f"ratings.{suffix}", index=False)

    return write


def meetup(path: Path, copies: int, folder: Path) -> None:
    for name in ("member-to-group-edges.csv", "meta-groups.csv", "meta-members.csv.gz"):
        rows = _shifted(pd.read_csv(path / name), copies, {"member_id": APART, "group_id": APART})
        rows.to_csv(folder / name, index=False)


def siot(path: Path, copies: int, folder: Path) -> None:
    """Each copy is another town, farther east, with models of its own."""
    for archive in map(zipfile.ZipFile, path.glob("*.zip")):
        for name in (name for name in archive.namelist() if name.endswith(".csv")):
            rows = pd.read_csv(archive.open(name))
            steps = {"id_device": APART, "id_user": APART, "device_model": 100, "x": 2}
            if "private_static" in name:
                steps["device_type"] = APART  # It holds ids there.
            rows = _shifted(rows, 1 if "profile" in name else copies, steps)
            if "description" in name:
                rows.loc[rows["id_user"] % APART == 0, "id_user"] = 0  # All towns' public devices.
            rows.to_csv(folder / Path(name).name, index=False)
