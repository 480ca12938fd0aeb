from sojourn.simulation.projection.inputs import ScenarioSource, load_inputs, without_reforms  # noqa: F401  # SWEEP
