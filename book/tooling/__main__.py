"""Commands for those who write the book: python -m book.tooling --help"""

import argparse
import sys
from pathlib import Path

from nbclient.exceptions import CellExecutionError

from book.tooling import notebooks, refresh


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m book.tooling")
    parser.add_argument(
        "command",
        choices=["refresh", "preview", "photograph"],
        help="refresh: run notebooks, store their outputs, regenerate workbooks and key; "
        "preview: build these pages alone and take screenshots; "
        "photograph: take screenshots from the built book",
    )
    parser.add_argument("pages", nargs="*", type=Path, help="default: every notebook")
    arguments = parser.parse_args()
    paths = [path.resolve() for path in arguments.pages] or notebooks.sources()
    for path in paths:
        if not (path.is_file() and path.is_relative_to(notebooks.ROOT)):
            parser.error(f"{path} is not a file of this book")
        if arguments.command == "refresh" and path not in notebooks.sources():
            parser.error(f"{path} is not a chapter, guide or solution notebook")
    if arguments.command == "refresh":
        for path in paths:
            try:
                written = refresh.refresh(path)
            except CellExecutionError as error:
                print(f"{path.name} was left as it was.\n{error}", file=sys.stderr)
                return 1
            print(*(target.relative_to(notebooks.ROOT) for target in written), sep="\n")
        return 0
    from book.tooling import preview

    built = notebooks.ROOT / "_build" / "html"
    site = preview.build(paths) if arguments.command == "preview" else built
    return int(preview.photograph(site, paths) > 0)


if __name__ == "__main__":
    sys.exit(main())
