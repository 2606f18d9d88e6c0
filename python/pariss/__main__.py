"""``python -m pariss``."""

import sys

from pariss._command import main

if __name__ == "__main__":
    sys.exit(main())
