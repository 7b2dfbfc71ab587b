# shellcheck shell=bash
# Runs commands as timed stages. A stage that fails lets the others run, until `gather`.

stages=$(mktemp -d) behind=()
trap 'exit 130' INT
trap 'wait; echo; cat "$stages/times"; rm -r "$stages"' EXIT
touch "$stages/times"

stage() {
  local began=$SECONDS verdict=ok took
  echo "== $*"
  "$@" || verdict=FAILED
  took=$((SECONDS - began))
  printf '== %2d:%02d  %-6s  %s\n' $((took / 60)) $((took % 60)) $verdict "$*" | tee -a "$stages/times"
}

# A stage in the background. Without a trap of its own, it and its commands would ignore Ctrl-C.
meanwhile() {
  (trap 'exit 130' INT && stage "$@") >"$stages/${#behind[@]}.log" 2>&1 &
  behind+=($!)
}

# Waits for those in the background and shows their output. Ends the script if any stage has failed.
gather() {
  local at status=0
  for at in "${!behind[@]}"; do
    wait "${behind[at]}" || status=1
    cat "$stages/$at.log"
  done
  behind=()
  if ((status)) || grep -q '  FAILED  ' "$stages/times"; then exit 1; fi
}
