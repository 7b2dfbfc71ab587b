# shellcheck shell=bash
# For the checks that an outside tool makes: a `staffroom serve` of their own, on loopback.

export AWS_EC2_METADATA_DISABLED=true NO_PROXY=127.0.0.1,localhost no_proxy=127.0.0.1,localhost
target=${CARGO_TARGET_DIR:-$PWD/target}
command -v curl >/dev/null || tests/install curl

# Starts it with these options, until the script ends, and signs its owner in.
# Sets `url`, the owner's `token`, and `work`, a folder that goes with it.
serve() {
  work=$(mktemp -d)
  touch "$work/output"
  "${STAFFROOM:-$target/debug/staffroom}" serve --port 0 --data "$work/data" "$@" >"$work/output" &
  server=$!
  trap 'kill "$server"; wait "$server" || true; rm -rf "$work"' EXIT
  until url=$(grep -oP '^Listening on \K.*' "$work/output"); do
    kill -0 "$server"
    sleep 0.2
  done
  local password='"password": "kettle marble voyage"'
  api "confirm/$(grep -oP '/confirm/\K\S+' "$work/output")" --data "{$password}"
  token=$(api sessions --data "{\"email\": \"owner@example.org\", $password}" | first token)
}

# A path under /api/v1, and then curl's options.
api() {
  curl --silent --show-error --fail --header "Authorization: Bearer ${token:-}" "$url/api/v1/$1" "${@:2}"
}

# The first text member of that name in a reply.
first() {
  grep -oP "\"$1\":\"\\K[^\"]+" | sed -n 1p
}
