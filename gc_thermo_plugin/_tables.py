"""Finds and reads the files of `tables/`."""

import csv
import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from .errors import EstimationError

FORMAT_VERSION = 1


def table_path(name: str) -> Path:
    """`tables/` lies inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    inside = package / "tables"
    return (inside if inside.is_dir() else package.parent / "tables") / name


def read_csv(name: str) -> list[dict[str, str]]:
    """The rows of a table. The `#` lines at its head give its source."""
    with table_path(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(line for line in file if not line.startswith("#")))


@cache
def read_json(name: str) -> dict[str, Any]:
    content: dict[str, Any] = json.loads(table_path(name).read_text(encoding="utf-8"))
    _check_version(name, content["format_version"])
    return content


def write_json(name: str, content: dict[str, Any]) -> None:
    text = json.dumps({"format_version": FORMAT_VERSION, **content}, indent=1)
    table_path(name).write_text(text + "\n", encoding="utf-8")
    read_json.cache_clear()


def read_arrays(name: str) -> dict[str, np.ndarray]:
    with np.load(table_path(name), allow_pickle=False) as file:
        arrays = dict(file)
    _check_version(name, int(arrays.pop("format_version")))
    return arrays


def write_arrays(name: str, arrays: dict[str, Any]) -> None:
    np.savez_compressed(table_path(name), format_version=FORMAT_VERSION, **arrays)


def _check_version(name: str, version: int) -> None:
    if version != FORMAT_VERSION:
        raise EstimationError(f"tables/{name} has format {version}, not {FORMAT_VERSION}: reinstall the package")
