"""A bar for long work, if tqdm is installed and someone is there to see it."""

import sys
import warnings
from typing import Any


def _is_watched() -> bool:
    """Reports whether this is a terminal or a notebook, and not a log."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    return hasattr(shell, "kernel") or bool(sys.stderr and sys.stderr.isatty())


class Bar:
    def __init__(self, wanted: bool) -> None:
        self._wanted = wanted
        self._bar: Any = None
        self._stage: tuple[str, int] | None = None

    def show(self, stage: str, done: int, total: int) -> None:
        if self._wanted and self._bar is None and _is_watched():
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # that a notebook has no widgets
                    from tqdm.auto import tqdm
            except ImportError:
                self._wanted = False
            else:
                self._bar = tqdm(desc=stage, total=total or None, leave=False, unit="", miniters=0)
        if self._bar is None:
            return
        if self._stage != (stage, total):
            self._stage, self._bar.total = (stage, total), total or None
            self._bar.set_description_str(stage, refresh=False)
            self._bar.reset(total or None)
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
