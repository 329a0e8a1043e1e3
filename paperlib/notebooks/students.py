"""`python -m paperlib.notebooks.students`: write the notebooks for a class."""

import sys

from paperlib.publishing.students import main

if __name__ == "__main__":
    sys.exit(main())
