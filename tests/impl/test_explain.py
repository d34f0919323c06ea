from pathlib import Path

import pytest

import shapes

CATALOG = Path(__file__).parents[2] / "docs/examples/catalog.xml"


@pytest.fixture
def explained(cli, page, tmp_path):
    def show(source, *flags):
        assert cli("explain", source, "-o", tmp_path / "out.html", *flags).code == 0
        page.goto((tmp_path / "out.html").as_uri())
        return page

    return show


def test_each_scheme_draws_nested_bars_and_answers_a_click(explained):
    for scheme, steps, invariant in [
        ("paper", 22, "blocks_fit"),
        ("compact", 32, "start_is_on_grid"),
        ("tight", 32, "padding_is_least"),
        ("interval", 16, "part_"),
    ]:
        page = explained(CATALOG, "--scheme", scheme)
        assert page.locator(".row").count() == 16
        assert page.locator(".step").count() == steps
        assert page.locator("#forest .on-spine").count() == (2 if scheme == "paper" else 0)
        assert invariant in page.locator("table").last.inner_text()

        book, chapter, atlas = (
            page.locator(f'.row[data-title="{name}"]') for name in ("book #2", "chapter #4", "atlas #13")
        )
        outer, inner = book.locator(".bar").bounding_box(), chapter.locator(".bar").bounding_box()
        assert outer["x"] <= inner["x"] < inner["x"] + inner["width"] <= outer["x"] + outer["width"] + 0.2
        chapter.click()
        book.click()
        assert "book #2 is an ancestor of chapter #4" in page.inner_text("#answer")
        book.click()
        atlas.press("Enter")
        assert "Neither" in page.inner_text("#answer")


def test_the_papers_labels_show_their_triplets_and_each_letter_means_one_level(explained):
    page = explained(CATALOG.with_name("spine.csv"))
    triplets = ["(3, 1, 10)", "(3, 1, 7)", "(1, 1, 2)", "(0, 1, 0)", "(0, 5, 0)", "(0, 8, 0)"]
    assert page.locator(".triplet").all_text_contents() == triplets
    assert "base 3. Afterwards" in page.inner_text("body")

    spine = page.locator(".step").nth(1).inner_text()
    assert "so k = 2." in spine
    powers = [row for row in spine.splitlines() if "2^k" in row and "capacity=" in row]
    assert powers
    assert all("capacity=4" in row for row in powers)

    assert explained(CATALOG, "--scheme", "tight").locator(".triplet").count() == 0


def test_names_stay_text(explained, tmp_path):
    name = "</title></svg><img src=x onerror=alert(1)>'&{{7*7}}"
    (tmp_path / "<b>.csv").write_text(f"id,parent,name\n<i>,,{name}\nb,<i>,leaf\n")
    page = explained(tmp_path / "<b>.csv")
    assert page.locator("img, i, h1 b").count() == 0
    page.locator(".row").first.click()
    assert page.inner_text("#answer").startswith(f"{name} #<i>")


def test_a_large_forest_is_summarised(explained, tmp_path):
    rows = "".join(f"{node},{parent}\n" for node, parent in enumerate(shapes.complete(5000, 3)))
    (tmp_path / "large.csv").write_text("id,parent\n" + rows)
    page = explained(tmp_path / "large.csv")
    assert page.locator("#summarised").is_visible()
    hidden = [int(text.strip("+").replace(",", "")) for text in page.locator("#forest tspan").all_text_contents()]
    assert page.locator(".row").count() + sum(hidden) == 5000
    assert (tmp_path / "out.html").stat().st_size < 2_000_000
