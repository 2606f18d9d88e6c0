"""Reads a Pyomo model into arrays."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyomo.contrib.solver.common.util import IncompatibleModelError, get_objective
from pyomo.core import (
    Block,
    BooleanVar,
    BuildAction,
    BuildCheck,
    Constraint,
    Expression,
    ExternalFunction,
    Objective,
    Param,
    RangeSet,
    Set,
    SetOf,
    Suffix,
    Var,
    maximize,
)
from pyomo.core.base.block import BlockData
from pyomo.core.expr.visitor import identify_variables
from pyomo.network import Port
from pyomo.repn.linear import LinearRepnVisitor
from pyomo.repn.util import categorize_valid_components

from pariss._plugin import Problem, matrix_of_rows, refusal_of_integer, split_bounds

# Any other active component (an SOS, a disjunction, an arc) restricts the model in a way
# that the arrays would lose.
_UNDERSTOOD = {
    *(Block, Constraint, Objective, Var, BooleanVar, Param, Expression, ExternalFunction),
    *(Set, SetOf, RangeSet, Suffix, Port, BuildAction, BuildCheck),
}


@dataclass
class Reading:
    """A problem, with the Pyomo component behind each of its columns and rows."""

    problem: Problem
    variables: list[Any]
    constraints: list[Any]
    has_objective: bool


def read_model(block: Any, relax_integers: bool) -> Reading:
    """Read the active part of `block`. Parameters and fixed variables become numbers."""
    if not isinstance(block, BlockData) or not block.parent_component().is_constructed():
        raise IncompatibleModelError(
            "ParISS takes a ConcreteModel, a block of one, or the create_instance() of an AbstractModel."
        )
    _, unknown = categorize_valid_components(block, active=True, valid=_UNDERSTOOD)
    if unknown:
        kinds = ", ".join(sorted(kind.__name__ for kind in unknown))
        raise IncompatibleModelError(
            f"ParISS solves linear programs only, but the model has active components: {kinds}."
        )

    visitor = LinearRepnVisitor({})
    objective = get_objective(block)
    goal = 0 if objective is None else objective.expr
    constraints = list(block.component_data_objects(Constraint, active=True))
    bounded = [row.to_bounded_expression(evaluate_bounds=True) for row in constraints]
    bodies = [goal, *(body for _, body, _ in bounded)]
    forms = [_linear_form(visitor, body, owner) for body, owner in zip(bodies, (objective, *constraints), strict=True)]

    used = {key: visitor.var_map[key] for form in forms for key in form.linear}
    if any(id(v) not in used and not v.fixed for v in block.component_data_objects(Var)):
        # A variable whose coefficients are all zero needs a value too, or the
        # expressions that hold it could not be evaluated after the solve.
        for body in bodies:
            used.update((id(v), v) for v in identify_variables(body, include_fixed=False))
    variables = list(used.values())
    for variable in () if relax_integers else variables:
        if not variable.is_continuous():
            raise IncompatibleModelError(refusal_of_integer(variable.name, "solver_options={'relax_integers': True}"))

    column_of = {key: j for j, key in enumerate(used)}
    matrix = matrix_of_rows((form.linear for form in forms), column_of, len(used))
    constants = np.array([form.constant for form in forms], dtype=np.float64)
    row_lower, row_upper = split_bounds((lower, upper) for lower, _, upper in bounded)
    problem = Problem(
        matrix[1:],
        matrix[:1].toarray().ravel(),
        row_lower - constants[1:],
        row_upper - constants[1:],
        *split_bounds(variable.bounds for variable in variables),
        row_keys=[id(row) for row in constraints],
        col_keys=list(used),
        maximize=objective is not None and objective.sense == maximize,
        offset=float(constants[0]),
    )
    return Reading(problem, variables, constraints, objective is not None)


def _linear_form(visitor: LinearRepnVisitor, expression: Any, owner: Any) -> Any:
    form = visitor.walk_expression(expression)
    if form.nonlinear is not None:
        raise IncompatibleModelError(f"ParISS solves linear programs only, but {owner.name!r} is not linear.")
    if not all(map(math.isfinite, form.linear.values())):
        raise ValueError(f"{owner.name!r} has a coefficient that is infinite or NaN.")
    return form
