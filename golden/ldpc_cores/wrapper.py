"""A design that has the codes and the model of another one, behind ports of its own."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ldpc_cores.build import Build
from ldpc_cores.contract import Ctrl
from ldpc_cores.design import Design
from ldpc_cores.outside import outside_codewords
from ldpc_golden import Code, Decoder


@dataclass(frozen=True, kw_only=True)
class Wrapper(Design):
    """With `instance`, the inner decoder's own channels and layers are checked as well."""

    inner: Design
    instance: str = ""  # the inner decoder's path below the top, such as u_rx.u_core
    only: tuple[Code, ...] = ()  # the codes to send, if the wrapper cannot pass them all
    gain: float = 0  # 0 takes the inner design's, as with `iterations`
    iterations: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "only", tuple(self.only))
        object.__setattr__(self, "gain", self.gain or self.inner.gain)
        object.__setattr__(self, "iterations", self.iterations or self.inner.iterations)
        super().__post_init__()
        for code in self.only:
            self.inner.check_code(code)

    @property
    def code(self) -> Code:
        return self.only[0] if self.only else self.inner.code

    @property
    def codes(self) -> Sequence[Code]:
        return self.only or self.inner.codes

    def code_for(self, ctrl: Ctrl) -> Code | None:
        return self.inner.code_for(ctrl)

    def random_code(self, rng: np.random.Generator) -> Code:
        return super().random_code(rng) if self.only else self.inner.random_code(rng)

    def outside_codes(self) -> list[Code]:
        return (
            list(filter(outside_codewords, self.only)) if self.only else self.inner.outside_codes()
        )

    def describe_codes(self) -> str:
        return super().describe_codes() if self.only else self.inner.describe_codes()

    def unbroken_run(self, code: Code, columns: int) -> int:
        return self.inner.unbroken_run(code, columns)

    def decoder(self, code: Code) -> Decoder:
        return self.inner.decoder(code)


def file_owners(builds: Sequence[Build]) -> dict[str, str]:
    """The core of each source that only one core uses, not counting those that wrap it."""
    users: dict[str, set[str]] = {}
    wrappers = {build.core for build in builds if isinstance(build, Wrapper)}
    for rtl in {build.rtl for build in builds}:
        for path in rtl.own_files():
            users.setdefault(rtl.name_of(path), set()).add(rtl.core)
    users = {file: cores - wrappers or cores for file, cores in users.items()}
    return {file: min(cores) for file, cores in sorted(users.items()) if len(cores) == 1}
