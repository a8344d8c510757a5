"""The legal limits on a generator's AC power, and on contracted demand, in kW."""

FAST_TRACK_KW = 7.5  # connected without a study of reverse flow: REN 1.000 art. 73-A III
MICRO_KW = 75  # microgeneration, which may stay in group B: Lei 14.300 art. 1 XI
MINI_KW = 3000  # solar minigeneration, above which nothing is compensated: art. 1 XIII
GD1_MINI_KW = 5000  # the same, for a plant requested by 2023-01-07: REN 1.000 art. 2 XXIX-B c
GD3_KW = 500  # above it, remote credits make a plant GD III: REN 1.000 art. 655-P
GD3_SHARE = 0.25  # and so does another owner who takes this share of them or more
TAX_EXEMPT_KW = 1000  # above it, compensated energy pays CBS and IBS: LC 214/2025 art. 28 §4
ICMS_EXEMPT_KW = 1000  # and ICMS, unless its state says otherwise: Convênio ICMS 16/2015
LEAST_CONTRACT_KW = 30  # REN 1.000 art. 148
LARGEST_OPTING_KW = 112.5  # the kVA up to which a unit may opt for group B: REN 1.000 art. 292

# No law sets this one, in kWh a month: a unit that uses more is often in group A.
LARGE_KWH = 8000  # a load of 75 kW, the most for low voltage, in use 15% of the time
