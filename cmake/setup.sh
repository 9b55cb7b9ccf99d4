# shellcheck shell=bash
# Set-up shared by the scripts in examples, tests, bench and .ci, which source this file.
#
#   SINEW_BUILD_DIR   where to build; by default, build/ in the checkout
#   SINEW_JOBS        how many compilers or tests run at once; by default, one for each core
#   SINEW_UNITY_SIZE  how many sources are compiled as one unit; 0, for all, is the least work
#   SINEW_WERROR      ON makes warnings errors

set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=${SINEW_BUILD_DIR:-$root/build}
tools_dir=$build_dir/tools
[[ $tools_dir == /* ]] || tools_dir=$PWD/$tools_dir
jobs=${SINEW_JOBS:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}

# Needs are written as the names of their Debian packages.
library_needs=(g++ make cmake libeigen3-dev)
cad_needs=(libocct-data-exchange-dev libocct-modeling-algorithms-dev)
command_needs=("${library_needs[@]}" "${cad_needs[@]}" libboost-dev libcli11-dev nlohmann-json3-dev
  libminizip-dev libexpat1-dev)
header_needs=("${command_needs[@]}" libtbb-dev)
bench_needs=("${library_needs[@]}" libboost-dev libbenchmark-dev)
peer_needs=(libgudhi-dev libcgal-dev libopenvdb-dev libtbb-dev)
test_needs=("${command_needs[@]}" libtbb-dev doctest-dev python3 chromium tetgen git pkg-config file)

say() {
  printf '%s\n' "$*" >&2
}

fail() {
  say "error: $*"
  exit 1
}

# Runs a command, and shows what it printed only if it fails.
quietly() {
  local output
  if ! output=$("$@" 2>&1); then
    say "$output"
    fail "this command failed: $*"
  fi
}

has_command() {
  command -v "$1" >/dev/null
}

# has_library DEBIAN_PACKAGE CMAKE_PACKAGE
has_library() {
  if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; then
    return 0
  fi
  local scratch status=0
  scratch=$(mktemp -d)
  cmake -S "$root/cmake/probe" -B "$scratch" -D PACKAGE="$2" &>/dev/null || status=1
  rm -rf "$scratch"
  return $status
}

# For a library that has no CMake package of its own.
has_header() {
  "${CXX:-c++}" -E -x c++ - <<<"#include <$1>" &>/dev/null
}

is_present() {
  case $1 in
    g++) has_command "${CXX:-c++}" ;;
    libeigen3-dev) has_library "$1" Eigen3 ;;
    libboost-dev) has_library "$1" Boost ;;
    libtbb-dev) has_library "$1" TBB ;;
    libcli11-dev) has_library "$1" CLI11 ;;
    nlohmann-json3-dev) has_library "$1" nlohmann_json ;;
    libminizip-dev) has_header minizip/unzip.h ;;
    libexpat1-dev) has_header expat.h ;;
    libocct-data-exchange-dev) has_header opencascade/STEPControl_StepModelType.hxx ;;
    libocct-modeling-algorithms-dev) has_header opencascade/BRepCheck_Status.hxx ;;
    libclang-rt-16-dev) [[ -e $(clang++-16 -print-runtime-dir 2>/dev/null) ]] ;;
    g++-aarch64-linux-gnu) has_command aarch64-linux-gnu-g++ ;;
    qemu-user) has_command qemu-aarch64 ;;
    doctest-dev) has_library "$1" doctest ;;
    libbenchmark-dev) has_library "$1" benchmark ;;
    libgudhi-dev) has_header gudhi/Bitmap_cubical_complex_base.h ;;
    python3-vtk9) /usr/bin/python3 -c "import vtkmodules" 2>/dev/null ;;
    assimp-utils) has_command assimp ;;
    lib3mf-dev) has_header lib3mf/Model/COM/NMR_DLLInterfaces.h ;;
    libcgal-dev) has_header CGAL/version.h ;;
    libopenvdb-dev) has_header openvdb/version.h ;;
    *) has_command "$1" ;;
  esac
}

# Stops, naming the given packages, unless they can be installed here.
require_apt() {
  if ! has_command apt-get; then
    fail "install these (named as in Debian) and run again: $*"
  fi
  if ((EUID != 0)) && ! has_command sudo; then
    fail "run this as root, then try again: apt-get update && apt-get install $*"
  fi
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=120 "$@")
  if ((EUID == 0)); then
    "${command[@]}"
  else
    sudo "${command[@]}"
  fi
}

# One unreachable source fails the update, but need not stop the installation.
update_package_lists() {
  apt_get -qq update >&2 || say "Some package lists could not be updated."
}

# Installs those of the given packages that are missing. If none is, the network is not used.
require() {
  local package missing=()
  for package in "$@"; do
    is_present "$package" || missing+=("$package")
  done
  if ((${#missing[@]} > 0)); then
    require_apt "${missing[@]}"
    say "Installing ${missing[*]} ..."
    update_package_lists
    quietly apt_get install --yes --no-install-recommends "${missing[@]}"
  fi
}

# require_conda PACKAGE...
# For what Debian lacks. Sets conda_prefix to a folder in the build that has these packages of
# conda-forge. If it has them already, the network is not used.
require_conda() {
  conda_prefix=$tools_dir/${1//[^[:alnum:]]/}
  if [[ $(cat "$conda_prefix/packages.txt" 2>/dev/null) == "$*" ]]; then
    return
  fi
  has_command micromamba || fail "install micromamba and run again; it is needed to get these from conda-forge: $*"
  say "Installing $* from conda-forge ..."
  rm -rf "$conda_prefix"
  quietly micromamba create --yes --prefix "$conda_prefix" --override-channels --channel conda-forge "$@"
  printf '%s\n' "$*" >"$conda_prefix/packages.txt"
}

# configure [CMAKE_FLAG...]
configure() {
  quietly cmake -S "$root" -B "$build_dir" ${SINEW_WERROR:+"-DSINEW_WERROR=$SINEW_WERROR"} \
    ${SINEW_UNITY_SIZE:+"-DSINEW_UNITY_SIZE=$SINEW_UNITY_SIZE"} "$@"
}

# Builds a target by name, so that one that the configuration skipped is an error.
build() {
  say "Building $1 ..."
  quietly cmake --build "$build_dir" --parallel "$jobs" --target "$1"
}
