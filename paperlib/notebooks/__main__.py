"""`python -m paperlib.notebooks`: run, preview, check or record the book's pages."""

import sys

from paperlib.publishing.commands import main

if __name__ == "__main__":
    sys.exit(main())
