"""Authlib with Flask, set up as docs/applications.md says."""

import secrets

import pytest
from authlib.integrations.flask_client import OAuth
from flask import Flask, redirect, session, url_for


@pytest.fixture
def site(staffroom, host):
    app = Flask(__name__)
    app.secret_key = secrets.token_hex()
    url = host(app)
    registered = staffroom.register(f"{url}/callback")
    client = OAuth(app).register(
        "staffroom",
        client_id=registered["client_id"],
        client_secret=registered["client_secret"],
        server_metadata_url=f"{staffroom.url}/.well-known/openid-configuration",
        client_kwargs={"scope": "openid"},
    )

    @app.get("/login")
    def login():
        return client.authorize_redirect(url_for("callback", _external=True))

    @app.get("/callback")
    def callback():
        session["person"] = client.authorize_access_token()["userinfo"]
        return redirect("/")

    @app.get("/")
    def home():
        return session["person"]

    return url


def test_signs_a_person_in(site, browser, person):
    assert "code_challenge" not in browser.open(f"{site}/login").url, "Authlib's defaults now include PKCE"
    claims = browser.sign_in(person).json()
    assert (claims["sub"], claims["email"], claims["name"]) == (person["id"], person["email"], "Ana Silva")
    assert (claims["preferred_username"], claims["groups"]) == (person["email"], ["staff::library"])
