"""The types of users' arguments that several layers take."""

import os
from typing import Any, Protocol, TypeAlias


class DataFrame(Protocol):
    """A pandas DataFrame, told by its members, so that pandas need not be imported to name it."""

    @property
    def columns(self) -> Any: ...

    def itertuples(self, *arguments: Any, **keywords: Any) -> Any: ...


#: The name of a file or a folder, as text or as a `Path`.
FilePath: TypeAlias = str | os.PathLike[str]
#: A file that holds a table, or a pandas DataFrame.
TableSource: TypeAlias = FilePath | DataFrame
