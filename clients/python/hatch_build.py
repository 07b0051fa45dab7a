"""Puts the program into a wheel, when the release script names it and its platform."""

import os
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        folder = os.environ.get("HICR_WHEEL_PROGRAM")
        if folder is None:
            return
        build_data["force_include"][folder] = "hicr/program"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{os.environ['HICR_WHEEL_PLATFORM']}"
