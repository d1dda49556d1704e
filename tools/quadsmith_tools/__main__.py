"""Makes `python -m quadsmith_tools` the same as `tk`."""

import sys

from .cli import start

sys.exit(start())
