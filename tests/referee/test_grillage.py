"""The grillage against statics, closed forms and a finer mesh."""

from dataclasses import replace

import numpy as np
import pytest

from tests.referee.grillage import EFFECTS, Deck, Grillage, girder_share, random_deck, shares

DECK = Deck(span=20, girders=5, spacing=2, deck_width=11, roadway=10, bw=0.4, h=1.4, hf=0.2)
ACROSS = np.linspace(-5.5, 5.5, 24)


@pytest.mark.parametrize("effect", EFFECTS)
@pytest.mark.parametrize("deck", [DECK, replace(DECK, cracked=True, cross_beam=True)])
def test_the_girders_together_carry_what_a_line_girder_does(deck, effect):
    grillage = Grillage(deck)
    stations, surfaces = zip(*(grillage.surface(effect, i, ACROSS) for i in range(5)), strict=True)
    x = stations[0][:, None]
    line = np.minimum(x, 20 - x) / 2 if effect == "moment" else (x >= deck.section(effect)) - x / 20
    assert np.abs(sum(surfaces) - line).max() < 1e-5


@pytest.mark.parametrize("girder", range(5))
def test_a_stiff_cross_beam_without_torsion_gives_courbon(girder):
    # Overhangs of half the spacing make the girders equally stiff.
    deck = replace(DECK, deck_width=10, cross_beam=True)
    x, surface = Grillage(deck, torsion=0, cross_beam=1e6).surface("moment", girder, ACROSS)
    courbon = 1 / 5 + deck.lines[girder] * ACROSS / 40
    assert surface[x == 10][0] / 5 == pytest.approx(courbon, abs=1e-4)


def test_beside_the_support_a_slab_without_torsion_is_a_continuous_beam():
    grillage = Grillage(replace(DECK, girders=3, deck_width=6, roadway=5), torsion=0)
    # The first strip clear of the end cross-beam, loaded in the middle of one of its two bays.
    inside = [grillage.surface("support", i, np.array([-1.0]))[1][2, 0] for i in range(3)]
    assert inside == pytest.approx([13 / 32, 22 / 32, -3 / 32], abs=5e-3)


def test_a_deck_that_cannot_twist_or_bend_across_shares_every_load_equally():
    deck = replace(DECK, deck_width=10, roadway=9.5, cross_beam=True)
    x, surface = Grillage(deck, torsion=1e6, cross_beam=1e6).surface("moment", 0, ACROSS)
    # Restrained warping leaves a little, which falls only with the root of the stiffness.
    assert surface[x == 10][0] == pytest.approx(1, abs=0.02)


def test_the_search_finds_the_lanes_that_are_worst_by_hand():
    class Rigid(Grillage):
        def surface(self, effect, girder, y):
            return self.x, np.outer(np.minimum(self.x, 20 - self.x) / 2, 0.2 - 0.1 * y)

    # Lanes centred at -3.5, -0.5 and 2.5 m take 0.55, 0.25 and less than nothing.
    share = girder_share(Rigid(DECK), "moment", 0)
    assert share.tandem == pytest.approx((300 * 0.55 + 200 * 0.25) / 300, abs=1e-4)
    assert share.uniform == pytest.approx((9 * 3 * 0.55 + 2.5 * 4 * 0.2) / 27, abs=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_twice_the_stations_change_no_share_by_one_per_cent(seed):
    deck = random_deck(np.random.default_rng(seed))
    fine = shares(deck, fineness=2)
    for key, share in shares(deck).items():
        assert share == pytest.approx(fine[key], rel=0.01)
