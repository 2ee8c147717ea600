"""Printed formulas, evaluated in high precision against their definitions."""

from lifeaudit.audit.formulas.loading import check_formulas
from lifeaudit.audit.formulas.verdicts import FormulaCheck

__all__ = ["FormulaCheck", "check_formulas"]
