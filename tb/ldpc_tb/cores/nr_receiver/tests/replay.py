"""Sends a user's operations through the receiver, for the commands that take `--sim`."""

from pathlib import Path

import numpy as np

from ldpc_cores.nr_receiver.operation import to_beats
from ldpc_cores.nr_receiver.words import Descriptor
from ldpc_tb.agents.clock import cycle
from ldpc_tb.cores.nr_receiver.stimulus import Packets
from ldpc_tb.cores.nr_receiver.test import ReceiverTest
from ldpc_tb.decoder.tests.replay import REPLY, REQUEST


class Replay(ReceiverTest):
    """Back to back, with the scoreboards on. The reply holds what the monitors saw.

    The request has `descriptors` in hex, and llrN and oldN for each. The reply has `statuses`,
    `done_cycle`, and bitsN and softN.
    """

    title = "replay"
    listed = False

    async def scenario(self) -> None:
        lanes, start = self.design.beat_llrs, cycle()
        with np.load(Path(self.job.folder) / REQUEST) as request:
            blocks = [
                Packets(
                    Descriptor.unpack(int(word, 16)),
                    *(to_beats(request[f"{name}{n}"], lanes) for name in ("llr", "old")),
                )
                for n, word in enumerate(request["descriptors"])
            ]
        checked = await self.receive(blocks)
        reply = {
            "statuses": np.array([got.status.pack() for got in checked if got.status], np.uint64),
            "done_cycle": np.array([got.done_cycle - start for got in checked]),
        }
        for n, got in enumerate(checked):
            named = {f"bits{n}": got.bits, f"soft{n}": got.soft}
            reply |= {name: values for name, values in named.items() if values is not None}
        np.savez(Path(self.job.folder) / REPLY, allow_pickle=False, **reply)
