"""Rewrites the program's messages so that they name the dialog's labels instead of flags."""

from __future__ import annotations

import re

from .form import OUTPUT_LABEL, Column, Field

OTHER_FLAGS = {
    "--out": f"“{OUTPUT_LABEL}”",
    "--column ROLE=NAME": "“Column: …”",
    "--encoding": "the encoding in the layer's properties",
}
FLAG = re.compile(r"--column \w+=NAME|(?<![\w-])--[a-z][a-z0-9-]*")
BAD_VALUE = re.compile(r"invalid value '(?P<value>.*)' for '(?P<flag>--[\w-]+) .*': (?P<remedy>.*)")


def in_the_dialogs_words(message: str, fields: tuple[Field, ...]) -> str:
    if bad := BAD_VALUE.match(message):
        message = f"{bad['flag']} cannot be `{bad['value']}`: {bad['remedy']}."
    labels = dict(OTHER_FLAGS)
    # If several fields share a flag, the first one gives the label.
    for field in reversed(fields):
        written = f"{field.flag} {field.role}=NAME" if isinstance(field, Column) else field.flag
        labels[written] = f"“{field.label}”"
    return FLAG.sub(lambda flag: labels.get(flag[0], flag[0]), message)
