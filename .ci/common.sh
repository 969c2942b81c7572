# Sourced by the scripts beside it.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cd "$root"
source jmh/launch.sh

# JDK 25, from JAVA25_HOME or from where Linux packages put it. Empty if there is none.
newest_jdk=${JAVA25_HOME:-$(compgen -G '/usr/lib/jvm/*-25-*' | head -1 || true)}

scratch=$(mktemp -d)
trap 'wait; rm -rf "$scratch"' EXIT

# The steps that gave no verdict, one on each line. Scripts that this one starts add to the same file.
export CI_UNCHECKED=${CI_UNCHECKED:-$scratch/unchecked}

# Maven's own JVM does not run long enough to repay C2. The JVMs that it starts are not affected.
[[ ${MAVEN_OPTS:-} == *TieredStopAtLevel* ]] || export MAVEN_OPTS="-XX:TieredStopAtLevel=1 ${MAVEN_OPTS:-}"

step() {
  echo "== $1"
}

fail() {
  echo "$1" >&2
  exit 1
}

# unchecked TEXT reports a step that was skipped or undecided. .ci/run repeats it at the end.
unchecked() {
  step "$1"
  echo "$1" >> "$CI_UNCHECKED"
}

# beside NAME COMMAND... starts a step in the background, once a processor is free. It shows the
# command's output only if that fails. `finish` waits for all such steps, and fails if one did.
beside() {
  while (($(jobs -rp | wc -l) >= $(getconf _NPROCESSORS_ONLN))); do
    sleep 1
  done
  [[ ! -e $scratch/failed ]] || finish
  step "$1"
  { quietly "${@:2}" || echo "failed: $1" >> "$scratch/failed"; } &
}

finish() {
  wait
  [[ ! -e $scratch/failed ]] || fail "$(cat "$scratch/failed")"
}

# surefire JDK OPTION... runs the compiled tests, slow ones too. Several may run at once.
surefire() {
  JAVA_HOME=$1 mvn -B -ntp -Pslow surefire:test -DtempDir="surefire-$BASHPID" \
    -Dsurefire.reportNameSuffix="$BASHPID" "${@:2}"
}

has_revision() {
  git cat-file -e "$1^{commit}" 2> /dev/null
}

# released_jar REVISION prints the path of that commit's jar, which has the command line's beside it.
# It builds them only the first time.
released_jar() {
  local jar
  jar=$root/jmh/target/released/$(git rev-parse "$1^{commit}").jar
  if [[ ! -f ${jar%.jar}-cli.jar ]]; then
    mkdir -p "$(dirname "$jar")"
    package_revision "$1" "$jar" || return 1
  fi
  echo "$jar"
}

# npy_header TYPE SHAPE prints the start of a .npy file.
npy_header() {
  printf '\x93NUMPY\x01\x00\x76\x00%-117s\n' "{'descr': '$1', 'fortran_order': False, 'shape': ($2), }"
}
