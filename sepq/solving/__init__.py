"""The best plan of a model: by the closed form, by branch and bound or by a search; and sweeps."""
