"""The `ldpc` command. Each module of `commands` is one subcommand.

Such a module has a docstring, whose first line is its help, `add_arguments(parser)`, and
`run(args)`, which returns the exit status. Only the chosen one is imported, so help is quick.
"""

import argparse
import ast
import importlib
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from ldpc_flow.errors import ToolError

FAILED = 1
BAD_USAGE = 2
INTERRUPTED = 130


class Parser(argparse.ArgumentParser):
    """Reports bad usage in one line, and takes no abbreviations: a new flag could break them."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options, allow_abbrev=False)
        # A value such as the range -1:0.5:2 is no flag.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        self.exit(BAD_USAGE, f"{self.prog}: {message}\n")


def main(argv: Sequence[str] | None = None) -> int:
    return _run(parse(list(sys.argv[1:] if argv is None else argv)))


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(prog="ldpc", description="LDPC decoders: model, simulation and synthesis.")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for path in sorted((Path(__file__).parent / "commands").glob("[a-z]*.py")):
        summary = ast.get_docstring(ast.parse(path.read_bytes())) or ""
        command = commands.add_parser(path.stem, help=summary.split("\n")[0], description=summary)
        if arguments[:1] == [path.stem]:
            module = importlib.import_module(f"ldpc_flow.commands.{path.stem}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, prog=command.prog)
    return parser.parse_args(arguments)


def _run(args: argparse.Namespace) -> int:
    from ldpc_golden import InputError

    try:
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        status = BAD_USAGE
    except InputError as error:
        message, status = str(error), BAD_USAGE
    except ToolError as error:
        message, status = str(error), FAILED
    print(f"{args.prog}: {message}", file=sys.stderr)
    return status
