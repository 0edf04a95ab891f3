"""The domain: vocabulary, calculations, the store, use cases and reports."""

__version__ = "0.1.0"
