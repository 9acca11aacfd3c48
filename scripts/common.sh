# shellcheck shell=bash
# Shared by ./dev and the scripts that it runs. Source it from the project's root.

say() {
    printf '==> %s\n' "$*" >&2
}

# Node.js often comes from outside Debian, whose own packages would then conflict with it.
is_installed() {
    case $1 in
    nodejs) command -v node >/dev/null ;;
    npm) command -v npm >/dev/null ;;
    *) [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]] ;;
    esac
}

# packages_of GROUP...: prints their packages, one a line.
packages_of() {
    awk -v wanted=" $* " 'index(wanted, " " $1 " ") { for (i = 2; i <= NF; i++) print $i }' \
        packages.txt
}

# install_packages GROUP...: installs those that are missing.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        say "Not Debian: assuming the equivalents of $(packages_of "$@" | xargs)"
        return
    fi
    local package missing=() as_root=()
    for package in $(packages_of "$@"); do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    say "Installing ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# build_preset PRESET
build_preset() {
    say "Building ($1)"
    cmake --preset "$1" --log-level=WARNING >/dev/null
    cmake --build --preset "$1" --parallel "$(nproc)" | { grep -v '^\[' || true; }
}

# project_files PATTERN...: the project's own files with such names, with or without git.
project_files() {
    local pattern tests=()
    for pattern; do tests+=(-o -name "$pattern"); done
    find . \( -name .git -o -name node_modules -o -name build -o -name 'build-*' -o -name var \) \
        -type d -prune -o -type f \( -false "${tests[@]}" \) -printf '%P\n' | sort
}

# run_steps KIND [NAME...]: runs the named scripts of scripts/KIND.d, or all; fails if any does.
run_steps() {
    local folder=scripts/$1.d name failed=()
    shift
    local names=("$@")
    (($#)) || mapfile -t names < <(basename -s .sh "$folder"/*.sh)
    for name in "${names[@]}"; do
        if [[ ! -f $folder/$name.sh ]]; then
            say "There is no '$name'. Choose from: $(basename -s .sh "$folder"/*.sh | xargs)"
            return 2
        fi
        say "$name"
        bash "$folder/$name.sh" || failed+=("$name")
    done
    ((${#failed[@]} == 0)) || {
        say "Failed: ${failed[*]}"
        return 1
    }
}
