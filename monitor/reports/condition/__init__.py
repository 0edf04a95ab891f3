"""The parts of the survey condition report, each as blocks from the use cases' results."""
