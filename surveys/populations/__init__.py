"""Keep the populations' years: filing, loading and importing them."""
