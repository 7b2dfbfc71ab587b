"""The Staffroom that `run` has started, its people, and a browser for them."""

import os
import re
import threading
import uuid
from html.parser import HTMLParser
from urllib.parse import urljoin

import pytest
import requests
from werkzeug.serving import make_server

PASSWORD = "walnut ferry orbit candle"
SECONDS = 30


class Staffroom:
    def __init__(self):
        self.url = os.environ["STAFFROOM_URL"]
        for role in ["staff::library", "staff::porter"]:
            self.api("PUT", f"roles/{role}", features=[])

    def api(self, method, path, **body):
        owner = {"Authorization": f"Bearer {os.environ['OWNER_TOKEN']}"}
        reply = requests.request(method, f"{self.url}/api/v1/{path}", json=body, headers=owner, timeout=SECONDS)
        assert reply.ok, reply.text
        return reply.json() if reply.content else None

    def control(self, name, **body):
        requests.post(f"{self.url}/_local/{name}", json=body, timeout=SECONDS).raise_for_status()

    def last_link(self, address):
        self.control("settle")
        mails = requests.get(f"{self.url}/_local/mail.json", {"to": address}, timeout=SECONDS).json()
        return re.search(r"http:\S+", mails[-1]["text"])[0]

    def invite(self, **more):
        email = f"ana.{uuid.uuid4().hex[:8]}@uni.example"
        details = {"first_name": "Ana", "last_name": "Silva", "email": email, "roles": ["staff::library"]}
        return self.api("POST", "staff", **details | more)

    def add_person(self, **more):
        """Someone who has accepted their invitation."""
        person = self.invite(**more)
        self.api("POST", "confirm/" + self.last_link(person["email"]).rpartition("/")[2], password=PASSWORD)
        return person

    def register(self, redirect_uri, **more):
        return self.api("POST", "apps", name="Library desk", redirect_uris=[redirect_uri], **more)


class Form(HTMLParser):
    """The last form of a page, which comes after any in its header."""

    def __init__(self, page):
        super().__init__()
        self.action, self.fields = None, {}
        self.feed(page.text)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.action, self.fields = attrs.get("action"), {}
        elif tag == "input" and "name" in attrs:
            self.fields[attrs["name"]] = attrs.get("value", "")


class Browser:
    """Keeps cookies, follows redirects and submits forms. `page` is where it has got to."""

    def __init__(self):
        self.session, self.page = requests.Session(), None

    def open(self, url, **query):
        self.page = self.session.get(url, params=query, timeout=SECONDS)
        return self.page

    @property
    def form(self):
        return Form(self.page)

    def submit(self, **typed):
        form = self.form
        assert form.action, self.page.text
        self.page = self.session.post(urljoin(self.page.url, form.action), form.fields | typed, timeout=SECONDS)
        return self.page

    def is_asked_to_sign_in(self):
        return self.form.action == "/sign-in"

    def sign_in(self, person):
        assert self.is_asked_to_sign_in(), self.page.text
        return self.submit(email=person["email"], password=PASSWORD)


@pytest.fixture(scope="session")
def staffroom():
    return Staffroom()


@pytest.fixture
def person(staffroom):
    return staffroom.add_person()


@pytest.fixture
def browser():
    browser = Browser()
    with browser.session:
        yield browser


@pytest.fixture(scope="module")
def host():
    """Serves a WSGI application on loopback until the module's tests end, and gives its address."""
    servers = []

    def start(application):
        server = make_server("127.0.0.1", 0, application)
        servers.append(server)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        return f"http://127.0.0.1:{server.port}"

    yield start
    for server in servers:
        server.shutdown()
