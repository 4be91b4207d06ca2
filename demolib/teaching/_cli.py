"""The ``demolib`` command."""

import argparse
import io
import json
import sys
from collections.abc import Sequence


def _answers(arguments: argparse.Namespace) -> None:
    from demolib.teaching._answers import answer_text, chapter_key, key, title

    chosen = chapter_key(arguments.chapter) if arguments.chapter else key()
    if arguments.json:
        numbers = {
            name: {part: e["value"] for part, e in parts.items() if e["kind"] != "formula"}
            for name, parts in chosen.items()
        }
        print(json.dumps({name: parts for name, parts in numbers.items() if parts}, indent=1))
        return
    for name, parts in chosen.items():
        for part, entry in parts.items():
            print(f"{name} {part}: {title(entry)} = {answer_text(entry)}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="demolib",
        description="Learn formal demography with notebooks, exercises and real data.",
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    answers = commands.add_parser(
        "answers",
        help="print the answer key, for teachers",
        description="Print the answers to the checked parts of the exercises.",
    )
    answers.add_argument("chapter", nargs="?", help="one chapter only, such as W3 or S7")
    answers.add_argument(
        "--json",
        action="store_true",
        help='as {"W3.4": {"part": number or list}}; a choice is its place among the options, '
        "counted from 1, and formulas are left out",
    )
    answers.set_defaults(run=_answers)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # legacy Windows code pages lack "−"
    parser = _parser()
    arguments = parser.parse_args(argv)
    if "run" not in arguments:
        parser.print_help()
        return 0
    try:
        arguments.run(arguments)
    except BrokenPipeError:
        sys.stderr.close()
    except (ValueError, OSError) as error:
        print(f"demolib: {error}", file=sys.stderr)
        return 1
    return 0
