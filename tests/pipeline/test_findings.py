"""Each finding goes either way, when made-up tables pass through the code of its claims."""

from dataclasses import replace
from functools import cache
from importlib import import_module
from io import StringIO

import pandas as pd
import pytest
from support.tables import noguchi2016, scatter

from pyclathrin import InputError
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.claims import Claim, Verdict
from pyclathrin.pipeline.config import analysis_module, load_config
from pyclathrin.pipeline.findings import Finding, outcomes
from pyclathrin.pipeline.judging import findings_of, is_judged_by_table, judge
from tools.gallery.records import GALLERY

YES, NO, OPEN = Verdict.REPRODUCED, Verdict.NOT_REPRODUCED, Verdict.UNDECIDED
PLANS = load_config({"scale": "paper"}).papers
DEMO = load_config({"scale": "demo"}).papers
FINDINGS = [(paper, finding) for paper in PLANS for finding in findings_of(paper)]


def claims_on(paper, item, table, plan=None):
    saved = pd.read_csv(StringIO(table.to_csv(index=False)))
    return analysis_module(paper, f"claims.{item}").judge(plan or PLANS[paper], saved)


def made_up(paper, item, wrong=""):
    return getattr(import_module(f"support.tables.{paper}"), item)(PLANS[paper], wrong)


@cache
def as_the_paper_says(paper, item):
    return claims_on(paper, item, made_up(paper, item))


def outcome_of(paper, finding, claims):
    return next(own for own in outcomes(findings_of(paper), claims) if own.finding == finding)


def the_claim(claims, words):
    (claim,) = (own for own in claims if words in own.claim)
    return claim


@pytest.mark.parametrize(("paper", "finding"), FINDINGS, ids=[own.id for _, own in FINDINGS])
def test_a_finding_is_reproduced_by_data_for_it_and_not_by_data_against_any_part(paper, finding):
    supporting = {item: as_the_paper_says(paper, item) for item in finding.parts}
    assert outcome_of(paper, finding, supporting).verdict == YES
    for item, parts in finding.parts.items():
        for part in parts:
            contrary = claims_on(paper, item, made_up(paper, item, f"{finding.id} {part}"))
            outcome = outcome_of(paper, finding, supporting | {item: contrary})
            assert NO in {claim.verdict for claim in outcome.claims[item, part]}, part
            assert outcome.row(paper)["verdict"] == "not reproduced"


def test_there_are_29_findings_whose_items_exist():
    counts = {"M": 7, "N": 8, "G": 8, "C": 6}
    ids = [f"{letter}{k + 1}" for letter, count in counts.items() for k in range(count)]
    assert sorted(finding.id for _, finding in FINDINGS) == sorted(ids)
    assert all(is_judged_by_table(paper, item) for paper, own in FINDINGS for item in own.parts)


def test_a_part_without_a_claim_leaves_its_finding_undecided_and_a_stray_part_is_refused():
    finding = Finding("X1", "It bends and breaks", {"fig01": ["bends", "breaks"]})
    bends = replace(Claim("It bends", "", "", "", YES), rests_on="a fit").part_of("X1", "bends")
    (outcome,) = outcomes([finding], {"fig01": [bends]})
    assert (outcome.verdict, outcome.summary) == (OPEN, "1 reproduced, 1 not tested")
    assert outcome.row("x")["finding"] == "It bends and breaks (rests on a fit)"
    with pytest.raises(InputError, match="tests the part 'bend' of X1"):
        outcomes([finding], {"fig01": [bends.part_of("X1", "bend")]})


@pytest.mark.parametrize(
    ("paper", "item", "wrong", "smaller"),
    [
        (
            "matthews2013",
            "fig10",
            "M7 pentagons",
            {"trend_size": PLANS["matthews2013"].trend_size._replace(box=30)},
        ),
        ("matthews2013", "fig04", "M2 most often", {"ladders": DEMO["matthews2013"].ladders}),
        ("giani2017", "fig02", "G5 size", {"solution_knobs": {}}),
        ("noguchi2016", "fig07", "N5 high genus", {"rupture_particles": 2400}),
        ("giani2017", "fig13", "G7 upside down", {"pit_nodes": 400}),
        ("castle2013", "tips", "C6 both penalties", {"tip_seconds": 4}),
    ],
)
def test_runs_that_cannot_refute_a_claim_cannot_confirm_it(paper, item, wrong, smaller):
    plan = PLANS[paper].model_copy(update=smaller)
    for data, standing in (("", "met at a smaller scale"), (wrong, "missed at a smaller scale")):
        claims = claims_on(paper, item, made_up(paper, item, data), plan)
        (claim,) = (own for own in claims if f"{own.finding} {own.part}" == wrong)
        assert (claim.verdict, claim.standing) == (OPEN, standing)


def test_no_excuse_holds_at_the_papers_scale():
    """The gallery's tables have misses of all kinds. Three kinds of excuse come from the data."""
    from_data = ("replicas, not the paper's", "were whole before the quench", "seed starts curved")
    for paper, plan in PLANS.items():
        for item in (own.name for own in plan.items() if is_judged_by_table(paper, own.name)):
            for claim in judge(paper, item, plan, GALLERY / paper / f"{item}.csv"):
                excused = claim.smaller_scale or "This counts although" in claim.remark
                assert not excused or any(words in claim.remark for words in from_data), claim
    miss = Claim("Searches agree", "", "", "", NO)
    assert PLANS["matthews2013"].searches.of_agreement([miss]) == [miss]


def test_runs_that_close_no_cage_refute_both_findings_on_cages():
    claims = claims_on("matthews2013", "fig04", made_up("matthews2013", "fig04").iloc[:0])
    found = outcomes(findings_of("matthews2013"), {"fig04": claims})
    assert [own.verdict for own in found[:2]] == [NO, NO]
    assert the_claim(claims, "icosahedron").verdict == OPEN


def test_a_ladder_is_one_trial_however_many_of_its_replicas_close_a_cage():
    table = made_up("matthews2013", "fig04").assign(run=0, count=24)
    claims = claims_on("matthews2013", "fig04", table)
    assert the_claim(claims, "A barrel").measured.startswith("1 of 1 ")
    assert the_claim(claims, "most often").verdict == OPEN


def test_small_ladders_can_show_a_cage_but_not_its_absence():
    plan = PLANS["matthews2013"].model_copy(update={"ladders": DEMO["matthews2013"].ladders})
    claims = claims_on("matthews2013", "fig04", made_up("matthews2013", "fig04", "M1 barrel"), plan)
    standings = [the_claim(claims, words).standing for words in ("A mini", "A barrel", "Unnamed")]
    assert standings == [YES, "missed at a smaller scale", "met at a smaller scale"]


def test_a_single_division_among_many_torn_vesicles_is_not_their_fate():
    table = made_up("noguchi2016", "fig08", "N8 divides")
    table.loc[table["density"].idxmin(), "pieces"] = 2
    assert the_claim(claims_on("noguchi2016", "fig08", table), "divides").verdict == NO


@pytest.mark.parametrize("seed", [{"tethers": 72}, {"depth": 0}])
def test_a_seed_unlike_the_papers_refutes_nothing(seed):
    table = made_up("giani2017", "fig11", "G6 comes off")
    table.loc[table["run"].str.startswith("patch"), list(seed)] = list(seed.values())
    claim = the_claim(claims_on("giani2017", "fig11", table), "comes off")
    assert claim.standing == "missed at a smaller scale"
    table = made_up("giani2017", "fig10").assign(**{f"seed_{k}": v for k, v in seed.items()})
    claim = the_claim(claims_on("giani2017", "fig10", table), "persists")
    assert claim.standing == "met at a smaller scale"


def test_penalties_that_slow_loss_too_have_no_say_in_the_papers_finding():
    variant = made_up("castle2013", "tips", "C6 both penalties").assign(slows_loss=True)
    both = pd.concat([made_up("castle2013", "tips"), variant.iloc[1:]])
    for table, verdict in ((both, YES), (variant.drop(columns="slows_loss"), OPEN)):
        claims = claims_on("castle2013", "tips", table)
        assert outcomes(findings_of("castle2013"), {"tips": claims})[-1].verdict == verdict
        assert claims[-1].verdict == NO


def test_the_rate_of_net_assembly_carries_the_errors_of_the_penalties(monkeypatch):
    tips = analysis_module("castle2013", "tips")
    plan = PLANS["castle2013"].model_copy(
        update={"tip_runs": 4, "tip_seconds": 6, "tip_variant": False}
    )

    def error(of_k_on):
        def site(run, neighbours):
            return {"k_on": Estimate((10, 5, 1)[neighbours], of_k_on * (neighbours == 1))}

        monkeypatch.setattr(tips.sites, "Site", site)
        table = tips.make(plan).table
        return table.query("quantity == 'dimers_per_second'")["error"].iloc[-1]

    assert error(2) > 2 * error(0)


def test_a_tube_that_never_tears_fails():
    table = made_up("noguchi2016", "fig01").assign(runs_changed=0)
    assert the_claim(claims_on("noguchi2016", "fig01", table), "ruptures").verdict == NO


def test_starts_that_disagree_decide_nothing_however_small_the_error():
    table = made_up("noguchi2016", "fig01")
    table["n_theta_from_mixed"], table["n_theta_from_assembled"] = 0.06, 2 * table["n_theta"] - 0.06
    assert the_claim(claims_on("noguchi2016", "fig01", table), "two stripes").verdict == OPEN


@pytest.mark.parametrize(
    ("rigidity", "verdict"),
    [
        (lambda k_r: 400 * k_r**0.25, YES),
        (lambda k_r: 40 + 40 * k_r, NO),
        (lambda k_r: 40, OPEN),
    ],
)
def test_a_constant_rigidity_is_no_nonlinear_rise(rigidity, verdict):
    table = noguchi2016.fig04(PLANS["noguchi2016"], "", rigidity)
    assert the_claim(claims_on("noguchi2016", "fig04", table), "not linearly").verdict == verdict


@pytest.mark.parametrize(("whole_after", "verdict"), [(True, YES), (False, NO)])
def test_a_pore_in_the_last_frame_alone_is_no_rupture(whole_after, verdict):
    table = made_up("noguchi2016", "fig09").assign(whole_after=False)
    table.loc[table["euler"] == 2, ["euler", "whole_after"]] = (1, whole_after)
    claim = the_claim(claims_on("noguchi2016", "fig09", table), "no vesicle ruptures")
    assert claim.verdict == verdict


def test_half_a_handle_is_not_rounded_into_the_tolerance():
    table = made_up("noguchi2016", "fig07")
    table.loc[table.eval("eps == 3.5 and density == 0.6"), ["euler", "open_edges"]] = (-15, 2)
    claim = the_claim(claims_on("noguchi2016", "fig07", table), "44, k_r = 8, φ = 0.6")
    assert (claim.measured, claim.verdict) == ("7.5", NO)


@pytest.mark.parametrize(("share", "verdict"), [(0.9, YES), (0.5, NO), (1.3, NO)])
def test_a_frame_that_moves_half_as_far_as_the_papers_fails(share, verdict):
    def run(repeat):
        course = share * (1 + scatter(repeat, 0.02)) * (pd.RangeIndex(101) > 40)
        columns = {"largest_cluster": 40 * course, "r_frame": 7 * course, "n_border": -80 * course}
        return pd.DataFrame(columns).assign(repeat=repeat, largest_cluster=1)

    claims = claims_on("matthews2013", "fig09", pd.concat(map(run, range(5))))
    assert [claim.verdict for claim in claims if "changes by" in claim.claim] == [verdict] * 2


def test_a_decay_that_goes_wrong_only_at_late_times_fails():
    table = pd.read_csv(GALLERY / "castle2013" / "figS1.csv")
    for factor, verdict in ((1, YES), (1.3, NO)):
        found = table["theory"].where(table["time"] != 0.5, factor * table["theory"])
        claims = claims_on("castle2013", "figS1", table.assign(value=found, error=found / 100))
        assert the_claim(claims, "mean decays").verdict == verdict
