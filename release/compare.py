"""Compares two result.json files of one analysis from different systems, and fails if they differ beyond rounding."""

import json
import sys
from pathlib import Path

# The optimiser stops within these of the optimum, wherever rounding has led it.
PSI_TOLERANCE = 1e-4
BETA_TOLERANCE = 1e-3

texts = [Path(name).read_bytes() for name in sys.argv[1:]]
first, second = (json.loads(text)["best"] for text in texts)
if any(first[key] != second[key] for key in ["model", "baseline", "classes", "knots", "shapes"]):
    sys.exit("The two systems chose different models.")

psi_gap = abs(first["psi"] - second["psi"])
beta_gap = max(abs(a["beta"] - b["beta"]) for a, b in zip(first["coefficients"], second["coefficients"]))
print("The same bytes." if texts[0] == texts[1] else f"Ψ differs by {psi_gap:.1e}, and a β by at most {beta_gap:.1e}.")
if psi_gap > PSI_TOLERANCE or beta_gap > BETA_TOLERANCE:
    sys.exit("That is more than rounding explains.")
