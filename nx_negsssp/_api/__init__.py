"""Our own functions and their results."""

import importlib

# That module tells the kernels how many threads they may use, which even `from_edges` needs. An
# import statement may put that off, from Python 3.15.
importlib.import_module(".._calls.calls", __name__)
