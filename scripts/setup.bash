# shellcheck shell=bash
# What the scripts share: installing packages and building. All of it prints to standard error, and
# keeps to bash 3.2 and POSIX tools, which macOS has too.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

has() {
  command -v "$1" >/dev/null
}

cores() {
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}"
}

# listed LIST...: the names in scripts/packages/LIST.txt, on one line.
listed() {
  local list
  for list in "$@"; do cat "$root/scripts/packages/$list.txt"; done | paste -s -d ' ' -
}

# not_installed NAME...: those of the Debian packages that are missing, on one line.
not_installed() {
  local installed name
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for name in "$@"; do
    grep -qxF "installed $name" <<<"$installed" || echo "$name"
  done | paste -s -d ' ' -
}

# as_root COMMAND...: asks for a password only on a terminal.
as_root() {
  if ((EUID == 0)); then
    "$@"
  elif ! has sudo; then
    false
  elif [[ -t 2 ]]; then
    sudo "$@"
  else
    sudo -n "$@" 2>/dev/null
  fi >&2 </dev/null
}

# install_packages NAME...: installs the missing Debian packages, or fails with the command for it.
install_packages() {
  if ! has dpkg-query; then
    echo "Without apt, make sure that you have what Debian calls: $*" >&2
    return
  fi
  local missing
  read -ra missing <<<"$(not_installed "$@")"
  ((${#missing[@]} > 0)) || return 0
  echo "Missing packages: ${missing[*]}" >&2
  as_root apt-get update -qq &&
    as_root env DEBIAN_FRONTEND=noninteractive \
      apt-get install -qq --yes --no-install-recommends "${missing[@]}" && return
  printf 'Install them with this command, or have an administrator run it:\n  %s\n' \
    "sudo apt-get install ${missing[*]}" >&2
  exit 2
}

# install_listed LIST...: installs the packages in scripts/packages/LIST.txt.
install_listed() {
  local names
  read -ra names <<<"$(listed "$@")"
  install_packages "${names[@]}"
}

install_for_tests() {
  install_listed build test
  has npm || install_packages nodejs npm
}

advise_without_apt() {
  if has brew; then
    echo "Install what is missing with: brew install $(listed homebrew)"
  elif has dnf; then
    echo "Install what is missing with: sudo dnf install $(listed fedora)"
    echo "Fedora has no SimGrid: build it, and set SimGrid_ROOT to its prefix."
  else
    echo "Install your system's packages for what Debian calls: $(listed build)"
  fi >&2
}

is_configured() {
  [[ -f $1/build.ninja || -f $1/Makefile ]]
}

# configure FOLDER OPTION...: a new folder gets a unity build, which is three times as fast.
configure() {
  local folder=$1
  shift
  if ! is_configured "$folder"; then
    rm -f "$folder/CMakeCache.txt" # of an attempt that failed
    set -- -DCMAKE_UNITY_BUILD=ON "$@"
    if has ninja; then set -- -G Ninja "$@"; fi
  fi
  cmake -S "$root" -B "$folder" --log-level=NOTICE "$@" >&2
}

# configure_or_install FOLDER OPTION...: what CMake finds will do, wherever it came from, so
# packages are installed only if it lacks something.
configure_or_install() {
  local log
  if log=$(configure "$@" 2>&1); then
    echo "$log" >&2
  elif has dpkg-query; then
    install_listed build
    configure "$@"
  else
    echo "$log" >&2
    advise_without_apt
    exit 2
  fi
}

# locked FOLDER COMMAND...: lets several scripts start at once, as in a job array.
locked() {
  mkdir -p "$1"
  (
    if has flock; then flock 9; fi
    "${@:2}"
  ) 9<"$1"
}

# build FOLDER TARGET...: silent if there is nothing to do.
build() {
  local line
  locked "$1" cmake --build "$1" --parallel "$(cores)" --target "${@:2}" </dev/null |
    while IFS= read -r line; do
      case $line in
        'ninja: no work to do'* | *'Re-checking globbed'* | *'] Built target '*) ;;
        *) printf '%s\n' "$line" ;;
      esac
    done >&2
}
