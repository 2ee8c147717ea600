"""Running one job of the workflow: its log, and its notebook."""

import sys
import tempfile
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import lifeaudit.schema  # noqa: F401 - before papermill, which would import jsonschema the slow way
from lifeaudit.errors import InputError
from lifeaudit.files import replacing


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Send all output to a log. Bad input ends the job with its one line, on the terminal too."""
    with open(path, "w", encoding="utf-8", buffering=1) as log:
        try:
            with redirect_stdout(log), redirect_stderr(log):
                yield
        except InputError as error:
            print(error, file=log)
            sys.exit(f"lifeaudit: {error}")
        except Exception:
            traceback.print_exc(file=log)
            raise


def run_notebook(notebook: str, executed: str, available: Mapping[str, Any]) -> None:
    """Run a notebook with papermill, giving it those of `available` that it names as parameters."""
    import papermill  # these take a second, which jobs without a notebook need not pay
    from jupyter_client import AsyncKernelManager
    from jupyter_client.kernelspec import KernelSpecManager

    wanted = papermill.inspect_notebook(notebook)
    with tempfile.TemporaryDirectory() as sockets, replacing(executed) as scratch:

        class Manager(AsyncKernelManager):
            def __init__(self, **options: Any) -> None:
                # With no folders to search, python3 is this Python, whatever kernels the user has.
                super().__init__(**options, kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
                if sys.platform != "win32" and len(sockets) < 90:  # TCP ports can collide
                    self.transport, self.ip = "ipc", str(Path(sockets, "k"))

        try:
            papermill.execute_notebook(
                notebook,
                str(scratch),
                {name: available[name] for name in wanted},
                kernel_name="python3",
                progress_bar=False,
                request_save_on_cell_execute=False,
                start_timeout=300,
                stdout_file=sys.stdout,
                stderr_file=sys.stderr,
                kernel_manager_class=Manager,
            )
        except papermill.PapermillExecutionError as error:
            if error.ename == InputError.__name__:
                raise InputError(error.evalue) from None
            raise
