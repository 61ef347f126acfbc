"""The best set of matches that share no atom."""

from ..errors import EstimationError

MAX_STATES = 200_000
Atoms = tuple[int, ...]


def best_packing(candidates: list[tuple[int, Atoms]]) -> list[int]:
    """The indices of the disjoint candidates, each (gain, atoms), with the greatest total gain.

    >>> best_packing([(3, (0, 1)), (4, (1, 2)), (3, (2, 3))])
    [0, 2]
    """
    users: dict[int, list[int]] = {}
    for index, (_, atoms) in enumerate(candidates):
        for atom in atoms:
            users.setdefault(atom, []).append(index)
    chosen: list[int] = []
    seen: set[int] = set()
    for first in range(len(candidates)):
        # Depth first, so that few candidates are undecided at a time.
        cluster, stack = [], [first]
        while stack:
            index = stack.pop()
            if index not in seen:
                seen.add(index)
                cluster.append(index)
                for atom in candidates[index][1]:
                    stack += users[atom]
        chosen += cluster if len(cluster) < 2 else _solve(candidates, cluster)
    return sorted(chosen)


def _solve(candidates: list[tuple[int, Atoms]], cluster: list[int]) -> Atoms:
    """Dynamic programming. A state is the set of taken atoms that a later candidate could still want."""
    masks = [sum(1 << atom for atom in candidates[index][1]) for index in cluster]
    wanted_later = [0] * len(cluster)
    for k in range(len(cluster) - 1, 0, -1):
        wanted_later[k - 1] = wanted_later[k] | masks[k]
    states: dict[int, tuple[int, Atoms]] = {0: (0, ())}
    work = 0
    for index, mask, wanted in zip(cluster, masks, wanted_later, strict=True):
        following: dict[int, tuple[int, Atoms]] = {}
        for taken, (gain, picks) in states.items():
            options = [(taken, gain, picks)]
            if not taken & mask:
                options.append((taken | mask, gain + candidates[index][0], (*picks, index)))
            for atoms, total, choice in options:
                key = atoms & wanted
                if key not in following or total > following[key][0]:
                    following[key] = total, choice
        states = following
        work += len(states)
        if work > MAX_STATES:
            raise EstimationError("its groups overlap in too many ways to search")
    return states[0][1]
