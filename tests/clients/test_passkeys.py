"""An authenticator made of fido2's builders, which share nothing with Staffroom's WebAuthn or Chromium's."""

import json
import secrets
from urllib.parse import urlparse

import pytest
from conftest import SECONDS
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.hashes import SHA256
from fido2.cose import ES256, RS256
from fido2.utils import sha256, websafe_decode, websafe_encode
from fido2.webauthn import Aaguid, AttestationObject, AttestedCredentialData, AuthenticatorData, CollectedClientData

FLAG = AuthenticatorData.FLAG
KEYS = {
    ES256: (ec.generate_private_key(ec.SECP256R1()), [ec.ECDSA(SHA256())]),
    RS256: (rsa.generate_private_key(65537, 2048), [padding.PKCS1v15(), SHA256()]),
}


class Authenticator:
    def __init__(self, origin, algorithm):
        self.origin, self.algorithm = origin, algorithm
        self.key, self.scheme = KEYS[algorithm]
        self.id, self.user, self.counter = secrets.token_bytes(32), None, 0

    def create(self, options):
        assert self.algorithm.ALGORITHM in [offer["alg"] for offer in options["pubKeyCredParams"]]
        self.user = websafe_decode(options["user"]["id"])
        public_key = self.algorithm.from_cryptography_key(self.key.public_key())
        made = AttestedCredentialData.create(Aaguid.NONE, self.id, public_key)
        data = self.data(options["rp"]["id"], FLAG.AT, made)
        client = CollectedClientData.create("webauthn.create", options["challenge"], self.origin)
        return self.credential(clientDataJSON=client, attestationObject=AttestationObject.create("none", data, {}))

    def get(self, options):
        data = self.data(options["rpId"])
        client = CollectedClientData.create("webauthn.get", options["challenge"], self.origin)
        signature = self.key.sign(data + client.hash, *self.scheme)
        return self.credential(clientDataJSON=client, authenticatorData=data, signature=signature, userHandle=self.user)

    def data(self, domain, flags=0, made=b""):
        self.counter += 1
        return AuthenticatorData.create(sha256(domain.encode()), FLAG.UP | FLAG.UV | flags, self.counter, made)

    def credential(self, **parts):
        response = {name: websafe_encode(part) for name, part in parts.items()}
        name = websafe_encode(self.id)
        return json.dumps({"id": name, "rawId": name, "type": "public-key", "response": response})


def submit_passkey(staffroom, browser, answer, **asked):
    """Does what the page's script does."""
    ceremony = browser.session.post(f"{staffroom.url}/passkeys/challenge", asked, timeout=SECONDS).json()
    return browser.submit(passkey_ticket=ceremony["ticket"], passkey_credential=answer(ceremony["options"]))


@pytest.mark.parametrize("algorithm", KEYS)
def test_accepts_an_invitation_and_signs_in(staffroom, browser, algorithm):
    device, email = Authenticator(staffroom.url, algorithm), staffroom.invite()["email"]
    link = urlparse(browser.open(staffroom.last_link(email)).url).path
    page = submit_passkey(staffroom, browser, device.create, purpose="accept", link=link)
    assert "Your passkey is saved" in page.text

    browser.session.cookies.clear()
    browser.open(f"{staffroom.url}/account")
    page = submit_passkey(staffroom, browser, device.get, purpose="use")
    assert page.url == f"{staffroom.url}/account"
    assert email in page.text
