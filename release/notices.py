"""Prints the licences of the libraries in a published folder, from their packages in NuGet's cache."""

import json
import sys
from pathlib import Path
from xml.etree import ElementTree

folder, cache = (Path(argument) for argument in sys.argv[1:])
libraries = json.loads((folder / "hicr.deps.json").read_text())["libraries"]

print("hicr contains these libraries, each under its own licence.")
for name, library in sorted(libraries.items()):
    if library["type"] == "project":
        continue

    name = name.removeprefix("runtimepack.")
    package = cache / name.lower()
    description = ElementTree.parse(next(package.glob("*.nuspec")))
    print(f"\n==== {name.replace('/', ' ')}")
    for field in ["copyright", "authors", "license", "licenseUrl"]:
        if value := description.findtext(f".//{{*}}{field}"):
            print(f"{field}: {value}")
    for path in sorted(package.iterdir()):
        if path.name.upper().startswith(("LICENSE", "NOTICE", "THIRD-PARTY-NOTICES")):
            print(path.read_text(errors="replace"))
