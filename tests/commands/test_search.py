"""The search varies any input of many rows at once, and says when it has not converged."""

import numpy as np
import pytest

import shearcli
from shearcli.commands import search
from shearcli.run.config import load_options
from shearcli.run.run import Run
from tests.files import STIRRUPS, frame, notes
from tests.rating.girders import girder


def varied(table, name):
    """The utilisation of these beams as a function of one column, in N, mm and MPa."""
    run = Run([table], load_options(), print)
    (batch,) = run.inputs.parts(run.choice)
    assess = search.with_input(batch.beams, name, run.basis, run.choice)
    return lambda rows, values, *_: search.utilisation(assess(rows, values), run.basis)


def test_the_least_strength_at_which_each_beam_passes():
    beams = frame({"V_Ed": 80}, {"V_Ed": 110}, {"V_Ed": 900})
    used = varied(beams, "fck")
    trials = np.outer([12, 20, 40, 60], np.ones(3))
    least, converged = search.first_pass(lambda rows, f: used(rows, f) <= 1, trials)
    assert converged.all()
    assert np.isnan(least[2])
    again = shearcli.assess(beams[:2].assign(fck=least[:2]))
    assert list(again.utilisation) == pytest.approx([1, 1], abs=1e-5)


def test_the_loss_at_which_the_first_section_of_each_member_fails():
    beams = frame(*(STIRRUPS | {"V_Ed": V, "loss_Asw": 1} for V in (150, 180, 170, 400)))
    member, rows = np.array([0, 0, 1, 2]), np.arange(4)
    turn = search.first_failure(varied(beams, "loss_Asw"), member, rows, most=1)
    assert (list(turn.row), turn.value[2], turn.converged.all()) == ([1, 2, 3], 0, True)
    again = shearcli.assess(beams.iloc[[1, 2]].assign(loss_Asw=100 * turn.value[:2]))
    assert list(again.utilisation) == pytest.approx([1, 1], abs=1e-5)


def test_it_stops_before_a_jump_and_before_a_window_of_failure():
    def used(rows, value, _):
        return np.where((value > 3) & ((rows == 0) | (value < 6)), 2, 0.6 + value / 25)

    turn = search.first_failure(used, np.arange(2), np.arange(2))
    assert turn.value == pytest.approx([3, 3], abs=1e-4)
    assert (turn.value <= 3).all()


def test_a_search_that_does_not_converge_leaves_a_rating_unverified(monkeypatch):
    converged = shearcli.rate(girder(), vehicles="type-3").iloc[0]
    monkeypatch.setattr(search, "MOST_STEPS", 1)
    row = shearcli.rate(girder(), vehicles="type-3").iloc[0]
    assert "search-unsettled" in notes(row) - notes(converged)
    assert (converged.verdict, row.verdict != "pass") == ("pass", True)
    assert row.rating_factor <= converged.rating_factor


def test_a_design_says_so_too_and_errs_on_the_safe_side(monkeypatch):
    beam = frame({"V_Ed": 250, "fyw": 500})
    needed = shearcli.design(beam).Asw_s_required_mm2_per_m[0]
    monkeypatch.setattr(search, "MOST_STEPS", 1)
    row = shearcli.design(beam).iloc[0]
    assert "search-unsettled" in notes(row)
    assert row.Asw_s_required_mm2_per_m >= needed
