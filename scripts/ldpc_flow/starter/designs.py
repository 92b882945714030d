"""Writes the design of a description: a decoder of its own, a wrapper, or a changed copy."""

from dataclasses import dataclass, field
from pathlib import Path

from ldpc_cores.contract import MAX_ITERATIONS
from ldpc_cores.core import Core
from ldpc_cores.design import Design
from ldpc_cores.registry import built_in
from ldpc_cores.wrapper import Wrapper
from ldpc_flow.starter.pins import Pins, built_in_limit
from ldpc_flow.starter.python import comment, indented, literal, relative, unfinished
from ldpc_flow.starter.request import Request
from ldpc_flow.starter.top import Instance, Parameters, Top
from ldpc_golden import InputError
from ldpc_golden.codes.matrix import MatrixCode
from ldpc_golden.decoder import DEFAULT_ITERATIONS
from ldpc_golden.formats import BUS_WIDTH
from ldpc_golden.schedules import SCHEDULES

# A stream has a byte for each LLR, whatever the decoder keeps of it. This suits 6 bits and more.
_STREAM_GAIN = 4.0


@dataclass
class DesignText:
    kind: str  # the class to call
    level: str
    arguments: list[str]
    definition: list[str] = field(default_factory=list)  # what comes before the call
    imports: list[str] = field(default_factory=list)  # as "module name"


def _rule(request: Request) -> tuple[list[str], list[str]]:
    """The line that sets RULE, and its imports."""
    head, colon, settings = str(request.rule).partition(":")
    if not head.endswith(".py"):
        return [f"RULE = parse_rule({literal(request.rule)})", "", ""], ["ldpc_golden parse_rule"]
    name = literal(relative(Path(head), request.folder) + colon + settings)
    line = f"RULE = read_rule(Path(__file__).parent / {name})"
    return [line, "", ""], ["pathlib Path", "ldpc_cores read_rule"]


def _model(request: Request) -> tuple[list[str], list[str]]:
    """The arguments of `Decoder` that were asked for, and their imports."""
    arguments, imports = ["rule=RULE"], []
    if request.bits is not None:
        arguments.append(f"number_format=parse_bits({literal(str(request.bits))})")
        imports.append("ldpc_golden parse_bits")
    if request.schedule is not None:
        kind = type(schedule := SCHEDULES[request.schedule])
        plain = schedule == kind()
        value = f"{kind.__name__}()" if plain else f"SCHEDULES[{literal(request.schedule)}]"
        arguments.append(f"schedule={value}")
        imports.append(
            f"ldpc_golden {kind.__name__}" if plain else "ldpc_golden.schedules SCHEDULES"
        )
    if request.cmvp is not None:
        arguments.append(f"cmvp=parse_cmvp({literal(request.cmvp)})")
        imports.append("ldpc_golden.cmvp parse_cmvp")
    return arguments, imports


def _limit(request: Request, top: Top, pins: Pins | None, usual: int, *, exact: bool) -> str:
    """`exact` says that a model will count on it."""
    most = pins.most_iterations if pins else usual
    if pins and request.iterations and request.iterations > most:
        raise InputError(f"the ports of {top.name} count to {most}, not {request.iterations}")
    if request.iterations or pins is None or pins.limit:
        narrow = f" max_iterations={most},  # what its ports can count" * bool(
            pins and pins.limit and most < MAX_ITERATIONS
        )
        return f"iterations={request.iterations or min(usual, most)},{narrow}"
    if limit := built_in_limit(top):
        return f"iterations={limit},  # the limit in the RTL"
    if exact or pins.count:
        return unfinished(f"iterations={usual},", "what is the limit in the RTL?")
    return f"iterations={usual},  # for the reference: make it the limit in the RTL"


def own_design(request: Request, top: Top, pins: Pins | None) -> DesignText:
    code, modelled = request.code, request.rule is not None
    widths = [w for w in (request.bits and request.bits.llr, pins and pins.llr_width) if w]
    gain = request.gain or (2.0 ** (min(*widths, BUS_WIDTH) - 4) if widths else _STREAM_GAIN)
    text = DesignText(
        "Mine",
        "bits" if modelled else "quality",
        [
            f"gain={gain},  # the decoder gets round(gain * LLR)",
            _limit(request, top, pins, DEFAULT_ITERATIONS, exact=modelled),
        ],
        imports=["ldpc_cores Design", "ldpc_golden parse_code"],
    )
    body = [f"code = parse_code({literal(code.name)})"]
    if isinstance(code, MatrixCode):
        file = literal(relative(Path(request.code_name), request.folder))
        body = [f"code = parse_code(Path(__file__).parent / {file})"]
        text.imports.append("pathlib Path")
    if pins is None and code.bg:
        body.append("# COLUMN_BEATS = True  # if each column is padded to whole beats")
    if modelled:
        (text.definition, rule_imports), (arguments, imports) = _rule(request), _model(request)
        text.imports += ["ldpc_golden Decoder", *rule_imports, *imports]
        body += ["", "def decoder(self, code):", f"    return Decoder({', '.join(arguments)})"]
    else:
        body += [
            "",
            "# The bits level: a model that equals it bit for bit. The names are ldpc_golden's.",
            "# def decoder(self, code):",
            '#     return Decoder(parse_rule("oms:offset=1"), parse_bits("6,8"))',
        ]
    body += [
        "",
        "# Cycle formulas. Without them, cycles are only measured.",
        "# def iteration_cycles(self, code): return len(code.rows)",
        "# def block_cycles(self, code, iterations): return len(code.rows) * iterations + 2",
    ]
    text.definition += ["class Mine(Design):", *indented(body)]
    return text


def core_with_top(module: str) -> Core | None:
    core = next((core for core in built_in().cores if core.top == module), None)
    if core is not None and isinstance(core.designs[0], Wrapper):
        raise InputError(
            f"{module} is a receiver, and a description is for a decoder of whole codewords; "
            f"test a changed copy with `ldpc regress --design '{core.name}*' --rtl DIR`"
        )
    return core


def _changes(design: Design, parameters: Parameters) -> Parameters:
    known = design.parameters()
    return {name: value for name, value in parameters.items() if known.get(name, value) != value}


def _with(design: Design, parameters: Parameters) -> Design:
    settings = ",".join(f"{name}={value}" for name, value in _changes(design, parameters).items())
    return design.with_parameters(settings) if settings else design


def _nearest(core: Core, parameters: Parameters) -> Design:
    """The design whose gain and limit are the likeliest to suit."""
    return min(core.designs, key=lambda design: len(_changes(design, parameters)))


def find_instance(request: Request, top: Top) -> Instance | None:
    paths = ", ".join(instance.path for instance in top.instances)
    if request.instance is None:
        if len(top.instances) > 1 and request.design is None and request.rule is None:
            raise InputError(f"{top.name} has the decoders {paths}; choose one with --instance")
        return top.instances[0] if len(top.instances) == 1 and request.rule is None else None
    if request.rule is not None:
        raise InputError("an instance of a built-in core has that core's model; leave out --rule")
    for instance in top.instances:
        if request.instance in (instance.path, f"{top.name}.{instance.path}"):
            return instance
    raise InputError(
        f"{request.instance!r} is no instance of a built-in core; {top.name} has {paths or 'none'}"
    )


def _inner(request: Request, instance: Instance | None) -> Design:
    if instance is None:
        assert request.design is not None
        return request.design
    core = core_with_top(instance.module)
    assert core is not None
    if request.design is None:
        return _with(_nearest(core, instance.parameters), instance.parameters)
    if request.design.top != instance.module:
        raise InputError(f"{instance.path} is a {core.name}, and {request.design.name} is not")
    return _with(built_in().find_design(request.design.base_name), instance.parameters)


def wrapper(request: Request, top: Top, pins: Pins | None, instance: Instance | None) -> DesignText:
    inner = _inner(request, instance)
    code = inner.own_code(request.code)
    arguments = [f"inner=find_design({literal(inner.name)}),  # its codes, model and gain"]
    imports = ["ldpc_cores Wrapper", "ldpc_cores find_design"]
    if instance is not None:
        arguments.append(f"instance={literal(instance.path)},  # its layers are checked too")
    only = f"only=[parse_code({literal(code.name)})],"
    if instance is None or pins is not None:
        arguments.append(f"{only}  # without this, all the codes of `inner` are sent")
        imports.append("ldpc_golden parse_code")
    else:
        arguments.append(f"# {only}  # if it cannot pass every code")
    if request.gain is not None:
        arguments.append(f"gain={request.gain},")
    if pins or request.iterations:
        arguments.append(_limit(request, top, pins, inner.iterations, exact=True))
    return DesignText("Wrapper", "layers" if instance else "bits", arguments, imports=imports)


def changed_copy(request: Request, top: Top, core: Core) -> DesignText:
    """With the parameters of --design, or else the copy's own defaults."""
    if request.instance is not None:
        raise InputError(f"{top.name} is the decoder itself; leave out --instance")
    others = {n: v for n, v in top.parameters.items() if n not in core.designs[0].parameters()}
    if (design := request.design) is None:
        base = _nearest(core, top.parameters)
        try:
            design = _with(base, top.parameters)
        except InputError:
            if request.rule is None or "Rule" not in top.parameters:
                raise
            # A rule that only the copy knows gets the number format of plain min-sum.
            others["Rule"] = top.parameters["Rule"]
            design = _with(base, top.parameters | {"Rule": "ms"})
    if design.top != top.name:
        raise InputError(f"{top.name} is the top of {core.name}, and not of {design.name}")
    design.check_code(request.code)
    kind = type(design)
    arguments = [f"{name}={literal(getattr(design, name))}," for name in kind.PARAMETERS.values()]
    arguments += [f"gain={request.gain or design.gain},"]
    arguments += [f"iterations={request.iterations or design.iterations},"]
    arguments += [f"rtl_parameters={literal(others)},"] * bool(others)
    text = DesignText("Mine", "layers", arguments, imports=[f"{kind.__module__} {kind.__name__}"])
    body = [f'"""It has the codes, the model and the cycle formulas of {core.name}."""', ""]
    if request.rule is None:
        body += comment("If its arithmetic is changed, give `decoder(self, code)` here.")
    else:
        (text.definition, rule_imports), (changes, imports) = _rule(request), _model(request)
        text.imports += ["dataclasses replace", *rule_imports, *imports]
        body += ["def decoder(self, code):"]
        body += [f"    return replace(super().decoder(code), {', '.join(changes)})"]
    text.definition += [f"class Mine({kind.__name__}):", *indented(body)]
    return text
