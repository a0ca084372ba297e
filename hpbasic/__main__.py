import sys

from hpbasic.cli.main import main

sys.exit(main())
