"""mozilla-django-oidc, set up as docs/applications.md says. This module is also the site's URL configuration."""

import secrets

import django
import pytest
from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.http import JsonResponse
from django.urls import include, path

urlpatterns = []


def home(request):
    return JsonResponse({"email": request.user.email, "is_superuser": request.user.is_superuser})


@pytest.fixture(scope="module")
def project(staffroom, tmp_path_factory):
    settings.configure(
        SECRET_KEY=secrets.token_hex(),
        ALLOWED_HOSTS=["127.0.0.1"],
        ROOT_URLCONF=__name__,
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": tmp_path_factory.mktemp("site") / "db"}},
        MIDDLEWARE=[
            "django.contrib.sessions.middleware.SessionMiddleware",
            "django.contrib.auth.middleware.AuthenticationMiddleware",
        ],
        INSTALLED_APPS=[
            "django.contrib.auth",
            "django.contrib.contenttypes",
            "django.contrib.sessions",
            "mozilla_django_oidc",
        ],
        AUTHENTICATION_BACKENDS=["mozilla_django_oidc.auth.OIDCAuthenticationBackend"],
        LOGIN_REDIRECT_URL="/",
        OIDC_RP_SIGN_ALGO="RS256",
        OIDC_OP_AUTHORIZATION_ENDPOINT=f"{staffroom.url}/oidc/authorize",
        OIDC_OP_TOKEN_ENDPOINT=f"{staffroom.url}/oidc/token",
        OIDC_OP_USER_ENDPOINT=f"{staffroom.url}/oidc/userinfo",
        OIDC_OP_JWKS_ENDPOINT=f"{staffroom.url}/oidc/jwks",
    )
    django.setup()
    call_command("migrate", verbosity=0)
    urlpatterns.extend([path("", home), path("oidc/", include("mozilla_django_oidc.urls"))])
    return get_wsgi_application()


@pytest.fixture
def site(project, staffroom, host):
    url = host(project)
    registered = staffroom.register(f"{url}/oidc/callback/")
    settings.OIDC_RP_CLIENT_ID = registered["client_id"]
    settings.OIDC_RP_CLIENT_SECRET = registered["client_secret"]
    return url


def test_signs_a_person_in(site, browser, person):
    assert "code_challenge" not in browser.open(f"{site}/oidc/authenticate/").url, "its defaults now include PKCE"
    assert browser.sign_in(person).json() == {"email": person["email"], "is_superuser": False}


def test_an_unverified_address_does_not_reach_the_account_that_has_it(site, staffroom, browser, person):
    """This client finds accounts by address, and ignores `email_verified`."""
    get_user_model().objects.create_superuser("root", "root@uni.example")
    person = staffroom.api("PATCH", f"staff/{person['id']}", email="root@uni.example")
    browser.open(f"{site}/oidc/authenticate/")
    assert "Verify your address" in browser.sign_in(person).text
    assert "Verify your address" in browser.open(f"{site}/oidc/authenticate/").text
    assert get_user_model().objects.get(username="root").last_login is None
