# shellcheck shell=bash
# Each argument is a command or a path, a colon, and the package that brings it.
install_missing() {
    local packages=() pair as_root=()
    for pair in "$@"; do
        [[ -e ${pair%:*} ]] || command -v "${pair%:*}" >/dev/null || packages+=("${pair#*:}")
    done
    ((${#packages[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -q
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qy --no-install-recommends "${packages[@]}"
}
