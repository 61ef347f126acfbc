"""The `gc-thermo` command: its subcommands, and how errors and warnings reach the user."""

import os
import signal
import sys
import warnings
from typing import Annotated

import typer

from .. import __version__
from ..errors import EstimationError
from . import batch, compounds, curves, flashes, petroleum, validate

app = typer.Typer(
    add_completion=False, pretty_exceptions_enable=False, context_settings={"help_option_names": ["-h", "--help"]}
)
for command in (
    *(compounds.estimate, compounds.resolve, compounds.explain, curves.table, flashes.flash, flashes.plot),
    *(petroleum.cut, petroleum.assay, batch.batch, validate.validate, compounds.methods),
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Estimate properties and flash compounds and petroleum cuts that thermo has no data for.

    Quantities take units, as in --P 1atm or --Tb 255C. A bare number is SI.
    """
    if version or not context.invoked_subcommand:
        print(f"gc-thermo {__version__}" if version else context.get_help())
        raise typer.Exit


def run(arguments: list[str]) -> int:
    """The exit status. An error is one line on standard error."""
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        warnings.simplefilter("ignore", RuntimeWarning)  # overflows inside thermo's solvers, which recover
        try:
            return app(arguments, prog_name="gc-thermo", standalone_mode=False) or 0
        except (KeyboardInterrupt, typer.Abort):
            return 130
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
        except (EstimationError, OSError) as error:
            _say("error", error)
            return 1
        except Exception as error:
            # typer's usage errors have no public class.
            if not hasattr(error, "format_message"):
                raise
            _say("error", f"{error.format_message()} See gc-thermo --help")
            return 2


def _say(level: str, message: object) -> None:
    print(f"{level}: {' '.join(str(message).split())}", file=sys.stderr)


def main() -> None:
    # Ends as Ctrl-C does, so that a half-written temporary file is removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(run(sys.argv[1:]))
