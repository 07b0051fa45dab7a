"""From the repository's root, with hicr on the path: python3 examples/fit.py"""

import csv
import json
import subprocess
import tempfile


def hicr(*arguments: str, table: str | None = None) -> str:
    """Runs hicr, with the table on its standard input, and returns what it prints."""
    finished = subprocess.run(["hicr", *arguments], input=table, stdout=subprocess.PIPE, encoding="utf-8", check=True)
    return finished.stdout


with tempfile.TemporaryDirectory() as out:
    data = ["examples/cohort.csv", "--time", "years", "--event", "outcome"]
    grid = ["--classes", "1-3", "--knots", "1-3"]
    result = json.loads(hicr("fit", *data, *grid, "--out", out, "--json", "--quiet"))
    print("class weights:", result["best"]["weights"])

    people = "exposure,age\n-1,60\n1,60\n"
    predictions = hicr("predict", out, "-", "--times", "5", table=people)
    for row in csv.DictReader(predictions.splitlines()):
        survival = float(row["decontaminated_survival"])
        print(f"person {row['row']}, risk {row['risk']}: decontaminated survival {survival:.3f}")
