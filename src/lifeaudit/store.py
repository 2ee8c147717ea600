"""Results on disk: JSON with a version, read back into the dataclasses that were written."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

import cattrs

from lifeaudit.errors import InputError
from lifeaudit.files import write_text
from lifeaudit.models.catalogue import COMPONENTS
from lifeaudit.models.component import Component
from lifeaudit.models.model import Model, parse_model

T = TypeVar("T")
VERSION = 1
_converter = cattrs.Converter(detailed_validation=False)


def _model_as_data(model: Model) -> dict[str, Any]:
    own = [asdict(c) for c in model.components if COMPONENTS.get(c.name) != c]
    return {"expression": str(model.unrestricted), "fixed": dict(model.fixed), "definitions": own}


def _model_from_data(data: dict[str, Any], _: type) -> Model:
    own = _converter.structure(data["definitions"], list[Component])
    return parse_model(data["expression"], {c.name: c for c in own}).fix(**data["fixed"])


_converter.register_unstructure_hook(Model, _model_as_data)
_converter.register_structure_hook(Model, _model_from_data)


def save(path: str | Path, result: Any) -> None:
    content = {"version": VERSION, "result": _converter.unstructure(result)}
    write_text(path, json.dumps(content, ensure_ascii=False, default=lambda x: x.item()) + "\n")


def load(path: str | Path, kind: type[T]) -> T:
    try:
        content = json.loads(Path(path).read_text(encoding="utf-8"))
        if content["version"] != VERSION:
            raise ValueError(
                f"its version, {content['version']}, is not one that this release reads"
            )
        return _converter.structure(content["result"], kind)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"{path}: cannot read this result ({error}); delete it and rerun"
        ) from None
