"""python -m tools.gallery [PAPER [ITEM...] [--set NAME=VALUE]...]"""

import argparse
import sys

from pyclathrin import InputError
from pyclathrin.pipeline.config import load_config
from tools.gallery.adopt import adopt
from tools.gallery.pages import pages
from tools.gallery.records import GALLERY, SCALE


def main() -> None:
    config = load_config({"scale": SCALE})
    parser = argparse.ArgumentParser(
        description=f"Copy items from results/{SCALE} into the gallery, if any are named. Then "
        "judge all its tables by the present code, and write its verdicts and pages."
    )
    parser.add_argument("paper", nargs="?", choices=list(config.papers))
    parser.add_argument("items", nargs="*", help="all of the paper's, by default")
    parser.add_argument(
        "--set", action="append", default=[], help="as given to the run; it is recorded"
    )
    arguments = parser.parse_args()
    try:
        if arguments.paper:
            adopt(config, arguments.paper, arguments.items, GALLERY, arguments.set)
        for file, text in pages(config, GALLERY).items():
            file.write_text(text, encoding="utf-8")
    except InputError as error:
        sys.exit(f"Error: {error}")


main()
