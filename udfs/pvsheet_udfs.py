"""pvsheet's functions for the xlwings add-in. Generated: name it under UDF Modules."""

from pvsheet.hosts.xlwings_udfs import *  # noqa: F403
