"""Prints each failed test of some TRX files, with its message and its own frames."""

import sys
from xml.etree import ElementTree

for path in sys.argv[1:]:
    for result in ElementTree.parse(path).iterfind(".//{*}UnitTestResult[@outcome='Failed']"):
        print("FAILED", result.get("testName"))
        print(result.findtext(".//{*}Message", "")[:1500])
        frames = result.findtext(".//{*}StackTrace", "").splitlines()
        print(*[frame for frame in frames if "LoadForecast" in frame][:4], sep="\n")
