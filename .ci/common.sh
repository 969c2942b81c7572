# Sourced by the scripts beside it.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root"
source jmh/launch.sh

# JDK 25, from JAVA25_HOME or from where Linux packages put it. Empty if there is none.
newest_jdk=${JAVA25_HOME:-$(compgen -G '/usr/lib/jvm/*-25-*' | head -1 || true)}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

step() {
  echo "== $1"
}

fail() {
  echo "$1" >&2
  exit 1
}

has_revision() {
  git cat-file -e "$1^{commit}" 2> /dev/null
}

# npy_header TYPE SHAPE prints the start of a .npy file.
npy_header() {
  printf '\x93NUMPY\x01\x00\x76\x00%-117s\n' "{'descr': '$1', 'fortran_order': False, 'shape': ($2), }"
}
