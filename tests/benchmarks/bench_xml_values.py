"""What `keep` costs when reading CLDR on one core, beside lxml holding the parsed documents."""

import subprocess
import sys

from measuring import cldr_files, print_header, print_row

MEASURED = """
import resource, sys, time
files = sys.argv[1:]
{}
print(time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""
PEER = "from lxml import etree; trees = [etree.parse(file) for file in files]"
CASES = {"nothing": None, "one attribute": "type", "all attributes and the text": "*"}


def seconds_and_mib(code, files):
    command = [sys.executable, "-c", MEASURED.format(code), *files]
    return list(map(float, subprocess.run(command, check=True, capture_output=True, text=True).stdout.split()))


def main():
    files = cldr_files()
    print_header("Reading CLDR, whole process", "Kept", "CPU time", "÷ lxml's", "Peak memory", "÷ lxml's")
    peer_seconds, peer_mib = seconds_and_mib(PEER, files)
    for name, keep in CASES.items():
        seconds, mib = seconds_and_mib(f"import forebear; forebear.read(files, keep={keep!r})", files)
        print_row(
            name, f"{seconds:.1f} s", f"{seconds / peer_seconds:.2f}×", f"{mib:.0f} MiB", f"{mib / peer_mib:.2f}×"
        )


if __name__ == "__main__":
    main()
