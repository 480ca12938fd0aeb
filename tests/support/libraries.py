"""The libraries that the simulator must not load."""

FITTING = {"lifelines", "statsmodels", "sklearn", "xgboost", "imblearn", "matplotlib"}
