"""A linear program that can be solved, edited and solved again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from math import inf
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from pariss import _conflict, _ranging, _relaxation, _tableau, _views
from pariss._arrays import Floats, compressed_columns, matrix_and_costs, number, spread, switch, vector
from pariss._display import Displayed
from pariss._editing import Editing
from pariss._files import Files
from pariss._names import Names, from_block, to_block
from pariss._native import Handle, native
from pariss._options import Options, send_basis
from pariss._result import Result
from pariss._solve import solve_native
from pariss._store import COL_NAMES, HEADER, MATRIX, ROW_NAMES, VECTORS, Header, Store, new_native_model
from pariss._stored import check_format, stamped

if TYPE_CHECKING:
    from scipy.sparse import csc_array
    from typing_extensions import Unpack

_VECTOR_NAMES = ("c", "col_lower", "col_upper", "row_lower", "row_upper")


class Model(Editing, Files, Displayed):
    """Minimise ``c @ x + offset`` subject to ``row_lower <= A @ x <= row_upper`` and ``col_lower <= x <= col_upper``.

    The model copies its arguments, and gives each back as a read-only attribute.
    It keeps its last basis, so a solve after an edit starts warm. Calls from
    several threads take turns.

    Args:
        A: A SciPy sparse matrix or array, a dense array or nested lists. Duplicate entries are summed.
        c: The cost of each column.
        row_lower, row_upper, col_lower, col_upper: One number for all, or one for each.
            None, or a size of 1e20 or more, is no bound.
        maximize: Whether to maximise.
        offset: A constant added to the objective.
        row_names, col_names: Distinct strings, by which edits may refer to rows and columns.
        name: The name of the model in files.
    """

    __module__ = "pariss"

    def __init__(
        self,
        A: Any,
        c: ArrayLike,
        row_lower: Any = -inf,
        row_upper: Any = inf,
        col_lower: Any = 0.0,
        col_upper: Any = inf,
        maximize: bool = False,
        offset: float = 0.0,
        row_names: Iterable[str] | None = None,
        col_names: Iterable[str] | None = None,
        *,
        name: str = "",
    ) -> None:
        entries, costs = matrix_and_costs(A, c)
        vectors = (
            costs,
            spread("col_lower", col_lower, entries.cols, "column of A", -inf),
            spread("col_upper", col_upper, entries.cols, "column of A", inf),
            spread("row_lower", row_lower, entries.rows, "row of A", -inf),
            spread("row_upper", row_upper, entries.rows, "row of A", inf),
        )
        if not isinstance(name, str):
            raise ValueError(f"name must be a string, not {name!r}")
        names = Names.given("row_names", row_names), Names.given("col_names", col_names)
        maximize, offset = switch("maximize", maximize), number("offset", offset)
        self._store = Store(new_native_model(entries, vectors, maximize, offset, name, *names))

    @classmethod
    def _from_native(cls, returned: int) -> Model:
        """Wrap the model that a native function returned."""
        model = cls.__new__(cls)
        model._store = Store(Handle(returned))
        return model

    @contextmanager
    def _native(self) -> Iterator[int]:
        """Give the native handle for calls that do not edit the problem, keeping other threads out."""
        with self._store.lock:
            yield self._store.handle().number

    def solve(self, **options: Unpack[Options]) -> Result:
        """Solve the model, from the last basis if there is one.

        Keyword Args:
            method: "auto" (the default), "dual", "suboptimization" or "primal".
            threads: By default what the affinity mask and the cgroup quota allow, at most 8.
            pin_threads: Whether to tie each worker thread to one CPU. On by default.
            presolve: Whether to reduce the model before a solve that has no basis. On by default.
            basis: The `Basis` to start from.
            time_limit, iteration_limit: Seconds and iterations for this call. Solving again goes on from there.
            primal_tolerance, dual_tolerance: The accepted violations, 1e-7 by default.
            log: True to write an iteration log to ``sys.stdout``, or a text stream to write it to.
            progress: Whether to show a live bar.
            callback: Called now and then with a `Progress`. It stops the solve by returning true or by raising.
            trace: Whether to record `Result.trace`.
        """
        store = self._store
        with store.lock:
            return solve_native(store.handle(), options, store.part(ROW_NAMES), store.part(COL_NAMES))

    ranging = _ranging.ranging
    iis = _conflict.iis
    relax = _relaxation.relax
    tableau = _tableau.tableau
    to_frame = _views.model_frame
    _summary = _views.model_summary

    @property
    def A(self) -> csc_array:
        """The matrix, with sorted indices and neither duplicates nor stored zeros."""
        from scipy.sparse import csc_array

        header, (starts, indices, values) = self._store.parts(HEADER, MATRIX)
        return csc_array((values, indices, starts), shape=(header.rows, header.cols))

    @property
    def c(self) -> Floats:
        """The cost of each column."""
        return self._vectors[0]

    @property
    def col_lower(self) -> Floats:
        """The lower bound of each column, or -inf."""
        return self._vectors[1]

    @property
    def col_upper(self) -> Floats:
        """The upper bound of each column, or inf."""
        return self._vectors[2]

    @property
    def row_lower(self) -> Floats:
        """The lower bound of each row, or -inf."""
        return self._vectors[3]

    @property
    def row_upper(self) -> Floats:
        """The upper bound of each row, or inf."""
        return self._vectors[4]

    @property
    def maximize(self) -> bool:
        """Whether the objective is maximised."""
        return self._header.maximize

    @property
    def offset(self) -> float:
        """The constant in the objective."""
        return self._header.offset

    @property
    def name(self) -> str:
        """The name of the model, which may be empty."""
        return self._header.name

    @property
    def row_names(self) -> list[str] | None:
        """The name of each row, if the rows have names."""
        names: Names | None = self._store.part(ROW_NAMES)
        return None if names is None else names.texts

    @property
    def col_names(self) -> list[str] | None:
        """The name of each column, if the columns have names."""
        names: Names | None = self._store.part(COL_NAMES)
        return None if names is None else names.texts

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._header[:2]

    @property
    def nnz(self) -> int:
        """The number of nonzero coefficients."""
        return self._header.nonzeros

    @property
    def _header(self) -> Header:
        header: Header = self._store.part(HEADER)
        return header

    @property
    def _vectors(self) -> list[Floats]:
        vectors: list[Floats] = self._store.part(VECTORS)
        return vectors

    def __getstate__(self) -> dict[str, Any]:
        (header, (starts, indices, values), vectors, row_names, col_names), basis = self._store.snapshot()
        return stamped(
            indptr=starts,
            indices=indices,
            data=values,
            **dict(zip(_VECTOR_NAMES, vectors, strict=True)),
            maximize=header.maximize,
            offset=header.offset,
            name=header.name,
            row_names=to_block(row_names),
            col_names=to_block(col_names),
            basis=basis,
            attributes={key: value for key, value in vars(self).items() if key != "_store"},
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format("Model", state)
        rows, cols = len(state["row_lower"]), len(state["c"])
        A = compressed_columns(rows, cols, state["indptr"], state["indices"], state["data"])
        vectors = [vector(key, state[key], rows if key.startswith("row") else cols, "line") for key in _VECTOR_NAMES]
        names = from_block(state["row_names"]), from_block(state["col_names"])
        handle = new_native_model(A, vectors, state["maximize"], state["offset"], state["name"], *names)
        if state["basis"] is not None:
            send_basis(native.ModelSetBasis, handle, state["basis"])
        vars(self).update(state["attributes"], _store=Store(handle))
