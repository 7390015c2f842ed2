"""Schemathesis, against the service's own OpenAPI document."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECKS = "not_a_server_error,status_code_conformance,response_schema_conformance"


@pytest.mark.fuzz
def test_no_request_gives_a_server_error_or_an_undocumented_answer(web, tmp_path):
    command = [
        Path(sys.executable).with_name("schemathesis"),
        "run",
        f"{web.base_url}/openapi.json",
    ]
    command += ["--checks", CHECKS, "--seed", "1", "--max-examples", "25", "--no-color"]
    command += ["--phases", "examples,coverage,fuzzing", "--suppress-health-check", "all"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-6000:]
    assert "GET /v1/route 200" in web.service.log.read_text()
