"""Keep the kernels of nbval and papermill off TCP ports. Run as a program, this is papermill's command."""

import atexit
import shutil
import sys
import tempfile

from jupyter_client.manager import KernelManager
from papermill.cli import papermill

from sepq.book.kernels import Kernel, address_in

PAPERMILL = [sys.executable, __file__]
_with_ports = KernelManager.__init__


def _without_ports(self, **settings):
    if not isinstance(self, Kernel):  # `sepq reproduce` sees to its own
        folder = tempfile.mkdtemp(prefix="sepq-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        settings |= address_in(folder)
    _with_ports(self, **settings)


KernelManager.__init__ = _without_ports

if __name__ == "__main__":
    papermill()
