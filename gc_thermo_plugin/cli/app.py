"""The `gc-thermo` command: its subcommands, and how errors and warnings reach the user."""

import os
import signal
import sys
import warnings
from importlib import import_module
from typing import Any

from .. import __version__
from ..errors import EstimationError, shown

#: Each command, with the module that defines it and its line in the overview. Only the one that is asked for is loaded.
COMMANDS = {
    "estimate": ("compounds", "Estimate properties from structure, with no look-up."),
    "resolve": ("compounds", "Show the values that a flash would use, each with its source."),
    "explain": ("compounds", "Show a published method's groups and sums, to check by hand."),
    "table": ("curves", "Print viscosity, vapour pressure and the other curves."),
    "flash": ("flashes", "Flash a compound or a mixture."),
    "pair": ("pairs", "Show how two components mix, and how well that is known."),
    "plot": ("flashes", "Draw a Txy or Pxy diagram, or a curve."),
    "cut": ("petroleum", "Characterise a petroleum cut."),
    "assay": ("petroleum", "Turn a distillation curve or a table of cuts into components."),
    "batch": ("batch", "Estimate every compound of a file."),
    "validate": ("validate", "Score the methods against measurements."),
    "methods": ("compounds", "List the installed methods."),
}
_OVERVIEW = """\
Usage: gc-thermo COMMAND [ARGUMENTS]...

Estimate properties and flash compounds and petroleum cuts that thermo has no
data for. Quantities take units, as in --P 1atm or --Tb 255C. A bare number is SI.

Commands:
{commands}

Options:
  --version   Print the version.
  -h, --help  Show this, or after a command its own options."""


def command(name: str) -> Any:
    import typer

    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    function = getattr(import_module(f".{COMMANDS[name][0]}", __package__), name)
    app.command(context_settings={"help_option_names": ["-h", "--help"]})(function)
    built: Any = typer.main.get_command(app)
    # typer would show Python's types, as in --intervals <bool>.
    for parameter in built.get_params(built.context_class(built, **built.context_settings)):
        if getattr(parameter, "is_flag", False):
            parameter.metavar = " "
        elif parameter.nargs != 1 or parameter.name == "diagram":
            parameter.display_type = lambda ctx: "<str>"  # an argument's metavar would replace its name
        elif getattr(parameter, "multiple", False):
            parameter.metavar = "<str>"
    return built


def run(arguments: list[str]) -> int:
    """The exit status. An error is one line on standard error."""
    name = arguments[0] if arguments else "--help"
    if name in ("-h", "--help"):
        print(_OVERVIEW.format(commands="\n".join(f"  {key:10}{line}" for key, (_, line) in COMMANDS.items())))
    elif name == "--version":
        print(f"gc-thermo {__version__}")
    elif name not in COMMANDS:
        _say("error", f"there is no command {shown(name)}: use one of {', '.join(COMMANDS)}. See gc-thermo --help")
        return 2
    else:
        return _run_command(name, arguments[1:])
    return 0


def _run_command(name: str, arguments: list[str]) -> int:
    from typer import Abort

    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        warnings.simplefilter("ignore", RuntimeWarning)  # overflows inside thermo's solvers, which recover
        try:
            return command(name)(arguments, prog_name=f"gc-thermo {name}", standalone_mode=False) or 0
        except (KeyboardInterrupt, Abort):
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
            _say("error", f"{error.format_message()} See gc-thermo {name} --help")
            return 2


def _say(level: str, message: object) -> None:
    print(f"{level}: {' '.join(str(message).split())}", file=sys.stderr)


def main() -> None:
    # Ends as Ctrl-C does, so that a half-written temporary file is removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    sys.exit(run(sys.argv[1:]))
