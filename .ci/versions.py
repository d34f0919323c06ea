"""Runs the tests at one end of what pyproject.toml allows, on an installed copy in a venv of its own.

versions.py lowest [PYTEST-ARGUMENT...]    each library at exactly its declared lower bound
versions.py newest [PYTEST-ARGUMENT...]    under the newest Python on PATH or in pyenv
"""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
EXTRAS = ("proofs", "cluster", "postgresql", "duckdb")

PRODUCT_TESTS = ["tests/impl"]
EXTRAS_TESTS = ["tests/proofs/test_libraries.py", "tests/proofs/search/test_cluster.py"]
DUCKDB_TESTS = ["tests/impl/databases", "-k", "duckdb"]

# Pre-releases and free-threaded builds seldom have numba's wheels.
PRINT_VERSION = """
import sys, sysconfig
if sys.implementation.name == "cpython" and sys.version_info[3] == "final":
    if not sysconfig.get_config_var("Py_GIL_DISABLED"):
        print(*sys.version_info[:3])
"""


def at_lowest(requirements: list[str]) -> list[str]:
    for requirement in requirements:
        if not re.fullmatch(r"[\w.-]+(\[\w+\])?>=[\d.]+", requirement):
            sys.exit(f"pyproject.toml: write {requirement!r} as NAME>=VERSION, so that its lower bound can be tested")
    return [requirement.replace(">=", "==") for requirement in requirements]


def output_of(*command: str | Path) -> str:
    """Empty if it fails, as pyenv's shim does for a Python that is not selected."""
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def newest_python() -> tuple[tuple[int, ...], Path]:
    folders = list(map(Path, os.get_exec_path()))
    if pyenv := os.environ.get("PYENV_ROOT") or output_of("pyenv", "root"):
        folders += Path(pyenv).glob("versions/*/bin")
    named = [
        path for folder in folders for path in folder.glob("python3*") if re.fullmatch(r"python3[.\d]*", path.name)
    ]
    pythons = {path.resolve() for path in [*named, Path(sys.executable)]}
    return max((tuple(map(int, output_of(path, "-c", PRINT_VERSION).split())), path) for path in pythons)


def run(*command: str | Path) -> None:
    if code := subprocess.run(command, cwd=CHECKOUT).returncode:
        sys.exit(code)


def installed(folder: Path, python: Path, pins: list[str], build_pins: list[str]) -> Path:
    """The Python of a new venv with these pins, and with the versions of constraints.txt wherever they go along."""
    uv, venv_python = [sys.executable, "-m", "uv", "--quiet"], folder / "venv/bin/python"
    pinned, build_pinned, resolved = folder / "pins.txt", folder / "build-pins.txt", folder / "resolved.txt"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    pinned.write_text("\n".join(["forebear @ " + CHECKOUT.as_uri(), *pins]))
    build_pinned.write_text("\n".join(["hatchling", *build_pins]))
    shutil.copy(CHECKOUT / "constraints.txt", resolved)  # uv prefers the versions that its output has already
    run(*uv, "venv", "--python", python, folder / "venv")
    target = ["--python", venv_python, "--build-constraints", build_pinned]
    run(*uv, "pip", "compile", *target, "pyproject.toml", "--extra", "test", pinned, "--output-file", resolved)
    run(*uv, "pip", "install", *target, "--refresh-package", "forebear", "--requirement", resolved)
    return venv_python


def main(end: str = "", *arguments: str) -> None:
    folder = CHECKOUT / "build" / end
    if end == "lowest":
        declared = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())
        extras = [each for extra in EXTRAS for each in declared["project"]["optional-dependencies"][extra]]
        pins = at_lowest(declared["project"]["dependencies"] + extras)
        build_pins = at_lowest(declared["build-system"]["requires"])
        print("Testing with", *pins, *build_pins, flush=True)
        # Other tests use DuckDB to read our files, in ways that its oldest version cannot. So that comes last.
        last_pins = [pin for pin in pins if pin.startswith("duckdb")]
        pins = [pin for pin in pins if pin not in last_pins]
        python, tests = installed(folder, Path(sys.executable), pins, build_pins), PRODUCT_TESTS + EXTRAS_TESTS
    elif end == "newest":
        version, newest = newest_python()
        if version[:2] <= sys.version_info[:2]:
            print(f"NOT TESTED: no Python newer than {sys.version.split()[0]} is on PATH or in pyenv")
            return
        print("Testing under Python", ".".join(map(str, version)), flush=True)
        python, tests = installed(folder, newest, [], []), PRODUCT_TESTS
        last_pins = []
    else:
        sys.exit(__doc__)
    in_parallel = ["--numprocesses", "auto", "--maxprocesses", "4", "--dist", "worksteal"]
    run(python, "-m", "pytest", "--quiet", *(arguments or [*in_parallel, *tests]))
    if last_pins:
        run(sys.executable, "-m", "uv", "--quiet", "pip", "install", "--python", python, *last_pins)
        run(python, "-m", "pytest", "--quiet", *in_parallel, *DUCKDB_TESTS)


if __name__ == "__main__":
    main(*sys.argv[1:])
