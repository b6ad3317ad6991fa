"""Run the benchmarks on the real data sets, and print their tables as Markdown."""

import argparse
import subprocess
import sys
from pathlib import Path
from statistics import median

import coterie
import readers
import teams
import transfer
from coterie_loaders.formats import read_files
from coterie_loaders.progress import Progress
from coterie_loaders.report import LoadReport
from harness import empty_server, print_table, timed

DBLP = "dblp/dblp-person-xml.tar.gz"
PARTS = ("readers", "reloading", "loading", "reading", "speed", "harder", "quality", "commands")


def commands(load_seconds: float, repeats: int = 7) -> None:
    rows = [["`coterie load dblp ...` (one run)", f"{load_seconds:.1f}"]]
    for line in [
        "--help",
        "teams dblp ranking privacy clustering streams --top 5 --save search-project",
    ]:
        times = [timed(run_command, *line.split())[0] for _ in range(repeats)]
        rows.append([f"`coterie {line}`", f"{median(times):.1f}"])
    print_table("Whole commands", ["Command", "Median seconds"], rows)


def run_command(*arguments: str) -> None:
    subprocess.run([sys.executable, "-m", "coterie", *arguments], check=True, capture_output=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds dblp/, enron/ and the rest")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    dblp = str(arguments.data / DBLP)
    if "readers" in arguments.only:
        readers.growth(arguments.data)
    if "reloading" in arguments.only:
        transfer.reloading(arguments.data)
    if set(arguments.only) <= {"readers", "reloading"}:
        return
    tables = read_files("dblp", dblp, {}, LoadReport(), Progress())
    if "loading" in arguments.only:
        transfer.loading(transfer.as_frames(tables))
    with empty_server() as driver, coterie.connect(progress=False) as db:
        load_seconds, _ = timed(run_command, "load", "dblp", dblp, "--name", "dblp")
        parts = {
            "reading": lambda: transfer.reading(driver),
            "speed": lambda: teams.speed(tables),
            "harder": lambda: teams.harder_questions(db.network("dblp")),
            "quality": lambda: teams.quality(db.network("dblp")),
            "commands": lambda: commands(load_seconds),
        }
        for name, part in parts.items():
            if name in arguments.only:
                part()


if __name__ == "__main__":
    main()
