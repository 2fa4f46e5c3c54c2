"""Run each case beside its peers. A ratio above 1 means that pyclathrin is faster."""

import argparse
import json
import os
import pkgutil
import sys
from importlib import import_module
from pathlib import Path

from benchmarks import cases
from pyclathrin.core.errors import unknown


def main() -> None:
    known = [module.name for module in pkgutil.iter_modules(cases.__path__)]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=known, help=f"any of {', '.join(known)}")
    parser.add_argument("--json", type=Path, help="also write the list of results to this file")
    arguments = parser.parse_args()
    for name in set(arguments.cases) - set(known):
        sys.exit(f"Error: {unknown('case', name, known)}")

    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    results = []
    for name in arguments.cases:
        for result in import_module(f"benchmarks.cases.{name}").run():
            results.append({"case": name, **result})
            print(json.dumps(results[-1]), flush=True)
    if arguments.json:
        arguments.json.write_text(json.dumps(results, indent=2) + "\n")


if __name__ == "__main__":
    main()
