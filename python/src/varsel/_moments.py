"""The running moments behind partial_fit."""
from ctypes import byref, c_int64
from typing import Any

from numpy.typing import NDArray

from ._arrays import view
from ._library import Handle, call, export, interruptibly, make
from ._structs import Options


class Moments:
    """The count, means and Gram matrix of some rows. It never changes, so a failed step loses nothing."""

    def __init__(self, handle: Handle, settings: dict[str, Any]) -> None:
        self.handle = handle
        self._settings = settings

    @classmethod
    def empty(cls, options: Options) -> "Moments":
        settings = {field: getattr(options, field) for field in ("forgetting_factor", "backend", "threads")}
        return cls(make("moments_create", options.variables, byref(options)), settings)

    @property
    def rows(self) -> int:
        rows = c_int64()
        call("moments_shape", self.handle, byref(rows), byref(c_int64()))
        return rows.value

    def plus(self, X: NDArray[Any]) -> "Moments":
        handle = make("moments_copy", self.handle)
        interruptibly(lambda cancellation: call("moments_add", handle, view(X), cancellation))
        return Moments(handle, self._settings)

    def __getstate__(self) -> tuple[bytes, dict[str, Any]]:
        return export("moments_export", self.handle), self._settings

    def __setstate__(self, state: tuple[bytes, dict[str, Any]]) -> None:
        summary, self._settings = state
        self.handle = make("moments_import", summary, len(summary), byref(Options(**self._settings)))
