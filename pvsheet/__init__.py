"""Does solar pay here, and what should I build?"""

__version__ = "0.1.0"
