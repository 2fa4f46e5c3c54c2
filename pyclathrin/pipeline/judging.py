"""Finds a paper's findings and an item's claims in analysis/, and applies them to saved tables."""

from pathlib import Path

import pandas as pd

from pyclathrin.core.resources import workflow_folder
from pyclathrin.pipeline.claims import Claim
from pyclathrin.pipeline.config import analysis_module
from pyclathrin.pipeline.findings import Finding
from pyclathrin.pipeline.plan import Plan


def findings_of(paper: str) -> list[Finding]:
    """Return FINDINGS of analysis/PAPER/findings.py, or none if there is no such file."""
    if not (workflow_folder() / "analysis" / paper / "findings.py").exists():
        return []
    return list(analysis_module(paper, "findings").FINDINGS)


def is_judged_by_table(paper: str, item: str) -> bool:
    """Return whether analysis/PAPER/claims/ITEM.py gives the item's claims from its table."""
    return (workflow_folder() / "analysis" / paper / "claims" / f"{item}.py").exists()


def judge(paper: str, item: str, plan: Plan, table: Path) -> list[Claim]:
    """Return the claims of an item, from the CSV file `table` that the runs of `plan` gave.

    An item that has no such file, as in the results of an older release, gets an empty table.
    """
    measured = pd.read_csv(table) if table.exists() else pd.DataFrame()
    return list(analysis_module(paper, f"claims.{item}").judge(plan, measured))
