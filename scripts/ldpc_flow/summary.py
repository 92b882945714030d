"""What a regression prints at its end, and its JUnit file."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from ldpc_flow.simulation import Outcome
from ldpc_flow.text import table


def describe_failure(outcome: Outcome) -> str:
    return f"{outcome.failure}\n  rerun: {outcome.job.rerun(outcome.test)}"


def by_design(outcomes: Sequence[Outcome]) -> dict[str, list[Outcome]]:
    groups: dict[str, list[Outcome]] = defaultdict(list)
    for outcome in outcomes:
        groups[outcome.job.design].append(outcome)
    return groups


def summary_table(outcomes: Sequence[Outcome]) -> str:
    rows = []
    for design, group in by_design(outcomes).items():
        records = [outcome.record for outcome in group]
        measured = [entry for record in records for entry in record.get("throughput", [])]
        speed = ["-"] * 3
        if measured:
            first = measured[0]
            speed = [
                f"{first['iteration_cycles']:g}",
                f"{first['block_cycles']} at {first['iterations']}",
                f"{first['bits_per_clock']:.2f}",
            ]
        passed = sum(outcome.failure is None for outcome in group)
        totals = [sum(record.get(key, 0) for record in records) for key in ("frames", "layers")]
        rows.append([design, f"{passed}/{len(group)}", *map(str, totals), *speed])
    headings = ["design", "tests", "frames", "layers checked", "cycles an iteration"]
    return table([*headings, "cycles a block", "bits a clock"], rows)


def write_junit(outcomes: Sequence[Outcome], path: Path) -> None:
    root = ElementTree.Element("testsuites")
    for design, group in by_design(outcomes).items():
        failures = sum(outcome.failure is not None for outcome in group)
        suite = ElementTree.SubElement(
            root, "testsuite", name=design, tests=str(len(group)), failures=str(failures)
        )
        for outcome in group:
            job = outcome.job
            case = ElementTree.SubElement(
                suite,
                "testcase",
                classname=f"{job.sim}.{design}",
                name=f"{outcome.test}[seed={job.seed}]",
                time=f"{outcome.seconds:.2f}",
            )
            if outcome.failure is not None:
                # XML has no way to hold most control characters.
                text = re.sub(r"[\x00-\x08\x0b-\x1f]", "", describe_failure(outcome))
                ElementTree.SubElement(case, "failure", message=text.split("\n")[0]).text = text
    ElementTree.indent(root)
    path.parent.mkdir(parents=True, exist_ok=True)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
