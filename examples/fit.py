"""From the repository's root, with hicr on the path: python3 examples/fit.py"""
import csv
import json
import subprocess
import tempfile


def hicr(*arguments: str, table: str | None = None) -> str:
    return subprocess.run(["hicr", *arguments], input=table, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout


with tempfile.TemporaryDirectory() as out:
    grid = ["--classes", "1-3", "--knots", "1-3"]
    result = json.loads(hicr("fit", "examples/cohort.csv", "--time", "years", "--event", "outcome", *grid, "--out", out, "--json", "--quiet"))
    print("class weights:", result["best"]["weights"])

    people = "exposure,age\n-1,60\n1,60\n"
    for row in csv.DictReader(hicr("predict", out, "-", "--times", "5", table=people).splitlines()):
        print(f"person {row['row']}, risk {row['risk']}: decontaminated survival {float(row['decontaminated_survival']):.3f}")
