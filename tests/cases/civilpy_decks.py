"""Records values of civilpy 0.6.1 (MIT, Dane Parks). It imports nothing of ours.

- civilpy_shares.csv: 200 seeded decks in ft, in and psi, with their shares of HL-93 by civilpy's
  formulas. K_g, I, J, d_e and the lanes are worked out here. civilpy has no exterior box and no
  skewed one. A slab's shares are for a foot of its width, as if it were square.
- ohio_slabs.csv: the 28 slabs of Ohio DOT's drawing SB-1-24, as civilpy transcribes them.
- ohio_boxes.csv: the 63 box beams of Ohio DOT's PSBD-1-25 and PSBDD-1-25, likewise, with their
  published rating factors in a deck of seven, and the operating ones of six and of eight.

Run it in an environment of its own, since that package is heavy.
"""

import csv
from pathlib import Path

import numpy as np
from civilpy.structural.aashto.lrfd import distribution as peer
from civilpy.structural.odot import box_beam, slab_bridge
from civilpy.structural.odot.box_beam_design import (
    BOX_BEAM_DESIGNS,
    box_beam_rating,
    strand_group_height_in,
)

# Depth, area, inertia and the centroid's height.
SHAPES = {
    "AASHTO-II": (36, 369, 50_980, 15.83),
    "AASHTO-III": (45, 560, 125_390, 20.27),
    "AASHTO-IV": (54, 789, 260_730, 24.73),
    "AASHTO-VI": (72, 1085, 733_320, 36.38),
    "BT-63": (63, 713, 392_638, 32.12),
}
PUBLISHED = {"hl-93": "inv", "hl-93-operating": "op", "type-3": "type3", "type-3s2": "type3s2"}
PUBLISHED |= {"su7": "su7"}


def between(rng, low, high):
    return round(rng.uniform(low, high), 2)


def lanes(roadway):
    """Two from 18 ft, as in a rating (MBE 6A.2.3.2). A new design has two from 20 ft."""
    return 2 if 18 <= roadway < 24 else int(roadway // 12)


def larger(share, row):
    return share.governing if lanes(row["roadway"]) > 1 else share.one_lane


def stacked(*parts):
    """Area, centroid's height and inertia of rectangles, each a width and a depth, from below."""
    width, depth = np.array(parts, dtype=float).T
    areas, heights = width * depth, np.cumsum(depth) - depth / 2
    centroid = np.average(heights, weights=areas)
    return areas.sum(), centroid, (areas * (depth**2 / 12 + (heights - centroid) ** 2)).sum()


def layout(rng, girders, spacing, d_e):
    roadway = round((girders - 1) * spacing + 2 * d_e, 2)
    row = {"girders": girders, "girder_spacing": spacing, "roadway": roadway}
    return row | {"deck_width": round(roadway + 2 * between(rng, 2.2, 3), 2)}


def beams(rng, kind):
    count, spacing, d_e = int(rng.integers(4, 9)), between(rng, 4.5, 12), between(rng, -0.9, 3.5)
    row, slab = layout(rng, count, spacing, d_e), between(rng, 6, 10)
    row |= {"hf": slab, "diaphragms": rng.choice(["yes", "no"]), "fck": 4000}
    row["skew"] = rng.choice([0, between(rng, 5, 59)])
    if kind == "t-beam":
        depth, web, ratio = between(rng, 20, 55), between(rng, 12, 24), 1
        area, centroid, inertia = stacked((web, depth))
        row |= {"bw": web, "h": round(depth + slab, 2)}
    else:
        name = rng.choice(list(SHAPES))
        depth, area, inertia, centroid = SHAPES[name]
        row |= {"girder_shape": name, "fck": rng.choice([4000, 6000, 8000]), "fck_deck": 4000}
        ratio = (row["fck"] / 4000) ** 0.33  # Eq. 5.4.2.4-1, at one unit weight
    span = row["spans"] = round((depth + slab) * rng.uniform(0.9, 1.7), 1)
    row["d"] = round(depth + slab - 4, 2)
    k_g = peer.longitudinal_stiffness_kg(ratio, inertia, area, depth - centroid + slab / 2)
    moment = peer.moment_df_interior(spacing, span, slab, k_g, count)
    shear = peer.shear_df_interior(spacing, span, slab, count)
    lever = peer.lever_rule_exterior(spacing, d_e)
    outer_moment = peer.moment_df_exterior(moment, d_e, lever)
    outer_shear = peer.shear_df_exterior(shear, d_e, lever)
    rigid, number = 0, lanes(row["roadway"])
    if row["diaphragms"] == "yes":
        lane = min(12, row["roadway"] / number)
        trucks = [row["roadway"] / 2 - 5 - lane * i for i in range(number)]
        rigid = max(case["mR"] for case in peer.rigid_rotation_exterior(count, spacing, trucks))
    skew = peer.skew_correction_shear(row["skew"], span, slab, k_g)
    row |= {"interior_V": skew * larger(shear, row), "interior_M": larger(moment, row)}
    row["exterior_V"] = skew * max(larger(outer_shear, row), rigid)
    row["exterior_M"] = max(larger(outer_moment, row), rigid)
    return row if outer_moment.applicable and outer_shear.applicable else None


def boxes(rng, kind):
    width, depth = int(rng.choice([36, 42, 48, 54, 58])), between(rng, 24, 46)
    web, top, bottom = (between(rng, 5, 7) for _ in range(3))
    span = round(depth * rng.uniform(1.2, 2.5), 1)
    row = {"spans": span, "bw": 2 * web, "h": depth, "hf": top, "b_tens": width, "h_tens": bottom}
    row |= {"d": round(depth - 3, 2), "fck": 6000, "skew": 0}
    if kind == "spread-box":
        count, spacing = int(rng.integers(3, 8)), between(rng, 6.5, 14)
        row |= layout(rng, count, spacing, width / 24 + between(rng, 0, 2))
        moment = peer.moment_df_interior_spread_box(spacing, span, depth, count)
        shear = peer.shear_df_interior_spread_box(spacing, span, depth, count)
    else:
        count = int(rng.integers(5, 15))
        whole = round(count * width / 12, 2)
        row |= {"girders": count, "deck_width": whole}
        row["roadway"] = round(whole - 2 * between(rng, 0, 1.5), 2)
        inertia = stacked((width, bottom), (2 * web, depth - top - bottom), (width, top))[2]
        across, up = width - web, depth - (top + bottom) / 2
        torsion = 4 * (across * up) ** 2 / (2 * up / web + across / top + across / bottom)
        if not (40_000 < inertia < 610_000 and 25_000 < torsion < 610_000):
            return None
        moment = peer.moment_df_interior_box(width, span, inertia, torsion, count)
        shear = peer.shear_df_interior_box(width, span, inertia, torsion)
    row |= {"interior_V": larger(shear, row), "interior_M": larger(moment, row)}
    return row if moment.applicable and shear.applicable else None


def slabs(rng, kind):
    span, roadway = between(rng, 12, 70), between(rng, 13, 70)
    whole, depth = round(roadway + 2 * between(rng, 0, 2), 2), round(6 + span / 2, 1)
    row = {"spans": span, "roadway": roadway, "deck_width": whole, "bw": 12, "h": depth}
    row |= {"d": round(depth - 2, 1), "fck": 4000, "skew": rng.choice([0, 0, between(rng, 5, 19)])}
    number = lanes(roadway)
    strip = min(peer.slab_equivalent_strip(span, whole, number, n) for n in {False, number > 1})
    return row | {"strip_V": 12 / strip, "strip_M": 12 / strip}


def shares():
    rng = np.random.default_rng(46)
    kinds = [("t-beam", beams, 55), ("i-girder", beams, 55), ("adjacent-box", boxes, 30)]
    for kind, drawn, count in [*kinds, ("spread-box", boxes, 30), ("slab", slabs, 30)]:
        for number in range(count):
            while not (row := drawn(rng, kind)):
                pass
            yield {"id": f"{kind} {number}", "deck_type": kind} | row


def ohio_slabs():
    for span, slab in slab_bridge.SLAB_DESIGNS.items():
        row = {"span": span, "thickness": slab.thickness_in}
        row |= {"bar": slab.a_bar.size, "spacing": slab.a_bar.spacing_in}
        both = slab_bridge.edge_beam_design(span)
        for name, edge in {"open": both.over_the_side, "parapet": both.parapet}.items():
            row |= {f"{name}_depth": edge.depth_in, f"{name}_width": edge.taper_in}
            row[f"{name}_bars"] = f"{edge.bar_count}#{edge.bar_size}"
        yield row


def ohio_boxes():
    for box in BOX_BEAM_DESIGNS:
        section = box_beam.box_section_properties(box.depth)
        factors = box_beam_rating(box.box, box.span, 28).rating_factors
        narrow, wide = (box_beam_rating(box.box, box.span, width).operating for width in (24, 32))
        yield {
            "box": box.box,
            "span": box.span,
            "depth": box.depth,
            "area": section.area,
            "inertia": section.i,
            "centroid": section.yb,
            "strands": box.n_strands,
            "strand_height": strand_group_height_in(box),
            "end_zone": box.stirrup_zone_x,
            "end_spacing": box.stirrup_zone_x / (box.stirrup_w_pairs - 1),
            "spacing": max(box.stirrup_y, box.stirrup_z),
            "pad": box_beam.bearing_pad(box.bearing_type).length,
            "diaphragms": box_beam.diaphragm_count(box.span),
            "operating_of_6": narrow,
            "operating_of_8": wide,
        } | {vehicle: factors[key] for vehicle, key in PUBLISHED.items()}


def record(name, rows):
    rows = [{k: f"{v:.6g}" if isinstance(v, float) else v for k, v in r.items()} for r in rows]
    with Path(__file__).with_name(name).open("w") as file:
        names = dict.fromkeys(name for row in rows for name in row)
        writer = csv.DictWriter(file, list(names), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    record("civilpy_shares.csv", shares())
    record("ohio_slabs.csv", ohio_slabs())
    record("ohio_boxes.csv", ohio_boxes())
