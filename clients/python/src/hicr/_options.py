"""Python's arguments as the program's options."""

import os
from collections.abc import Iterable, Mapping

from ._messages import HicrError

Names = str | Iterable[str]
Folder = str | os.PathLike[str]


def as_options(values: Mapping[str, object]) -> list[str]:
    """None, False and an empty list give nothing, and True a bare option."""
    options: list[str] = []
    for name, value in values.items():
        option = "--" + name.replace("_", "-")
        if value is True:
            options.append(option)
        elif value is not False and (words := [str(word) for word in as_list(value)]):
            options.append(f"{option}={','.join(words)}")
    return options


def as_list(value: object) -> list[object]:
    """One value or several, alike."""
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def as_names(value: object) -> list[str]:
    return [str(name) for name in as_list(value)]


def as_items(value: object) -> list[str]:
    """For an option that lists names or values of the table, which may hold commas."""
    return ['"' + str(item).replace('"', '""') + '"' for item in as_list(value)]


def as_settings(argument: str, mapping: Mapping[object, object] | None) -> list[str]:
    """{"age": "Age"} as the program takes it."""
    if mapping is None:
        return []
    if not isinstance(mapping, Mapping):
        raise HicrError(f"`{argument}` must be a dictionary.")
    return as_items([f"{name}={value}" for name, value in mapping.items()])
