"""The findings of `shear check` as JUnit XML."""

from typing import BinaryIO
from xml.etree import ElementTree

from shearcli.commands.check import FAILING, Gate
from shearcli.write import text
from shearcli.write.terminal.check_lines import file_problems, reason_for
from shearcli.write.totals import place_of, unchecked_line


def write_junit(file: BinaryIO, gate: Gate) -> None:
    """A test case for each row. An unverified row is an error, and a known failure is skipped."""
    tags = {**dict.fromkeys(FAILING, "failure"), "unverified": "error"}
    tags |= {"known": "skipped", "improved": "skipped"}
    root = ElementTree.Element("testsuites", name="shear check")
    suite = ElementTree.SubElement(root, "testsuite", name="shear check")
    cases = [
        (
            row["file"],
            f"{row['id']} (row {row['row']})",
            tags.get(row["finding"]),
            f"{place_of(row)}: {reason_for(row, gate)}",
        )
        for row in gate.findings.iter_rows(named=True)
    ]
    cases += [("input", f"input {n}", "error", t) for n, t in enumerate(file_problems(gate), 1)]
    for file_name, name, tag, reason in cases:
        case = ElementTree.SubElement(
            suite, "testcase", classname=text.printable(file_name), name=text.printable(name)
        )
        if tag:
            words = text.printable(reason)
            ElementTree.SubElement(case, tag, message=words).text = words
    ElementTree.SubElement(suite, "system-out").text = unchecked_line(gate)
    for element in (root, suite):
        element.set("tests", str(len(cases)))
        for name, tag in (("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
            element.set(name, str(sum(case[2] == tag for case in cases)))
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(file, encoding="utf-8", xml_declaration=True)
