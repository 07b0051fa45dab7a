"""From the repository's root, with the Python package installed: python3 examples/fit.py"""

import pandas as pd

import hicr

cohort = pd.read_csv("examples/cohort.csv")
fit = hicr.fit(cohort, time="years", event="outcome", classes=range(1, 4), knots=range(1, 4))
print(fit)

people = pd.DataFrame({"exposure": [-1, 1], "age": 60})
print(fit.predict(people, times=[5]).iloc[:, :6])
