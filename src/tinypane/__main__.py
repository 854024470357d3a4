import sys

from tinypane.cli import main

sys.exit(main())
