from pathlib import Path

from lifeaudit import store
from lifeaudit.audit.league import League
from lifeaudit.audit.submodel_tables import SubmodelFit
from lifeaudit.jobs import logged
from lifeaudit.present import records
from lifeaudit.present.text import write_records

with logged(snakemake.log[0]):
    league_path, submodels_path = map(Path, snakemake.output)
    leagues = [store.load(path, League) for path in snakemake.input.league_files]
    write_records(league_path, records.LEAGUE_COLUMNS, records.league_records(leagues))
    fits = [
        fit
        for path in snakemake.input.submodel_files
        for fit in store.load(path, list[SubmodelFit])
    ]
    write_records(submodels_path, records.SUBMODEL_COLUMNS, records.submodel_records(fits))
    print(f"{len(leagues)} data sets, {len(fits)} fits of sub-models")
