"""Encode or decode whole NR transport blocks: CRCs, segmentation, rate matching and HARQ."""

import argparse
import json
from collections.abc import Iterator

import numpy as np

from ldpc_cores.nr_receiver.design import NrReceiver
from ldpc_flow.commands.options import files as file_options
from ldpc_flow.commands.options.common import SIMULATORS, whole_number
from ldpc_flow.commands.options.decoder import DEFAULT_NR_DESIGN, add_choice, choose
from ldpc_flow.commands.options.receiver import add_scale, add_stop
from ldpc_flow.files import Content, Kind, Output, batches, read_frames, write_frames
from ldpc_flow.files.frames import Values
from ldpc_flow.sim.decoding import decoder_input, fields, gather, model
from ldpc_flow.sim.receiving import receive_transport
from ldpc_golden import (
    Code,
    InputError,
    SoftBuffer,
    Transmission,
    TransportBlock,
    encode_transport,
    quantize,
)
from ldpc_golden.formats import largest
from ldpc_golden.transport.combining import UNIT_SCALE
from ldpc_golden.transport.receiver import Stop
from ldpc_golden.transport.soft_buffer import covering_code

# The fields of a Transmission: the flag's default, and its help.
_EACH = {
    "coded_bits": (None, "G, the bits sent"),
    "qm": (None, "bits a symbol: 1, 2, 4, 6, 8 or 10"),
    "layers": (1, "MIMO layers (default: 1)"),
    "rv": (0, "the redundancy version (default: 0)"),
}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _numbers(text: str) -> list[int]:
    return [whole_number(0)(item.strip()) for item in text.split(",")]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    directions = parser.add_subparsers(dest="direction", required=True)
    encode = directions.add_parser("encode", help="payload to coded bits")
    decode = directions.add_parser(
        "decode",
        help="received LLRs to payload",
        description="To combine transmissions, give --in for each, and --rv as a list such as 0,2. "
        "--coded-bits, --qm and --layers take a list too. "
        f"The default design is {DEFAULT_NR_DESIGN}.",
    )
    for command in (encode, decode):
        command.add_argument(
            "--tbs", type=whole_number(1), required=True, metavar="A", help="bits of payload"
        )
        command.add_argument("--rate", required=True, help="the MCS's target, such as 658/1024")
        for name, (default, text) in _EACH.items():
            command.add_argument(
                _flag(name),
                type=_numbers,
                action="extend",
                required=default is None,
                metavar="N",
                help=text,
            )
        command.add_argument(
            "--nref", type=whole_number(1), metavar="N", help="limits each code block's buffer"
        )
    file_options.add_input(encode, "PAYLOAD")
    file_options.add_output(encode, "CODED")
    add_choice(decode, code=False)
    add_stop(decode)
    add_scale(decode)
    file_options.add_input(decode, "LLRS")
    file_options.add_llr_options(decode)
    file_options.add_output(decode, "PAYLOAD")
    decode.add_argument("--sim", choices=SIMULATORS, help="decode through the design's RTL")
    decode.add_argument("--json", action="store_true", help="print a JSON line a transport block")


def _transmissions(args: argparse.Namespace) -> list[Transmission]:
    """One for each --in."""
    count, settings = len(args.sources), {}
    for name, (default, _) in _EACH.items():
        values = getattr(args, name) or [default]
        # One version for several files is more likely forgotten than meant.
        if len(values) != count and (len(values) > 1 or name == "rv"):
            raise InputError(
                f"{_flag(name)} needs one value for each --in: {count}, not {len(values)}"
            )
        settings[name] = values * (count // len(values))
    return [
        Transmission(**{name: values[index] for name, values in settings.items()})
        for index in range(count)
    ]


def run(args: argparse.Namespace) -> int:
    block = TransportBlock(args.tbs, args.rate, args.nref)
    (_encode if args.direction == "encode" else _decode)(args, block)
    return 0


def _encode(args: argparse.Namespace, block: TransportBlock) -> None:
    source = file_options.only_source(args)
    (sent,) = _transmissions(args)
    output = file_options.checked_output(args, Output(args.out, "coded", args.out_format))
    payload = read_frames(source, Content(Kind.BITS, "payload bits", (block.tbs,)), args.in_format)
    coded = np.empty((len(payload), sent.coded_bits), dtype=np.uint8)
    for batch in batches(len(payload), max(sent.coded_bits, block.code_blocks * block.code.n)):
        coded[batch] = encode_transport(block, sent, payload[batch])
    write_frames({output: coded})


def _read_received(args: argparse.Namespace, width: int) -> list[tuple[Transmission, Values]]:
    received: list[tuple[Transmission, Values]] = []
    for sent, source in zip(_transmissions(args), args.sources, strict=True):
        content = Content(file_options.llr_kind(args), "received LLRs", (sent.coded_bits,), width)
        frames = read_frames(source, content, args.in_format)
        if received and len(frames) != len(received[0][1]):
            raise InputError(
                f"{source} holds {len(frames)} transport blocks, "
                f"and {args.sources[0]} {len(received[0][1])}"
            )
        received.append((sent, frames))
    return received


def _decode(args: argparse.Namespace, block: TransportBlock) -> None:
    if (args.design, args.rule, args.core) == (None, None, None):
        args.design = DEFAULT_NR_DESIGN
    output = file_options.checked_output(args, Output(args.out, "payload", args.out_format))
    if args.no_early_stop and args.stop not in (None, "none"):
        raise InputError(f"--no-early-stop does not go with --stop {args.stop}")
    stop = Stop(args.stop or ("none" if args.no_early_stop else "parity"))
    args.no_early_stop = stop is Stop.NONE
    choice = choose(args, covering_code(block, _transmissions(args)))
    receiver = choice.design if isinstance(choice.design, NrReceiver) else None
    if receiver is None and (stop is Stop.CRC or args.scale != UNIT_SCALE):
        flag = "--stop crc" if stop is Stop.CRC else "--scale"
        raise InputError(f"{flag} needs --design nr_receiver")
    received, most = _read_received(args, choice.bus_width), largest(choice.bus_width)
    count = len(received[0][1])
    size = max(block.code_blocks * block.code.n, *(sent.coded_bits for sent, _ in received))
    # One simulation takes all the blocks, back to back.
    parts = [slice(count)] if args.sim else batches(count, size)

    def combined(batch: slice) -> SoftBuffer:
        buffer = SoftBuffer(block)
        for sent, frames in received:
            llr = file_options.natural(args, frames[batch])
            buffer.add(sent, np.clip(llr, -most, most) if args.quantized else llr)
        return buffer

    def as_bytes(frames: Values) -> Values:
        llr = file_options.natural(args, frames)
        if args.quantized:
            return np.clip(llr, -most - 1, most).astype(np.int8)
        return quantize(llr, choice.gain)

    def in_integers(design: NrReceiver) -> Iterator[dict[str, Values]]:
        for batch in parts:
            heard = [(sent, as_bytes(frames[batch])) for sent, frames in received]
            yield receive_transport(
                design, block, heard, choice.iterations, stop, args.scale, args.sim
            )

    def decoded() -> Iterator[dict[str, Values]]:
        decode = None if args.sim else model(choice, count * block.code_blocks)
        for batch in parts:
            buffer = combined(batch)
            llr = decoder_input(choice, buffer.llr(), quantized=args.quantized)
            if decode is None:
                from ldpc_flow.sim.rtl_decoder import decode_in_rtl  # loads cocotb

                each = decode_in_rtl(choice, llr, args.sim)
            else:
                each = fields(decode(llr), ["bits", *choice.status])
            # Without these flags, the LLRs alone must vouch for a block of zeros.
            parity_ok = each.get("parity_ok", np.ones(len(llr), dtype=bool))
            blank = each.get("blank", np.zeros(len(llr), dtype=bool))
            result = buffer.check(each.pop("bits"), parity_ok, blank)
            by_block = {name: part.reshape(-1, block.code_blocks) for name, part in each.items()}
            yield vars(result) | by_block

    results = gather(count, in_integers(receiver) if receiver else decoded())
    write_frames({output: results.pop("payload")})
    for line in _verdicts(results, choice.code, as_json=args.json):
        file_options.report(line, [output])


def _verdicts(results: dict[str, Values], code: Code, *, as_json: bool) -> Iterator[str]:
    whole, results["crc_ok"] = results.pop("crc_ok"), results.pop("block_crc_ok")
    for frame, each in enumerate(results["crc_ok"]):
        if as_json:
            blocks = [
                {name: values[frame, index].item() for name, values in results.items()}
                for index in range(len(each))
            ]
            yield json.dumps({"crc_ok": bool(whole[frame]), "code": code.name, "blocks": blocks})
        else:
            verdict, *words = ("ok" if ok else "failed" for ok in (whole[frame], *each))
            yield f"transport block {frame}: CRC {verdict}; {code} blocks: {' '.join(words)}"
