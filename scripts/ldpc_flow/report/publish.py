"""Writes a report's files, and prints its verdict."""

import json
from pathlib import Path

from ldpc_flow.files import replacing
from ldpc_flow.mutation.result import stored_result
from ldpc_flow.report.assessment import Assessment
from ldpc_flow.report.lcov import lcov_trace
from ldpc_flow.report.page import render
from ldpc_flow.report.results import Results, read_sources
from ldpc_flow.report.summary import junit_xml, summary_table

RESULTS = "results.json"
PAGE = "index.html"
FILES = (RESULTS, PAGE, "summary.json", "junit.xml", "coverage.info")
SUMMARY_VERSION = 1


def withdraw(folder: Path) -> None:
    """A run that is cut short must not leave the verdict of the one before it."""
    for name in FILES:
        (folder / name).unlink(missing_ok=True)


def publish(results: Results, out: Path) -> bool:
    """Fills `out`/report, and returns whether the results pass."""
    assessment, folder = Assessment(results), out / "report"
    # Stored results may be of other RTL than today's.
    mutation = stored_result(out) if results.sources == read_sources() else None
    scores = assessment.scores
    summary = {
        "version": SUMMARY_VERSION,
        "passed": not assessment.objections,
        "scope": results.scope,
        "objections": assessment.objections,
        "tests": len(results.tests),
        "tests_failed": len(assessment.failures),
        **{f"{name}_pct": score.percent for name, score in scores.items()},
        "mutants": mutation and mutation.total.mutants,
        "mutants_killed": mutation and mutation.total.killed,
    }
    texts = (
        render(assessment, mutation),
        json.dumps(summary, indent=1) + "\n",
        junit_xml(results.tests),
        lcov_trace(assessment.modules),
    )
    folder.mkdir(parents=True, exist_ok=True)
    results.save(folder / RESULTS)
    for name, text in zip(FILES[1:], texts, strict=True):
        with replacing(folder / name) as temporary:
            temporary.write_text(text, encoding="utf-8")

    print(f"\n{summary_table(results.tests)}\n")
    measured = [name for name in ("functional", "line", "branch", "toggle") if scores[name].total]
    print("Coverage:", ", ".join(f"{name} {scores[name]}" for name in measured))
    print(f"Report: {folder / PAGE}, with {', '.join(sorted(set(FILES) - {PAGE}))} beside it")
    for objection in assessment.objections:
        print(f"FAIL: {objection}")
    print(
        f"{len(results.tests) - len(assessment.failures)} passed, {len(assessment.failures)} failed"
    )
    return not assessment.objections
