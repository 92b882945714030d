"""The virtual sequences that all others are made of: blocks in a row, and a reset."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from pyuvm import uvm_sequence

from ldpc_cores.design import Design
from ldpc_tb.agents.clock_reset import ResetItem
from ldpc_tb.agents.item import OneItem
from ldpc_tb.decoder.sequences.item import BlockItem
from ldpc_tb.decoder.sequences.sequencer import DecoderSequencer
from ldpc_tb.decoder.stimulus import Block, Stimulus


class DecoderSequence(uvm_sequence):
    """Runs on the virtual sequencer."""

    sequencer: DecoderSequencer

    @property
    def stimulus(self) -> Stimulus:
        return self.sequencer.config.stimulus

    @property
    def design(self) -> Design:
        return self.stimulus.design

    @property
    def frames(self) -> int:
        return self.sequencer.config.frames

    def rng(self, purpose: str) -> np.random.Generator:
        return self.sequencer.config.rng(purpose)


def _told_apart(blocks: Iterable[Block]) -> Iterator[Block]:
    """Where results may overtake one another, the blocks under way need distinct ids."""
    recent: deque[int] = deque(maxlen=128)
    for block in blocks:
        ids = ((block.ctrl.id + step) % 256 for step in range(256))
        recent.append(next(free for free in ids if free not in recent))
        yield replace(block, ctrl=replace(block.ctrl, id=recent[-1]))


class BlockSequence(DecoderSequence):
    """A subclass gives `blocks`. It ends once the core has taken the last beat."""

    def blocks(self) -> Iterable[Block]:
        raise NotImplementedError

    async def body(self) -> None:
        item = None
        for block in self.blocks() if self.design.in_order else _told_apart(self.blocks()):
            item = BlockItem.create("block")
            item.block = block
            await OneItem(item).start(self.sequencer.blocks)
        if item is not None:
            await item.sent.wait()


class GivenBlocks(BlockSequence):
    given: Iterable[Block] = ()

    def blocks(self) -> Iterable[Block]:
        return self.given


class ResetSequence(DecoderSequence):
    """Drops all that is under way."""

    cycles = 1

    async def body(self) -> None:
        await OneItem(ResetItem(cycles=self.cycles)).start(self.sequencer.resets)
