import sys

from bifurca_gui.command import main

sys.exit(main())
