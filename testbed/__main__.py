"""python -m testbed COMMAND...: run a command with TEST_DATABASE_URL naming a PostgreSQL of its own."""

import os
import subprocess
import sys
from contextlib import closing

from testbed.services import Postgres

with closing(Postgres()) as postgres:
    sys.exit(subprocess.call(sys.argv[1:], env=os.environ | {"TEST_DATABASE_URL": postgres.url()}))
