"""Writes cohort.csv and other small tables as Stata files with pandas (1.5.3). Run it in this folder."""

from datetime import datetime
from functools import partial

import numpy as np
import pandas as pd
from pandas.io.stata import StataStrLWriter

STAMP = datetime(2020, 1, 1)

cohort = pd.read_csv("cohort.csv", dtype={"event": "category", "sex": "category", "bmi": "float32"})
cohort["town"] = cohort["town"].fillna("")
for order in ("little", "big"):
    if order == "big":
        # This pandas writes long texts little-endian in any file. With these two repairs, haven reads them too.
        pd.io.stata.StataStrLWriter = partial(StataStrLWriter, byteorder="big")
        StataStrLWriter._convert_key = lambda writer, key: key[0] * (2**64 // writer._o_offet) + key[1]
    for version in (114, 117, 118, 119):
        long_texts = {"convert_strl": ["town"]} if version >= 117 else {}
        cohort.to_stata(
            f"pandas-{version}-{order}.dta", version=version, byteorder=order, time_stamp=STAMP, **long_texts
        )

# The least and the greatest number of each type.
extremes = pd.DataFrame(
    {
        "i8": np.array([-127, 100], "int8"),
        "i16": np.array([-32767, 32740], "int16"),
        "i32": np.array([-2147483647, 2147483620], "int32"),
        "f32": np.array([0.1, 123456792], "float32"),
        "f64": np.array([-1e-300, 0.1 + 0.2], "float64"),
    }
)
moments = pd.to_datetime(["1959-11-20 06:30:15.250", "2020-12-31 00:00:00.000"])
calendars = ["tc", "td", "tw", "tm", "tq", "th", "ty"]
extremes.assign(**{name: moments for name in calendars}).to_stata(
    "pandas-types.dta",
    convert_dates={name: name for name in calendars},
    write_index=False,
    byteorder="big",
    time_stamp=STAMP,
)
