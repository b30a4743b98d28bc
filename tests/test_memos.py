"""Answers that are kept within a process, and passed on to the next."""

import pickle
from collections import defaultdict

import pytest

from sigmacat import memos
from sigmacat.text_yaml import load_text_yaml


@pytest.fixture
def new_process(monkeypatch):
    """Gives a memoised function as a new process has it, and the list of what it works out."""

    def start():
        monkeypatch.setattr(memos, "_given", defaultdict(dict))
        monkeypatch.setattr(memos, "_recalled", {})
        asked = []
        return memos.memoised(lambda number: asked.append(number) or number**2 or None), asked

    return start


def test_an_answer_is_worked_out_once_and_kept_for_as_long_as_it_is_asked_for(new_process):
    square, asked = new_process()
    assert [square(n) for n in (0, 2, 0, 2, 3)] == [None, 4, None, 4, 9]
    assert asked == [0, 2, 3]
    packed = memos.packed_answers()

    square, asked = new_process()
    memos.recall_answers(packed)
    assert [square(n) for n in (0, 3, 4)] == [None, 9, 16]
    assert asked == [4]
    (kept,) = pickle.loads(memos.packed_answers()).values()
    assert kept == {(0,): None, (3,): 9, (4,): 16}


def test_a_long_running_process_keeps_a_limited_number(new_process, monkeypatch):
    monkeypatch.setattr(memos, "_MOST_ANSWERS", 5)
    square, _ = new_process()
    assert [square(n) for n in range(1, 40)] == [n * n for n in range(1, 40)]
    (kept,) = pickle.loads(memos.packed_answers()).values()
    assert len(kept) <= 5


def test_yaml_follows_its_file_and_not_what_a_caller_did_with_it(tmp_path):
    path = tmp_path / "some.yaml"
    path.write_text("NaCl: [1]")
    load_text_yaml(path)["NaCl"].append("changed")
    assert load_text_yaml(path) == {"NaCl": ["1"]}
    path.write_text("NaCl: [2]")
    assert load_text_yaml(path) == {"NaCl": ["2"]}
