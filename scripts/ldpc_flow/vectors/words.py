"""A block as lines of hex: its words on the four channels, and the state after each layer."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ldpc_cores.contract import Ctrl
from ldpc_cores.design import Design
from ldpc_golden import Code, Decoding, Fixed, Result
from ldpc_golden.arrays import Llrs

_DIGITS = np.frombuffer(b"0123456789abcdef", dtype=np.uint8)


@dataclass(frozen=True)
class Frame:
    code: Code
    llr: Llrs  # the bytes on the bus, shape (n,)
    iterations: int
    early_stop: bool

    def decoding(self, design: Design) -> Decoding:
        decoder = design.decoder(self.code)
        return Decoding(
            self.code, decoder, self.llr, iterations=self.iterations, early_stop=self.early_stop
        )


def _beats(design: Design, code: Code, values: Llrs) -> Llrs:
    whole = len(values) == code.n
    lanes, beats = design.lanes(code, code.columns) if whole else design.bit_lanes(code)
    packet = np.zeros(beats * design.beat_llrs, dtype=values.dtype)
    packet[lanes] = values
    return packet.reshape(beats, -1)


def with_tlast(beats: list[str]) -> list[str]:
    return [f"{index == len(beats):d}_{beat}" for index, beat in enumerate(beats, 1)]


def channel_lines(
    design: Design, number: int, frame: Frame, result: Result
) -> dict[str, list[str]]:
    """By file name. An underscore parts tlast and tid from tdata."""
    ctrl = Ctrl.for_code(frame.code, number, frame.iterations, frame.early_stop)
    llr = [beat[::-1].tobytes().hex() for beat in _beats(design, frame.code, frame.llr)]
    digits = -(-design.beat_llrs // 4)
    octets = np.packbits(_beats(design, frame.code, result.bits[0]), axis=1, bitorder="little")
    bits = [f"{ctrl.id:02x}_{beat[::-1].tobytes().hex()[-digits:]}" for beat in octets]
    flags = int(result.parity_ok[0]) << 16 | int(result.blank[0]) << 17
    return {
        "ctrl.hex": [f"{ctrl.pack():016x}"],
        "llr.hex": with_tlast(llr),
        "bits.hex": with_tlast(bits),
        "status.hex": [f"{flags | int(result.iterations[0]) << 8 | ctrl.id:08x}"],
    }


def parse_frames(design: Design, ctrl_lines: list[str], llr_lines: list[str]) -> Iterator[Frame]:
    """The frames that `channel_lines` wrote."""
    for line in ctrl_lines:
        ctrl = Ctrl.unpack(int(line, 16))
        code = design.code_for(ctrl)
        if code is None:
            raise ValueError(f"{design.name} refuses the control word {line}")
        lanes, beats = design.lanes(code, code.columns)
        packet = b"".join(bytes.fromhex(beat[2:])[::-1] for beat in llr_lines[:beats])
        llr_lines = llr_lines[beats:]
        yield Frame(code, np.frombuffer(packet, np.int8)[lanes], ctrl.iterations, ctrl.early_stop)


def _words(values: Llrs, width: int) -> str:
    """Two's complement, with a space after each."""
    shifts = 4 * np.arange(-(-width // 4))[::-1]
    digits = _DIGITS[(values[:, None] & (1 << width) - 1) >> shifts & 15]
    return np.hstack([digits, np.full((len(values), 1), ord(" "), np.uint8)]).tobytes().decode()


def state_lines(
    design: Design, number: int, frame: Frame, iterations: int
) -> Iterator[dict[str, list[str]]]:
    """For each layer, the columns and the messages that it wrote: z words a line."""
    widths = design.decoder(frame.code).number_format
    assert isinstance(widths, Fixed)
    for state in frame.decoding(design):
        where = f"// block {number} iteration {state.iteration} layer {state.step}"
        yield {
            "app.hex": [
                f"{_words(state.app[column, :, 0], widths.app)}{where} column {column}"
                for column in state.columns
            ],
            "ctv.hex": [
                f"{_words(messages[:, 0], widths.msg)}{where} row {row} column {column}"
                for row in state.rows
                for column, messages in zip(
                    frame.code.rows[row].columns, state.ctv[row], strict=True
                )
            ],
        }
        if state.ends_iteration and state.iteration + 1 == iterations:
            return
