"""cfn-lint looks less closely inside SAM's own types, so it is also given what they expand to."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from cfnlint.decode import cfn_yaml
from emulator import REGION
from ministack.services.cloudformation import language_extensions
from samtranslator.translator.transform import transform
from stack import ROOT

TEMPLATE = ROOT / "infra/template.yaml"


class NoNamedPolicies:
    def load(self):
        return {}


@pytest.fixture(autouse=True)
def region(monkeypatch):
    monkeypatch.setenv("AWS_DEFAULT_REGION", REGION)


def lint(path, *options):
    command = [Path(sys.executable).with_name("cfn-lint"), "--region", REGION, "--template", path, *options]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def expand(text, folder):
    packaged = re.sub(r"CodeUri: functions/", "CodeUri: s3://code/", text)
    template = language_extensions.apply(json.loads(json.dumps(cfn_yaml.loads(packaged))), {})
    template["Transform"] = "AWS::Serverless-2016-10-31"
    path = folder / "expanded.json"
    path.write_text(json.dumps(transform(template, {}, NoNamedPolicies()), indent=1))
    return path


def test_the_template_passes():
    result = lint(TEMPLATE)
    assert result.returncode == 0, result.stdout + result.stderr


def test_its_expansion_passes_but_for_a_fault_that_is_put_inside_a_function(tmp_path):
    faulty = TEMPLATE.read_text().replace("MemorySize: 256", "MemorySize: 64", 1)
    # Unrolling the loops leaves their mappings unused, and substitutions with nothing left to fill.
    # This list replaces the template's own, which has W1030.
    result = lint(expand(faulty, tmp_path), "--format", "json", "--ignore-checks", "W7001", "W1020", "W1030")
    assert [each["Message"][:27] for each in json.loads(result.stdout)] == ["64 is less than the minimum"], (
        result.stdout
    )


def test_no_fixed_name_stops_two_stacks_from_sharing_an_account(tmp_path):
    resources = json.loads(expand(TEMPLATE.read_text(), tmp_path).read_text())["Resources"]
    for name, resource in resources.items():
        for key in ("Name", resource["Type"].split("::")[-1] + "Name"):
            assert key == "StageName" or not isinstance(resource["Properties"].get(key), str), name
