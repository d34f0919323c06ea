"""The page, in a real browser, and the setting of its mathematics."""

import json
import re
from dataclasses import replace
from itertools import combinations

import pytest

from forebear_proofs._audit.notation import as_html


@pytest.mark.parametrize(
    ("marked", "html"),
    [
        ("$c_{k+1}$", "<i>c</i><sub><i>k</i>+1</sub>"),
        ("$log n < 2^k$", "log <i>n</i> &lt; 2<sup><i>k</i></sup>"),
        ("$h̄ᵢ₋₁·i²$", '<i class="bar">h</i><sub><i>i</i>−1</sub>·<i>i</i><sup>2</sup>'),
        ("2^16", "2<sup>16</sup>"),
    ],
)
def test_formulas_are_set(marked, html):
    assert as_html(marked) == f'<span class="math">{html}</span>'


def test_prose_stays_text():
    assert as_html("blocks_fit, a_b_c <b>") == "blocks_fit, a_b_c &lt;b&gt;"


def test_the_page_shows_the_facts_of_the_json(findings, cli, page, tmp_path):
    hostile = "<img src=x onerror=fail()>"
    findings.evidence["Z3: blocks_fit"] = replace(
        findings.evidence["Z3: blocks_fit"], verdict="refuted", detail=hostile
    )
    facts = json.loads(cli("audit", "--json", "-o", tmp_path / "audit.html").out)
    page.goto((tmp_path / "audit.html").as_uri())

    assert page.inner_text("#verdict").startswith("Failed")
    assert all(text in page.inner_text("#problems") for text in (hostile, "apt-get install coq"))
    assert page.locator(".card > header .badge").all_inner_texts() == [
        each["status"]
        for each in facts["claims"] + sorted(facts["errata"], key=lambda each: each["kind"], reverse=True)
    ]
    shown = page.locator(".piece:not(.spec, .python) summary code").all_text_contents()
    assert set(shown) == {each["name"] for each in facts["evidence"].values()}
    assert page.locator(".fault .badge").all_inner_texts() == [each["status"] for each in facts["faults"]]
    assert f"{facts['steps']['compact']['rounded']:,}" in page.inner_text("#steps-compact .total")
    assert facts["errata"][0]["witness"]["replay"] in page.inner_text("#E1")
    assert facts["tools"]["Z3"]["version"] in page.inner_text("#blocks")

    prose = page.locator(".statement, .context, .what, .legend, .fault, #E5 .detail").all_text_contents()
    assert not [text for text in prose if re.search(r"[$^{\\]|\b\w_\w\b", text)]
    targets = page.eval_on_selector_all("a", "links => links.map(link => link.getAttribute('href'))")
    ids = page.eval_on_selector_all("[id]", "all => all.map(each => '#' + each.id)")
    assert set(targets) <= set(ids)
    assert len(set(ids)) == len(ids)

    boxes = page.eval_on_selector_all(".node", "nodes => nodes.map(node => node.getBoundingClientRect().toJSON())")
    assert len(boxes) == len(facts["claims"])
    for a, b in combinations(boxes, 2):
        assert a["right"] < b["left"] or b["right"] < a["left"] or a["bottom"] < b["top"] or b["bottom"] < a["top"]
    page.click(".node.bad")
    assert page.inner_text(":target h3") == "The blocks fit in I"
    page.click(":target .spec summary:has-text('step.blocks_fit')")
    opened = page.inner_text(":target .spec[open]")
    assert "def blocks_fit(" in opened
    assert re.search(r"paper/marker\.py:\d+", opened)

    assert "has no theorem" in page.inner_text("#updates .limits")
    page.click("#python-paper .python summary:has-text('label_spine')")
    assert "def label_spine(" in page.inner_text("#python-paper .python[open]")

    for width in (1200, 380):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.eval_on_selector("nav", "links => links.scrollWidth <= links.clientWidth")
