#!/bin/bash
# Gradescope runs this once, to build its image. The argument, for trying it out, replaces
# /autograder, and a second one replaces /usr/local.
set -euo pipefail
source=${1:-/autograder}/source

if compgen -G "$source/sleepysim_*.deb" >/dev/null; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y "$source"/sleepysim_*.deb cmake g++ make python3
  exit
fi

# From source, so that it fits whichever base image was chosen. One job needs the least memory.
packages=(make python3-dev pybind11-dev)
dpkg -s "${packages[@]}" >/dev/null 2>&1 ||
  { apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y "${packages[@]}"; }
CMAKE_BUILD_PARALLEL_LEVEL=1 bash "$source/sleepysim/scripts/run" --version
cmake --install "$source/sleepysim/build" --prefix "${2:-/usr/local}"
# Students' code runs in this image, and the protocols would give answers away.
rm -rf "$source/sleepysim"
