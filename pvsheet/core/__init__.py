"""What every layer shares: bilingual text, refusals, cell values, parsing, safe writes."""
