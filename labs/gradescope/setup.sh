#!/bin/bash
# Gradescope runs this once, to build its image. The argument, for trying it out, replaces
# /autograder, and a second one replaces /usr/local.
set -euo pipefail
source=${1:-/autograder}/source

if compgen -G "$source/sleepysim_*.deb" >/dev/null; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install -y "$source"/sleepysim_*.deb cmake g++ make
  exit
fi

# From source, so that it fits whichever base image was chosen. One job needs the least memory.
command -v make >/dev/null || { apt-get update && apt-get install -y make; }
CMAKE_BUILD_PARALLEL_LEVEL=1 bash "$source/sleepysim/scripts/run" --version
cmake --install "$source/sleepysim/build" --prefix "${2:-/usr/local}"
# Students' code runs in this image, and the protocols would give answers away.
rm -rf "$source/sleepysim"
