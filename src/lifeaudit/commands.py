"""Each command: its options in, and its output as text."""

import json
import math
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from typing import Any

import lifeaudit
from lifeaudit.errors import InputError
from lifeaudit.inference.fit import Fit
from lifeaudit.inference.sample import Sample
from lifeaudit.models.model import parse_model
from lifeaudit.present.text import aligned
from lifeaudit.progress import ticking

_SHOWN = {
    "nll": "−ℓ",
    "aic": "AIC",
    "aicc": "AICc",
    "bic": "BIC",
    "hqic": "HQIC",
    "ks": "KS",
    "a_star": "A*",
    "w_star": "W*",
}


def _finite(value: Any) -> Any:
    """JSON has no NaN and no infinity."""
    if isinstance(value, dict):
        return {key: _finite(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _json(value: Any) -> str:
    return json.dumps(_finite(value), indent=2)


def _read(options: Namespace) -> Sample:
    how = {name: getattr(options, name) for name in ("decimal", "encoding", "sheet")}
    return lifeaudit.read_sample(options.file, options.column, options.event_column, **how)


def _as_object(found: Fit) -> dict[str, Any]:
    head = {"model": str(found.model), "n": found.n, "status": found.status, "nll": found.nll}
    head |= {"params": found.params, "se": {name: found.se.get(name) for name in found.params}}
    return head | found.statistics | {"k": found.k, "note": found.note}


def _plot(found: Fit, sample: Sample, path: Path) -> None:
    from lifeaudit.audit.league import fit_figure
    from lifeaudit.present.drawing import draw
    from lifeaudit.present.style import Style

    style = Style(formats=(path.suffix[1:],))
    with style.applied():
        style.save(draw(fit_figure(sample, found), style), path.with_suffix(""))


def fit(options: Namespace) -> str:
    model, sample = parse_model(options.model), _read(options)
    if options.plot and Path(options.plot).suffix not in (".png", ".pdf", ".svg"):
        raise InputError(f"{options.plot}: a plot's name must end in .png, .pdf or .svg")
    try:
        with ticking("Fitting"):
            found = lifeaudit.fit(sample, model, seed=options.seed)
    except InputError as error:
        raise InputError(f"{options.file}: {error}") from None
    if options.plot:
        _plot(found, sample, Path(options.plot))
    if options.json:
        return _json(_as_object(found))
    censored = f", {len(sample) - sample.event.sum()} censored" * sample.is_censored
    heading = "witness" if found.status == "no-maximum" else "estimate"
    return "\n\n".join(
        [
            f"{found.model} on {found.n} values{censored}: {found.status}"
            + f"\nNote: {found.note}." * bool(found.note),
            aligned(
                ["parameter", heading, "se"],
                [(n, v, found.se.get(n)) for n, v in found.params.items()],
            ),
            aligned(list(_SHOWN.values()), [[found.statistics[name] for name in _SHOWN]]),
        ]
    )


def compare(options: Namespace) -> str:
    ranked = lifeaudit.compare(_read(options), options.model, seed=options.seed)
    if not ranked.fits:
        raise InputError(f"{options.file}: {next(iter(ranked.failures.values()))}")
    if options.json:
        return _json(
            {"fits": [_as_object(found) for found in ranked.fits], "failures": ranked.failures}
        )
    rows = [
        [
            "" if f.status == "no-maximum" else rank,
            f.model,
            f.k,
            f.status,
            *(
                f"{v:.2f}"
                for v in (f.nll, f.statistics["aic"], ranked.behind(f), f.statistics["bic"])
            ),
        ]
        for rank, f in enumerate(ranked.fits, start=1)
    ]
    notes = [f"Not fitted: {model}: {reason}" for model, reason in ranked.failures.items()]
    if any(found.status == "no-maximum" for found in ranked.fits):
        notes.insert(0, "A model with no maximum is not ranked; its values are taken on a ridge.")
    return "\n".join(
        [aligned(["rank", "model", "k", "status", "−ℓ", "AIC", "ΔAIC", "BIC"], rows), *notes]
    )


def audit(options: Namespace) -> str:
    out = Path(options.out or f"audit-{Path(options.file).stem}")
    if options.data and not Path(options.data).is_dir():
        raise InputError(f"{options.data}: --data must name a folder")
    result = lifeaudit.audit_paper(
        options.file, out, data=options.data, scale=options.scale, seed=options.seed
    )
    report = str(out / "audit.html")
    if options.json:
        findings = [
            {
                "finding": f.key,
                "consequence": f.consequence.label,
                "title": f.title,
                "evidence": f.evidence,
            }
            for f in result.findings
        ]
        numbers = [
            {k: v for k, v in asdict(j).items() if k != "is_simulated"} for j in result.judgements
        ]
        head = {
            "paper": result.paper.id,
            "report": report,
            "counts": result.counts,
            "survives": result.survival,
        }
        return _json(head | {"findings": findings, "numbers": numbers})
    return "\n\n".join(
        [
            (
                f"{result.paper.id}: {result.holding} of {len(result.judgements)} numbers hold. "
                f"Conclusion survives: {result.survival}."
            ),
            aligned(["verdict", "numbers"], result.counts.most_common()),
            "\n".join(f"{rank:2}. {f.title}" for rank, f in enumerate(result.findings, start=1))
            or "No findings.",
            f"Report: {report}",
        ]
    )


def models(options: Namespace) -> str:
    listing = lifeaudit.list_models()
    if options.json:
        return _json(listing)
    tables = [
        aligned(
            [kind, f"cdf, in {variable}", "parameters"],
            [
                (
                    m["name"],
                    m["cdf"],
                    ", ".join(
                        name if span == "(0, inf)" else f"{name} in {span}"
                        for name, span in m["parameters"].items()
                    ),
                )
                for m in listing
                if m["kind"] == kind
            ],
        )
        for kind, variable in (("baseline", "x"), ("generator", "the inner cdf G"))
    ]
    usage = (
        "Parameters are positive unless a range is given. Generators nest, and any parameter can "
        "be fixed:\n  kumaraswamy(transmuted(weibull(shape=2)), b=1)"
    )
    return "\n\n".join([*tables, usage])


def init(options: Namespace) -> str:
    written = lifeaudit.init(options.folder)
    if options.json:
        return _json({"written": [str(path) for path in written]})
    return (
        f"Wrote {len(written)} files to {options.folder}; any that were there already are "
        "unchanged.\n"
        "Run 'snakemake --cores 8' in it. To add a paper, copy config/paper-template.yaml "
        "into data/papers/."
    )
