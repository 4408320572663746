"""Asks about each doubt on a terminal, and turns the answers into options."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import typer

from shearcli.beams.member_columns import EVERY_COLUMN
from shearcli.read.doubts.account import Doubt
from shearcli.run.options import Options
from shearcli.shell import QUOTED, unquoted
from shearcli.write.text import printable

_OPTION = re.compile(rf"--(map|ignore) ({QUOTED})")


class Answer(NamedTuple):
    """One way to settle a doubt: its words, and the option and value that do it."""

    text: str
    option: str
    value: str


def answers_to(doubt: Doubt) -> Iterator[Answer]:
    """The likely answers: the input that a column resembles, and the options of its remedy."""
    offered = [(flag, unquoted(value)) for flag, value in _OPTION.findall(doubt.remedy)]
    offered = [(flag, value) for flag, value in offered if "=" in value or flag == "ignore"]
    names = [value for flag, value in offered if flag == "ignore" and value != "for"]
    if (like := re.search(r"head it (\w+)", doubt.remedy)) and names:
        also = {"loss_As": ["loss_Asw"], "N_Ed": ["-N_Ed"]}.get(like[1], [])
        offered += [("map", f"{names[0]}={name}") for name in (like[1], *also)]
    for value in (value for flag, value in offered if flag == "map"):
        ours = value.rpartition("=")[2]
        meaning = EVERY_COLUMN[ours.lstrip("-").partition("[")[0]].help
        yield Answer(
            f"It is {ours}: {meaning}{', with the sign turned' * ours.startswith('-')}",
            "map",
            value,
        )
    yield from (Answer("It does not matter: set it aside", "ignore", name) for name in names)


def settled(doubts: Iterable[Doubt], options: Options) -> Options:
    """The options with the user's answers. Each doubt is asked once, and may be left open."""
    mapping, ignore, asked = dict(options.map), list(options.ignore), set()
    for doubt in doubts:
        if not (answers := tuple(answers_to(doubt))) or answers in asked:
            continue
        asked.add(answers)
        lines = [f"{doubt.place}: {doubt.reason}."]
        lines += [f"  {number}. {answer.text}" for number, answer in enumerate(answers, 1)]
        typer.echo("\n".join(["", *map(printable, lines), "  0. Leave it open"]), err=True)
        number = -1
        while not 0 <= number <= len(answers):
            number = typer.prompt("Which", default=0, type=int, err=True)
        if number and (answer := answers[number - 1]).option == "map":
            header, _, ours = answer.value.rpartition("=")
            mapping[header] = ours
        elif number:
            ignore.append(answer.value)
    return replace(options, map=mapping, ignore=tuple(ignore))
