"""Reproduces a paper's table: runs a solver on each instance, and takes the server's score.

The environment names the server, which has had `tourney import`. Each run has one thread and is
stopped by its CPU time, so a busy machine changes little. Results are kept under $BUILD/tables,
and the same build with the same limit goes on where it left off. TOURNEY_BENCH_JOBS runs go at
once.
"""

import argparse
import csv
import hashlib
import json
import os
import signal
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

ROUNDING = 0.011  # some tables cut their second decimal off


class Result(NamedTuple):
    """The server's score for an instance, and the client's CPU time."""

    score: float
    seconds: float


def cpu_seconds(pid: int) -> float:
    """The CPU time that a running process has used."""
    fields = Path(f"/proc/{pid}/stat").read_text(encoding="ascii").rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def solve(command: list[str], limit: float) -> Result:
    """Runs `tourney solve`, which enters its best solution when it gets SIGTERM."""
    with tempfile.TemporaryFile("w+") as output:
        with subprocess.Popen(command, stdout=output, stderr=subprocess.PIPE, text=True) as run:
            used = 0.0
            while run.poll() is None and (used := cpu_seconds(run.pid)) < limit:
                time.sleep(min(1, max(limit - used, 0.01)))
            run.send_signal(signal.SIGTERM)
            complaint = run.communicate()[1]
        output.seek(0)
        reply = output.read()
    if not reply:
        raise SystemExit(f"{' '.join(command)}: {complaint}")
    return Result(json.loads(reply)["instances"][0]["score"], used)


def run_all(options: argparse.Namespace, rows: list[dict[str, str]]) -> list[Result]:
    """The result for each row, from the store or else from a new run."""
    build = Path(os.environ["BUILD"])
    program = build / "bin" / "tourney"
    digest = hashlib.sha256(program.read_bytes()).hexdigest()[:12]
    name = "-".join([options.solver, *options.param, f"{options.seconds:g}s", digest])
    store = build / "tables" / name
    store.mkdir(parents=True, exist_ok=True)

    def result_for(row: dict[str, str]) -> Result:
        path = store / f"{row['instance']}.json"
        if not path.exists():
            command = [str(program), "solve", options.solver, "--json", "--threads=1"]
            command += [f"--competition={options.folder.name}-{row['set'].lower()}"]
            command += [f"--instances={row['instance']}", "--preset=timed"]
            command += [f"--param={assignment}" for assignment in options.param]
            draft = path.with_suffix(".part")
            draft.write_text(json.dumps(solve(command, options.seconds)))
            draft.replace(path)
        return Result(*json.loads(path.read_text()))

    with ThreadPoolExecutor(int(os.environ.get("TOURNEY_BENCH_JOBS", "1"))) as pool:
        return list(pool.map(result_for, rows))


def report(
    label: str, options: argparse.Namespace, runs: list[tuple[dict[str, str], Result]]
) -> None:
    """Prints our figures and the paper's, both against the reference column."""
    sign = -1 if options.minimised else 1
    references = [float(row[options.reference]) for row, _ in runs]
    lines = {options.solver: [result for _, result in runs]}
    for column in ("paper_avg", "paper_best"):
        if all(row[column] for row, _ in runs):
            lines[column] = [Result(float(r[column]), float(r["paper_seconds"])) for r, _ in runs]
    print(f"{label}: {len(runs)} instances, against {options.reference}")
    for name, results in lines.items():
        shortfalls = [sign * (best - got.score) for best, got in zip(references, results)]
        gap = fmean(100 * short / best for short, best in zip(shortfalls, references))
        print(
            f"  {name:<10} mean {fmean(result.score for result in results):9.2f}  gap {gap:6.3f}%"
            f"  matched {sum(short <= ROUNDING for short in shortfalls):3}"
            f"  beaten {sum(short < -ROUNDING for short in shortfalls):2}"
            f"  {fmean(result.seconds for result in results):7.1f} s a run"
        )


def main() -> None:
    """Runs the chosen instances and prints the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver")
    parser.add_argument("folder", type=Path, help="named after the problem, with published.csv")
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--seconds", type=float, required=True, help="of CPU time for a run")
    parser.add_argument("--every", type=int, default=1, help="of the instances that have a file")
    parser.add_argument("--param", action="append", default=[], help="as for tourney solve")
    parser.add_argument("--reference", default="best_known")
    parser.add_argument("--minimised", action="store_true")
    parser.add_argument("--small", type=int, help="also report those with so many customers")
    options = parser.parse_args()
    with (options.folder / "published.csv").open(newline="", encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table) if row["set"] in options.sets and row["file"]]
    rows = rows[:: options.every]
    runs = list(zip(rows, run_all(options, rows)))
    report(" ".join(options.sets), options, runs)
    for name in options.sets if len(options.sets) > 1 else []:
        report(name, options, [run for run in runs if run[0]["set"] == name])
    if options.small:
        small = [run for run in runs if int(run[0]["customers"]) <= options.small]
        report(f"up to {options.small} customers", options, small)


if __name__ == "__main__":
    main()
