#!/usr/bin/python3
"""Records what a release promised, so that later ones can be held to it without the history.

    record.py CHECKOUT VERSION

CHECKOUT is a checkout of that release, which this builds. Fixtures/VERSION receives:

    VarSel.*.nupkg     its libraries, the baseline of package validation in dotnet pack
    *.api.txt          their public API, with nullability and default values
    flags.json         each command's flags
    runs.json          some command lines, each with the JSON that it printed
    the other files    the inputs of those runs, and a model and a summary that it saved
"""
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# ~/ is the folder of the fixtures.
RUNS = [
    "select ~/rows.csv -k 3 --metrics --validate 3 --refine",
    "select ~/rows.csv --variance 90 --method ufs --standardize --include v2 --exclude v3..v4",
    "select ~/rows.csv -k 2 --method optimal",
    "select ~/rows.csv -k 2 --method pfs --validate 2 --fold-layout interleaved",
    "select ~/summary.vsum -k 4 --metrics",
    "compare ~/rows.csv -k 3 --refine --optimum",
    "evaluate ~/rows.csv --subset v1,v5 --optimum",
    "reconstruct ~/model.json ~/rows.csv",
    "inspect ~/rows.csv",
    "inspect ~/untidy.csv",
    "inspect ~/summary.vsum",
    "backends",
]
UNTIDY = "time;tool;flow;stuck;power\n1;A;1,5;7;3,25\n2;B;;7;2,5\n3;A;0,25;7;9\n4;B;4;7;1,75\n"


def record_libraries(checkout: Path, version: str, folder: Path) -> None:
    for api in sorted(checkout.glob("src/*/PublicAPI.Shipped.txt")):
        shutil.copy(api, folder / f"{api.parent.name}.api.txt")
        with tempfile.TemporaryDirectory() as packed:
            subprocess.check_call(["dotnet", "pack", api.parent, "-o", packed, "-v", "q", "-p:RunAnalyzers=false",
                                   "-p:DebugType=none", "-p:IncludeSymbols=false"])
            shutil.copy(Path(packed) / f"VarSel.{api.parent.name}.{version}.nupkg", folder)


def record_command(checkout: Path, folder: Path) -> None:
    subprocess.check_call(["dotnet", "build", checkout / "src" / "Cli", "-c", "Release", "-v", "q",
                           "-p:RunAnalyzers=false", "-p:DebugType=none"])
    tool = next(checkout.glob("src/Cli/bin/Release/*/VarSel.Cli.dll"))

    def run(line: str) -> str:
        return subprocess.check_output(["dotnet", tool, *line.replace("~/", "").split()], cwd=folder, text=True)

    def flags(command: str) -> list[str]:
        spellings = re.findall(r"^  (-[^\s,]+(?:, -[^\s,]+)*)", run(f"{command} --help"), re.MULTILINE)
        return ", ".join(spellings).split(", ")

    commands = re.findall(r"^  ([a-z]+)", run("--help").split("Commands:")[1].split("\n\n")[0], re.MULTILINE)
    write_lines(folder / "flags.json", {command: flags(command) for command in ["", *commands]})

    (folder / "untidy.csv").write_text(UNTIDY)
    run("simulate sim2 --rows 40 --columns 8 --independent 5 --output rows.csv")
    run("select rows.csv -k 3 --model model.json")
    run("summarize rows.csv --output summary.vsum")
    write_lines(folder / "runs.json", {line: json.loads(run(f"{line} --json")) for line in RUNS})


def write_lines(path: Path, entries: dict[str, object]) -> None:
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    fixtures = Path(__file__).resolve().parent / "Fixtures" / sys.argv[2]
    fixtures.mkdir(parents=True, exist_ok=True)
    record_libraries(Path(sys.argv[1]).resolve(), sys.argv[2], fixtures)
    record_command(Path(sys.argv[1]).resolve(), fixtures)
