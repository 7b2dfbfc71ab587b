"""An application signs someone in through the deployed stack. It is told when their session ends."""

import base64
import hashlib
from urllib.parse import parse_qs, urlencode, urlsplit

from receiver import held_in_the_queue, parts_of

CALLBACK = "https://library.uni.example/callback"
VERIFIER = "a-verifier-that-is-long-enough-for-the-rules-of-pkce"


def test_signing_in_to_an_application_until_suspended(stack, owner, receiver, without_sweep):
    registration = {"name": "Library", "redirect_uris": [CALLBACK], "backchannel_logout_uri": receiver.address}
    app = owner.call("POST", "/apps", registration, expect=201)
    assert [each["client_id"] for each in owner.call("GET", "/apps")["items"]] == [app["client_id"]]
    lena = owner.add("Lena", "Folio")
    stack.confirm(stack.invitation(lena["email"]))
    provider = stack.fetch("GET", "/.well-known/openid-configuration").json
    fetch = stack.emulator.fetch

    def post(endpoint, **fields):
        form = urlencode(fields | {name: app[name] for name in ("client_id", "client_secret")})
        return fetch("POST", provider[endpoint], form, {"Content-Type": "application/x-www-form-urlencoded"})

    def sign_in(session):
        challenge = base64.urlsafe_b64encode(hashlib.sha256(VERIFIER.encode()).digest()).rstrip(b"=")
        query = {"client_id": app["client_id"], "redirect_uri": CALLBACK, "response_type": "code", "scope": "openid"}
        query |= {"code_challenge": challenge, "code_challenge_method": "S256"}
        cookie = {"Cookie": f"staffroom_session={session.token}"}
        sent_back = fetch("GET", f"{provider['authorization_endpoint']}?{urlencode(query)}", headers=cookie)
        [code] = parse_qs(urlsplit(sent_back.headers["Location"]).query)["code"]
        terms = {"redirect_uri": CALLBACK, "code_verifier": VERIFIER}
        return post("token_endpoint", grant_type="authorization_code", code=code, **terms).json

    for ending in ("sign-out", "suspension"):
        session = stack.sign_in(lena["email"])
        tokens = post(
            "token_endpoint", grant_type="refresh_token", refresh_token=sign_in(session)["refresh_token"]
        ).json
        bearer = {"Authorization": f"Bearer {tokens['access_token']}"}
        assert fetch("GET", provider["userinfo_endpoint"], headers=bearer).json["email"] == lena["email"]

        with held_in_the_queue(stack, receiver):
            if ending == "sign-out":
                session.call("DELETE", "/sessions/current", expect=204)
            else:
                owner.call("POST", f"/staff/{lena['id']}/suspend")
            assert post("introspection_endpoint", token=tokens["access_token"]).json == {"active": False}

        [logout] = parse_qs(receiver.next().body)["logout_token"]
        (id_header, id_claims), (header, claims) = map(parts_of, (tokens["id_token"], logout))
        assert (claims["sub"], claims["sid"]) == (lena["id"], id_claims["sid"])
        # Two functions signed these, so the key went through Secrets Manager.
        assert {header["kid"], id_header["kid"]} <= {
            key["kid"] for key in fetch("GET", provider["jwks_uri"]).json["keys"]
        }

    log = stack.log()
    for secret in (app["client_secret"], tokens["access_token"], tokens["refresh_token"]):
        assert secret not in log
    owner.call("DELETE", f"/apps/{app['client_id']}", expect=204)
