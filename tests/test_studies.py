"""Simulation, Metropolis-Hastings and influence."""

from dataclasses import replace

import numpy as np
import pytest
import scipy.special
import scipy.stats as st
import yaml
from support.project import paper, sample

import lifeaudit
from lifeaudit.audit.posterior_tables import audit_posterior
from lifeaudit.audit.replications import merge, run_chunk
from lifeaudit.audit.simulation_tables import audit_simulation
from lifeaudit.errors import InputError
from lifeaudit.inference.chains import summarise
from lifeaudit.inference.influence import influence, kaplan_meier, total_time_on_test
from lifeaudit.inference.metropolis import metropolis
from lifeaudit.inference.sample import Sample
from lifeaudit.inference.simulation import Estimator, cramer_rao, simulate
from lifeaudit.inference.tally import Tally
from lifeaudit.papers.loading import load_paper
from lifeaudit.papers.scale import plan

EXPONENTIAL = lifeaudit.distribution("exponential", rate=2.0)


def exponential_paper(folder, table):
    content = {
        "version": 1,
        "citation": {"authors": ["Anonymous"], "title": "Closed forms"},
        "models": {"E": {"model": "exponential"}},
        "tables": {"1": {"model": "E"} | table},
    }
    (folder / "closed.yaml").write_text(yaml.safe_dump(content))
    return load_paper(folder / "closed.yaml")


def test_resampling_weights_give_the_fit_of_the_resample():
    truth = lifeaudit.distribution("weibull", shape=1.5, rate=1.0)
    x, counts = (
        np.sort(truth.rvs(300, 1)),
        np.random.default_rng(0).multinomial(300, [1 / 300] * 300),
    )
    estimator = Estimator(truth)
    (found,), _ = estimator.estimates(
        estimator.fit(x[None], counts[None].astype(float))["converged"]
    )
    shape, _, scale = st.weibull_min.fit(np.repeat(x, counts), floc=0)
    np.testing.assert_allclose(found, [shape, 1 / scale], rtol=1e-4)


def test_simulated_bias_and_error_are_the_closed_forms():
    n, seeds = 25, [(1, i) for i in range(600)]
    outcome = simulate(Estimator(EXPONENTIAL), EXPONENTIAL.ppf, n, seeds, resamples=40)["converged"]
    estimate, corrected = (outcome.tallies[name][0] for name in ("estimate", "corrected"))
    law = st.invgamma(n, scale=2.0 * n)
    assert outcome.fits["converged"] == 600
    assert sum(outcome.refits.values()) == 600 * 40
    assert estimate.mean == pytest.approx(law.mean(), abs=3 * estimate.mean_error)
    assert estimate.median == pytest.approx(law.median(), abs=4 * estimate.mean_error)
    assert estimate.mean_error == pytest.approx(law.std() / np.sqrt(600), rel=0.1)
    assert estimate.mean - corrected.mean == pytest.approx(law.mean() - 2.0, rel=0.2)
    assert outcome.tallies["error"][0].mean == pytest.approx(law.std(), rel=0.1)


def test_a_failed_replication_is_counted_and_not_dropped():
    outcome = simulate(Estimator(EXPONENTIAL), lambda u: u * np.nan, 10, [(1,), (2,)])["converged"]
    assert (outcome.fits["failed"], outcome.tallies["estimate"][0].lost) == (2, 2)


def test_chunks_give_the_same_result_however_they_are_cut():
    truth = lifeaudit.distribution(
        "exponentiated(kumaraswamy(exponential))", power=1.1, a=1.1, b=1.1, rate=1.1
    )

    def run(indices):
        return simulate(Estimator(truth, 0.01), truth.ppf, 30, [(1, i) for i in indices], 5)[
            "loose"
        ]

    whole, parts = run(range(12)), run(range(5)) + run(range(5, 12))
    assert (whole.fits, whole.refits) == (parts.fits, parts.refits)
    assert whole.fits["ran_away"] > 0
    for one, other in zip(whole.tallies["bias"], parts.tallies["bias"], strict=True):
        assert (one.bins, one.powers) == (other.bins, pytest.approx(other.powers))


def test_a_tally_does_not_grow_with_its_values():
    values = np.random.default_rng(0).normal(3, 1, 400_000)
    tally = Tally.of(values[:150_000], 3) + Tally.of(values[150_000:], 3)
    assert len(tally.bins) < 15_000
    assert (tally.mean, tally.rmse) == pytest.approx(
        (values.mean(), np.sqrt(np.mean((values - 3) ** 2)))
    )
    assert tally.median == pytest.approx(np.median(values), rel=1e-3)


def test_cramer_rao_bounds():
    weibull = lifeaudit.distribution("weibull", shape=2.0, rate=1.0)
    assert cramer_rao(weibull, 100)[0] == pytest.approx(2 * np.sqrt(6) / np.pi / 10)
    barely = lifeaudit.distribution(
        "exponentiated(kumaraswamy(exponential))", power=1.1, a=1.1, b=1.1, rate=1.1
    )
    np.testing.assert_allclose(cramer_rao(barely, 1000), 450, rtol=0.02)


def test_scales():
    table = paper("ekwg").tables["4"]
    full = plan(table, "paper")
    assert [i for chunk in range(full.chunks) for i in full.chunk(chunk)] == list(range(10_000))
    assert (plan(table, 0.01).replications, plan(table, "0.01").resamples) == (100, 500)
    with pytest.raises(InputError, match="scale must be"):
        plan(table, "huge")


def judged_simulation(source, number, scale):
    runs = merge([run_chunk(source, number, scale, 0, seed=1)])
    return audit_simulation(source, number, source.tables[number], runs)[0][0]


def test_a_well_behaved_simulation_is_judged_by_monte_carlo_error(tmp_path):
    law = st.invgamma(30, scale=60)
    right = {
        "truth": ["2"],
        "n": 30,
        "mean": [f"{law.mean():.3f}"],
        "rmse": [f"{np.hypot(law.std(), law.mean() - 2):.3f}"],
    }
    rows = [right, right | {"n": 31, "mean": ["2.300"], "rmse": ["0.100"]}]
    source = exponential_paper(tmp_path, {"kind": "simulation", "replications": 1000, "rows": rows})
    verdicts = [j.verdict for j in judged_simulation(source, "1", "paper")]
    assert set(verdicts[:2]) <= {"match", "near"}
    assert verdicts[2:] == ["mismatch", "impossible"]


def test_rmses_below_their_bias_and_averages_of_runaways():
    verdicts = [j.verdict for j in judged_simulation(paper("kwew"), "3", 0.002)]
    assert (verdicts.count("impossible"), verdicts.count("unverifiable")) == (23, 97)


def test_the_sampler_finds_a_posterior_known_in_closed_form():
    data = Sample.of(sample("kevlar").x[::5], np.arange(21) % 4 > 0)
    law = st.gamma(2 + data.event.sum(), scale=1 / (3 + data.x.sum()))
    model = paper("ekwg").models["W"].parameterisation.own_model.components[0]
    exponential = replace(model, cdf="1 - exp(-beta*x)", parameters=model.parameters[1:])
    source = type(EXPONENTIAL.model)((exponential,))
    chains = np.array(
        [
            metropolis(source, data, (2.0, 3.0), np.array([s]), (60_000, 3000, 5), (i,))[:, 0]
            for i, s in enumerate((0.01, 50))
        ]
    )
    summary = summarise(chains)
    assert summary.has_mixed
    assert (summary.mean, summary.sd) == pytest.approx((law.mean(), law.std()), rel=0.015)
    assert law.cdf(summary.upper) - law.cdf(summary.lower) == pytest.approx(0.95, abs=0.005)
    assert st.kstest(chains.ravel()[::4], law.cdf).pvalue > 0.01


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(("memory", "apart"), [(0.0, 0.0), (0.9, 0.0), (0.5, 2.0)])
def test_summaries_agree_with_arviz(memory, apart):
    import arviz
    import scipy.signal

    noise = np.random.default_rng(1).normal(size=(3, 2000))
    chains = np.exp(
        scipy.signal.lfilter([0.3], [1, -memory], noise) + apart * np.arange(3)[:, None]
    )
    ours = summarise(chains)
    assert ours.rank_rhat == pytest.approx(float(arviz.rhat(chains)), rel=1e-6)
    assert ours.rhat == pytest.approx(float(arviz.rhat(chains, method="identity")), rel=1e-6)
    assert ours.ess == pytest.approx(float(arviz.ess(chains)), rel=0.01)
    assert (ours.lower, ours.upper) == pytest.approx(tuple(arviz.hdi(chains.ravel(), 0.95)))
    assert ours.has_mixed == (apart == 0 and ours.ess > 400 and ours.rank_rhat < 1.01)


def test_a_posterior_that_no_data_could_give():
    table = replace(paper("kwew").tables["6"], iterations=6000, burn_in=1500)
    own = paper("kwew").models["KwEW"].parameterisation
    (judgements, _), marginals = audit_posterior("6", table, own, sample("aarset"), (), seed=1)
    impossible = {(j.row, j.column): j.detail for j in judgements if j.verdict == "impossible"}
    assert set(impossible) == {("gamma", "sd"), ("gamma", "lower"), ("gamma", "upper")}
    assert "shape 50.01" in impossible["gamma", "sd"]
    assert "2.69" in impossible["gamma", "sd"]
    assert not all(marginal.dispersed.has_mixed for marginal in marginals)


def test_a_right_posterior_holds_and_a_wrong_mean_does_not(tmp_path):
    data = sample("kevlar")
    law = st.gamma(1 + len(data), scale=1 / (1 + data.x.sum()))
    start = min(np.linspace(0.001, 0.049, 481), key=lambda p: law.ppf(p + 0.95) - law.ppf(p))
    right = {
        "mean": law.mean(),
        "sd": law.std(),
        "lower": law.ppf(start),
        "upper": law.ppf(start + 0.95),
        "rhat": 1.0,
    }
    settings = {
        "kind": "posterior",
        "dataset": "kevlar",
        "prior": {"shape": 1, "rate": 1},
        "chains": 2,
        "iterations": 20_000,
        "burn_in": 2000,
        "thin": 2,
    }
    for shift, expected in ((0, set()), (0.05, {"mean"})):
        printed = {
            name: [f"{value + shift * (name == 'mean'):.4f}"] for name, value in right.items()
        }
        source = exponential_paper(tmp_path, settings | printed)
        (judgements, _), _ = audit_posterior(
            "1", source.tables["1"], source.models["E"].parameterisation, data, (), 1
        )
        assert {j.column for j in judgements if j.verdict not in ("match", "near")} == expected


def test_influence_on_an_exponential_fit_is_the_closed_form():
    x, n = sample("kiama").x, 64
    found, rate = influence(lifeaudit.fit(x, "exponential"), sample("kiama")), 1 / x.mean()

    def distances(rates):
        return n * np.log(rates / rate) ** 2, 2 * n * (rates / rate - 1 - np.log(rates / rate))

    for ours, rates in (
        (found.deletion, (n - 1) / (x.sum() - x)),
        (found.perturbation, np.full(n, n / (x.sum() + 0.1 * x.std(ddof=1)))),
    ):
        np.testing.assert_allclose(
            (ours.cook, ours.likelihood), distances(rates), rtol=1e-3, atol=1e-7
        )
    assert sorted(x[np.array(found.removed) - 1]) == [146, 169]
    assert found.total_relative_change == pytest.approx(62 / (x.sum() - 315) / rate - 1, rel=1e-5)
    assert found.displacement == pytest.approx(
        distances(np.array(62 / (x.sum() - 315)))[1], rel=1e-4
    )
    np.testing.assert_allclose(found.martingale, 1 - rate * x, atol=1e-8)
    np.testing.assert_allclose(
        np.square(found.deviance), 2 * scipy.special.kl_div(1, rate * x), atol=1e-8
    )


def test_empirical_curves():
    x, event = sample("aarset").x, np.arange(50) % 3 > 0
    peer = st.ecdf(st.CensoredData.right_censored(x, ~event)).sf
    np.testing.assert_allclose(
        kaplan_meier(Sample.of(x, event)), (peer.quantiles, peer.probabilities)
    )
    np.testing.assert_allclose(total_time_on_test(Sample.of([1, 2, 7]))[1], [0, 0.3, 0.5, 1])
