"""The recorded exchanges with the stand-in for Google, against Google's discovery document."""

import json
import re
from importlib.metadata import distribution
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SNAPSHOT = ROOT / "tests/product/connectors/snapshots/product__connectors__closing__google.snap"
EXCHANGES = [json.loads(line) for line in SNAPSHOT.read_text().split("---\n", 2)[2].splitlines() if line]
DOCUMENT = "googleapiclient/discovery_cache/documents/admin.directory_v1.json"
DISCOVERY = json.loads(distribution("google-api-python-client").locate_file(DOCUMENT).read_text())
METHODS = DISCOVERY["resources"]["users"]["methods"]
TYPES = {"object": dict, "array": list, "string": str, "boolean": bool, "integer": int}


def method_of(exchange):
    for name, method in METHODS.items():
        path = "/" + DISCOVERY["servicePath"] + re.sub(r"\{\w+\}", "[^/]+", method["path"])
        if method["httpMethod"] == exchange["method"] and re.fullmatch(path, exchange["path"]):
            return name
    raise AssertionError("no such method")


def check_value(value, schema, where, is_sent):
    if schema is None:
        assert value is None, f"{where} should be empty"
        return
    assert not (is_sent and schema.get("readOnly")), f"{where} is read-only"
    schema = DISCOVERY["schemas"].get(schema.get("$ref"), schema)
    assert schema["type"] == "any" or type(value) is TYPES[schema["type"]], f"{where} is no {schema['type']}"
    if where.endswith(".kind"):
        assert value == schema["default"], f"{where} is of another kind"
    elif schema["type"] == "array":
        for item in value:
            check_value(item, schema["items"], f"{where}[]", is_sent)
    elif schema["type"] == "object":
        for name, member in value.items():
            assert name in schema["properties"], f"{where}.{name} is unknown"
            check_value(member, schema["properties"][name], f"{where}.{name}", is_sent)


def check(exchange):
    name, query = method_of(exchange), exchange["query"]
    parameters = DISCOVERY["parameters"] | METHODS[name]["parameters"]
    for key, value in query.items():
        parameter = parameters.get(key, {})
        assert parameter.get("location") == "query", f"{key} is no query parameter"
        assert value in parameter.get("enum", [value]), f"{key} is none of the choices"
        if parameter["type"] == "integer":
            assert int(parameter["minimum"]) <= int(value) <= int(parameter["maximum"]), f"{key} is out of range"
    # The document says this in prose.
    assert name != "list" or query.keys() & {"customer", "domain"}, "a list needs a customer or a domain"
    check_value(exchange["body"], METHODS[name].get("request"), "body", is_sent=True)
    check_value(exchange["reply"], METHODS[name].get("response"), "reply", is_sent=False)


@pytest.mark.parametrize("exchange", EXCHANGES, ids=lambda it: f"{it['method']} {it['path']}")
def test_an_exchange_is_as_google_describes(exchange):
    check(exchange)


def test_every_call_is_recorded():
    assert {method_of(exchange) for exchange in EXCHANGES} == {"get", "list", "update", "signOut"}
    assert any("pageToken" in exchange["query"] for exchange in EXCHANGES)


def test_the_connector_names_googles_address_and_just_the_scopes_of_those_calls():
    source = (ROOT / "shared/services/src/connectors/systems/google.rs").read_text()
    assert f'"{DISCOVERY["rootUrl"].rstrip("/")}"' in source
    scopes = set(re.findall(r"https://www\.googleapis\.com/auth/[\w.]*\w", source))
    allowing = [scopes.intersection(METHODS[method_of(exchange)]["scopes"]) for exchange in EXCHANGES]
    assert all(allowing)
    assert set().union(*allowing) == scopes


@pytest.mark.parametrize(
    ("name", "change", "complaint"),
    [
        ("signOut", {"path": "/admin/directory/v1/users/u1/logOut"}, "no such method"),
        ("signOut", {"method": "PUT"}, "no such method"),
        ("signOut", {"body": {}}, "body should be empty"),
        ("signOut", {"reply": {}}, "reply should be empty"),
        ("get", {"query": {"customer": "my_customer"}}, "no query parameter"),
        ("get", {"query": {"projection": "all"}}, "none of the choices"),
        ("get", {"reply": {"name": {"surname": "Ng"}}}, "surname is unknown"),
        ("get", {"reply": {"kind": "admin#directory#users"}}, "another kind"),
        ("list", {"query": {}}, "needs a customer"),
        ("list", {"query": {"customer": "my_customer", "maxResults": "501"}}, "out of range"),
        ("list", {"reply": {"users": [{"id": 1}]}}, "id is no string"),
        ("update", {"body": {"suspended": "true"}}, "suspended is no boolean"),
        ("update", {"body": {"isAdmin": False}}, "read-only"),
    ],
)
def test_a_mistake_is_noticed(name, change, complaint):
    exchange = next(it for it in EXCHANGES if method_of(it) == name)
    with pytest.raises(AssertionError, match=complaint):
        check(exchange | change)
