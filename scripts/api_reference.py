#!/usr/bin/env python3
"""Writes docs/reference/api.md from the comments in the installed headers, which Doxygen reads.

With --check it writes nothing, and fails if the page is out of date. Either way it fails if a
public type or call has no comment.
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element, parse

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/reference/api.md"
HEADERS = [
    "protocol.hpp",
    "messages.hpp",
    "events.hpp",
    "chain.hpp",
    "property.hpp",
    "adversary.hpp",
    "basics.hpp",
    "main.hpp",
]

INTRODUCTION = """# API reference

Everything that a protocol or an adversary of your own can use. It is all in the namespace
`sleepysim`. [Write a protocol](../guides/write-a-protocol.md) shows it at work.

`scripts/api_reference.py` makes this page from the comments in `include/sleepysim/`: edit those.
"""

DOXYGEN_SETTINGS = """
INPUT = include/sleepysim
GENERATE_XML = YES
GENERATE_HTML = NO
GENERATE_LATEX = NO
EXTRACT_ALL = YES
AUTOLINK_SUPPORT = NO
XML_PROGRAMLISTING = NO
QUIET = YES
"""


@dataclass
class Declaration:
    header: str
    line: int
    code: str
    comment: str
    needs_comment: bool
    members: list["Declaration"] = field(default_factory=list)


def markdown(element: Element | None) -> str:
    if element is None:
        return ""
    text = (element.text or "") + "".join(markdown(child) + (child.tail or "") for child in element)
    marks = {"computeroutput": f"`{text}`", "para": f"{text} ", "ndash": "--"}
    return marks.get(element.tag, text)


def text_of(element: Element, *tags: str) -> str:
    return " ".join(" ".join(markdown(element.find(tag)) for tag in tags).split())


def declaration_of(element: Element, code: str, needs_comment: bool) -> Declaration:
    location = element.findall("location")[0]
    comment = text_of(element, "briefdescription", "detaileddescription")
    header = Path(location.attrib["file"]).name
    return Declaration(header, int(location.attrib["line"]), code, comment, needs_comment)


def read_member(member: Element) -> Declaration:
    kind = member.attrib["kind"]
    name = text_of(member, "name")
    if kind == "enum":
        values = member.findall("enumvalue")
        names = ", ".join(text_of(value, "name") for value in values)
        enum = declaration_of(member, f"enum class {name} {{ {names} }}", True)
        for value in values:
            if comment := text_of(value, "briefdescription", "detaileddescription"):
                enum.comment += f" `{text_of(value, 'name')}`: {comment}"
        return enum
    if kind == "typedef":
        return declaration_of(member, f"using {name} = {text_of(member, 'type')}", True)
    specifiers = ["static"] if member.get("static") == "yes" else []
    specifiers += ["virtual"] if member.get("virt") in ("virtual", "pure-virtual") else []
    code = " ".join([*specifiers, text_of(member, "type"), name]) + text_of(member, "argsstring")
    code += " " + text_of(member, "initializer").removesuffix("{}")
    code = re.sub(r"(?<=<) | (?=>)", "", code.strip())
    code = re.sub(r" ([&*]) ?(?=\w)| ([&*])", lambda m: f"{m[1]} " if m[1] else m[2], code)
    code = re.sub(r"(?<=\w)(?<!operator) ?=(?=[\w{])", " = ", code)
    return declaration_of(member, code, kind != "variable")


def public_members(compound: Element) -> list[Declaration]:
    members = []
    for member in compound.iter("memberdef"):
        is_plumbing = text_of(member, "name").startswith("~") or text_of(member, "type") in (
            "friend class",
            "friend struct",
        )
        if member.get("prot") == "public" and not is_plumbing:
            members.append(read_member(member))
    return sorted(members, key=lambda member: member.line)


def read_headers() -> list[Declaration]:
    declarations = []
    with tempfile.TemporaryDirectory() as folder:
        settings = f'{DOXYGEN_SETTINGS}OUTPUT_DIRECTORY = "{folder}"\n'
        subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=ROOT, check=True)
        for file in sorted(Path(folder, "xml").glob("*sleepysim*.xml")):
            compound = parse(file).getroot()[0]
            kind = compound.attrib["kind"]
            name = text_of(compound, "compoundname").removeprefix("sleepysim::")
            if kind == "namespace":
                declarations += public_members(compound)
            elif kind in ("class", "struct") and compound.get("prot") == "public":
                base = text_of(compound, "basecompoundref").removeprefix("sleepysim::")
                declarations.append(declaration_of(compound, f"{kind} {name}", True))
                declarations[-1].members = public_members(compound)
                if base:
                    declarations[-1].comment += f" It is also a `{base}`."
    return sorted(declarations, key=lambda each: (HEADERS.index(each.header), each.line))


def table(rows: list[Declaration]) -> str:
    lines = ["| Declaration | Meaning |", "|---|---|"]
    for row in rows:
        cells = (cell.replace("|", "\\|") for cell in (f"`{row.code}`", row.comment))
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def page_of(declarations: list[Declaration]) -> str:
    parts = [INTRODUCTION]
    for header in HEADERS:
        here = [each for each in declarations if each.header == header]
        parts.append(f"## `<sleepysim/{header}>`\n")
        parts.append(table([each for each in here if not each.members]))
        for each in here:
            if each.members:
                parts += [f"### {each.code}\n", f"{each.comment}\n", table(each.members)]
    return "\n".join(parts)


def uncommented(declarations: list[Declaration]) -> list[str]:
    lacking = []
    for each in declarations:
        if each.needs_comment and not each.comment:
            lacking.append(f"{each.header}:{each.line}: {each.code} has no comment")
        lacking += uncommented(each.members)
    return lacking


def main() -> int:
    declarations = read_headers()
    faults = uncommented(declarations)
    if sys.argv[1:] != ["--check"]:
        PAGE.write_text(page_of(declarations), encoding="utf-8")
    elif PAGE.read_text(encoding="utf-8") != page_of(declarations):
        faults.append(f"{PAGE.relative_to(ROOT)} is out of date: run scripts/api_reference.py")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
