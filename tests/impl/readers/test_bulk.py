"""Arrow's way through text and ids gives what the plain way gives."""

import io
import random
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import forebear
from forebear._arrow import from_texts
from forebear._readers.columns.matching import match
from forebear._readers.columns.spellings import whole_number, whole_numbers
from forebear._readers.origin import Origin
from forebear._readers.tables import bulk
from forebear._readers.tables.delimited import Body

CELLS = ["x", "", " é ", "\xa0y", '"a{0}b"', '"a\nb"', '"a\r\n\r\n#b"', '"a\rb"', '""', '"a""b"']
RARE_CELLS = ['5" nail', ' "q{0}r"', '"Q" branch', '"open', "\udce9", "a{0}b", "#", "a|b"]
RARE_LINES = ["", " ", "{0}{0}{0}", "# note", "# a{0}b{0}c{0}d", "(9 rows)", "\ufeffname{0}id{0}parent{0}note"]


def some_table(chance):
    delimiter, end = chance.choice([",", "\t", ";", "\t|\t"]), chance.choice(["\n", "\r\n", "\r"])
    plain = CELLS[:4] if len(delimiter) > 1 else CELLS
    lines = ["name{0}id{0}parent{0}note"]
    for node in range(1, 60):
        name, note = (chance.choice(RARE_CELLS if chance.random() < 0.01 else plain) for _ in range(2))
        lines += [chance.choice(RARE_LINES)] if chance.random() < 0.03 else []
        lines += ["{0}".join([name, str(node), str(node // 2), note])]
    last = "\t|" if len(delimiter) > 1 else ""
    return "".join(line.format(delimiter) + last + end for line in lines).encode(errors="surrogateescape")


def outcome(content, keep, caplog):
    caplog.clear()
    try:
        forest = forebear.read(io.BytesIO(content), keep=keep)
    except forebear.InputError as error:
        return str(error)
    values = [column.to_pylist() for column in Origin.of(forest).kept.values()]
    return forest.ids, forest.names, forest.parents.tolist(), forest.lines.tolist(), values, caplog.messages


def test_blocks_give_the_same_as_rows(monkeypatch, caplog):
    monkeypatch.setattr("forebear._readers.tables.delimited.ROWS_SAMPLED", 8)
    monkeypatch.setattr("forebear._readers.opening.files._CHUNK", 150)
    split, taken = bulk.split, []

    def watched(*arguments):
        taken.append((block := split(*arguments)) is not None)
        return block

    for seed in range(80):
        content, keep = some_table(random.Random(seed)), ["note"] if seed % 2 else []
        monkeypatch.setattr(bulk, "split", watched)
        quick = outcome(content, keep, caplog)
        monkeypatch.setattr(bulk, "split", lambda *arguments: None)
        assert quick == outcome(content, keep, caplog), seed
    assert 0.4 < sum(taken) / len(taken) < 0.9


def test_trials_share_the_parsed_columns(monkeypatch):
    parsed, read = [], Body.read
    monkeypatch.setattr(Body, "read", lambda body, positions: parsed.extend(positions) or read(body, positions))
    with pytest.raises(forebear.InputError, match="is repeated"):
        forebear.read(io.StringIO("id,parent,code,note\n" + "".join(f"1,,c{row},n{row}\n" for row in range(9))))
    assert sorted(parsed) == sorted({*parsed, 0, 1})


def test_a_large_table_gives_the_compiler_a_head_start(cli, write, monkeypatch):
    monkeypatch.setattr("forebear._kernels.engine.is_worth_getting", lambda kernel, rows: rows >= 3)
    monkeypatch.setattr("forebear._kernels.engine.cores", lambda: 2)
    monkeypatch.setattr("forebear._kernels.engine._compiled", loaded := {})
    turn = sys.getswitchinterval()
    assert "2 nodes" in cli("label", write("1,\n2,1\n")).out
    assert not loaded
    assert "3 nodes" in cli("label", write("1,\n2,1\n3,1\n")).out
    assert loaded
    assert sys.getswitchinterval() == pytest.approx(turn)


def test_no_reader_of_files_makes_pyarrow_import_pandas(write):
    samples = Path(__file__).parents[2] / "hierarchies"
    names = ["taxdump", "accounts.xlsx", "nested_children.json", "id_dash_path.txt", "edges_no_root_row.csv"]
    large = write("id,parent,x\n" + "".join(f'{node + 1},{node // 2}.0,"1.5"\n' for node in range(3000)))
    script = "import forebear, sys; [forebear.read(path, keep='*') for path in sys.argv[1:]]; print(*sys.modules)"
    command = [sys.executable, "-c", script, large, *(samples / name for name in names)]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert ("pyarrow.csv" in modules, "pandas" in modules) == (True, False)


NUMBERS = st.integers(0, 12).map(str)
TEXTS = NUMBERS | st.sampled_from(["", "00", "07", "-1", "a", "٣", "1.0", str(2**40), "9" * 18, "9" * 19])


@given(st.lists(NUMBERS) | st.lists(TEXTS), st.lists(TEXTS))
def test_matching_finds_the_first_equal_text(ids, wanted):
    matches = match(from_texts(ids), from_texts(wanted))
    assert matches.rows.tolist() == [ids.index(text) if text in ids else -1 for text in wanted]
    assert matches.firsts.tolist() == [ids.index(text) for text in ids]


@pytest.mark.parametrize("fraction", ["", ".0", ",00", ".000", ".0000", ".5", "e+05"])
def test_whole_numbers_by_the_column(fraction):
    texts = [digits + fraction for digits in ["", "1", "-7", "007", str(2**53 - 1), str(2**53), "a"]]
    assert whole_numbers(from_texts(texts)).to_pylist() == [whole_number(text) or text for text in texts]
