"""Which mutants are drawn."""

import hashlib
import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ldpc_cores.build import Build
from ldpc_cores.wrapper import Wrapper, file_owners
from ldpc_flow.mutation.mutant import Mutant
from ldpc_flow.mutation.result import SHARED

MUTANTS = 400


def group_of(live: Mapping[Mutant, Sequence[Build]], builds: Sequence[Build]) -> dict[Mutant, str]:
    """For each mutant, the one core that uses its file, or else SHARED.

    A core that wraps another gets only the mutants that are live in it alone.
    """
    owners = file_owners(builds)
    return {
        mutant: own[0].core
        if all(isinstance(build, Wrapper) for build in own)
        else owners.get(mutant.file, SHARED)
        for mutant, own in live.items()
    }


def sample(groups: Mapping[Mutant, str], seed: int, size: int = MUTANTS) -> list[Mutant]:
    """The groups take turns, and within each the operators do, until `size` are drawn.

    A turn takes the mutant with the lowest hash of its id and the seed, so edits keep most draws.
    """

    def rank(name: str) -> bytes:
        return hashlib.sha256(f"{seed} {name}".encode()).digest()

    piles: defaultdict[str, defaultdict[str, list[Mutant]]] = defaultdict(lambda: defaultdict(list))
    for mutant in sorted(groups, key=lambda mutant: rank(mutant.id)):
        piles[groups[mutant]][mutant.operator].append(mutant)
    queues = [
        _in_turns(
            piles[group][name] for name in sorted(piles[group], key=lambda n: rank(group + n))
        )
        for group in sorted(piles)
    ]
    return sorted(_in_turns(queues)[:size], key=lambda mutant: (groups[mutant], mutant.id))


def _in_turns(piles: Iterable[list[Mutant]]) -> list[Mutant]:
    return [mutant for turn in itertools.zip_longest(*piles) for mutant in turn if mutant]
