"""The slips that people and shells make in TOML, and their cures."""

import re

_TEXT_OR_COMMENT = re.compile(r""""[^"\n]*"|'[^'\n]*'|#.*""")
_ENTRY = re.compile(r""""[^"]*"|'[^']*'|(?P<bare>[^\s\[\]{},="'][^\[\]{},=]*+)(?!=)|[\w-]+\s*=""")
_PLAIN_VALUE = re.compile(r"[-+]?\d+(\.\d+)?([eE][-+]?\d+)?|true|false")


def cure_for(text: str, error: Exception) -> str:
    """From the line at which the parser stopped."""
    lines, place = text.split("\n"), re.search(r"at line (\d+)", str(error))
    line = lines[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    code = _TEXT_OR_COMMENT.sub('""', line)
    if re.search("[\u201c\u201d\u2018\u2019]", code):
        return 'Replace the typographic quotes in that line with straight ones (").'
    if comma := re.search(r"=\s*([-+]?\d+,\d+(?:[eE][-+]?\d+)?)\s*(?:[,}\"]|$)", code):
        return f"Write {comma[1].replace(',', '.')}, with a decimal point, in place of {comma[1]}."
    if code.count("{") > code.count("}"):
        return "A table in { } must stand on one line. Join its lines, up to the }."
    if re.search(r'"[^"]*\\', line):
        return "Write a path with / in place of \\, which has another meaning inside quotes."
    if re.search("overwrite|twice", str(error)):
        return "That key or section is there twice. Keep one."
    return 'Write each line as key = "value", with the number and its unit inside the quotes.'


def with_quotes(text: str) -> str:
    """[5 um, 6 um] as ["5 um", "6 um"], and likewise inside { }."""

    def quoted(entry: re.Match[str]) -> str:
        if entry["bare"] is None or _PLAIN_VALUE.fullmatch(bare := entry["bare"].strip()):
            return entry[0]
        return f"'{bare}'"

    return _ENTRY.sub(quoted, text)
