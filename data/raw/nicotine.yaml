version: 1
title: Nicotine in cigarette brands, 1998
quantity: Nicotine
unit: mg per cigarette
citation:
  authors: [Federal Trade Commission]
  title: Tar, nicotine, and carbon monoxide of the smoke of 1206 varieties of domestic cigarettes for the year of 1998
provenance: >-
  Not included: Nofal et al. (kwteaw) do not print the values, and no public copy was found. Put
  them in data/raw/nicotine.csv, in that paper's order, since it removes observations by number.
