"""Systematic names through OPSIN (Lowe et al. 2011), where it is installed. One Java process serves all names."""

import atexit
import os
import shutil
import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import EstimationError

#: The seconds that Java may take to start, and OPSIN to read one name.
START_LIMIT, NAME_LIMIT = 60.0, 10.0
LONGEST_NAME = 1000
_DEBIAN_JAR = "/usr/share/java/opsin-cli.jar"
_HOW_TO_GET = "install Java and OPSIN (Debian: libopsin-java), or set OPSIN_JAR to its jar"


class UnavailableParserError(EstimationError):
    """OPSIN gave no answer. The message says why, and what to do."""


class Reading(NamedTuple):
    """`smiles` is empty for what is no systematic name. `is_ambiguous` is None where this Java cannot tell."""

    smiles: str
    is_ambiguous: bool | None


class _Parser:
    def __init__(self, java: str, jar: str) -> None:
        self._java = [java, "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8"]
        self._jar = jar
        self._process: subprocess.Popen[str] | None = None
        self._is_broken = False
        self._lock = threading.Lock()

    def read(self, name: str) -> Reading:
        with self._lock:
            if self._process is None and not self._is_broken:
                self._is_broken = not self._start()
            if self._is_broken:
                raise UnavailableParserError(f"OPSIN does not start from {self._jar}: {_HOW_TO_GET}")
            if not (line := self._ask(name, NAME_LIMIT)):
                self.stop()
                raise UnavailableParserError(f"OPSIN gave no answer within {NAME_LIMIT:g} s")
        smiles, _, verdict = line.rstrip("\r\n").partition("\t")
        return Reading(smiles, verdict == "ambiguous" if verdict else None)

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            with suppress(OSError), self._process:
                self._process = None

    def _start(self) -> bool:
        # A Java that has no compiler cannot run our source, and is left with OPSIN's own command.
        ours = ["-cp", self._jar, str(Path(__file__).with_name("ReadNames.java"))]
        for arguments in (ours, ["-jar", self._jar, "-osmi"]):
            pipe, command = subprocess.PIPE, [*self._java, *arguments]
            with suppress(OSError):
                self._process = subprocess.Popen(
                    command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, encoding="utf-8", errors="replace"
                )
                if self._ask("methane", START_LIMIT).split()[:1] == ["C"]:
                    return True
            self.stop()
        return False

    def _ask(self, name: str, limit: float) -> str:
        """Empty if the process has ended, or is ended for being late."""
        process = self._process
        assert process and process.stdin and process.stdout
        watchdog = threading.Timer(limit, process.kill)
        watchdog.start()
        try:
            process.stdin.write(name + "\n")
            process.stdin.flush()
            return process.stdout.readline()
        except OSError:
            return ""
        except BaseException:
            # After Ctrl-C, the next name would get this one's answer.
            self.stop()
            raise
        finally:
            watchdog.cancel()


_parsers: dict[tuple[int, str, str], _Parser] = {}


def read_name(name: str) -> Reading:
    if len(name) > LONGEST_NAME or not name.isprintable():
        return Reading("", False)
    jar, java = os.environ.get("OPSIN_JAR") or _DEBIAN_JAR, shutil.which("java")
    if not java or not os.path.isfile(jar):
        named = f" (OPSIN_JAR is {jar}, which is not there)" if jar != _DEBIAN_JAR and java else ""
        raise UnavailableParserError(f"To read systematic names, {_HOW_TO_GET}{named}")
    # A forked process must not share its parent's pipes.
    return _parsers.setdefault((os.getpid(), java, jar), _Parser(java, jar)).read(name)


@atexit.register
def _stop_all() -> None:
    for (owner, _, _), parser in _parsers.items():
        if owner == os.getpid():
            parser.stop()
