# Sourced by bin/bench and bin/gate, with $root set.

# Builds the library, benchmarks.jar and gate.jar, unless they are up to date.
build() {
  local stamp=$root/jmh/target/built
  if [[ -f $stamp && -z $(find "$root"/{pom.xml,src/main,src/cli,src/build,jmh/pom.xml,jmh/src} -newer "$stamp" -print -quit) ]]; then
    return
  fi
  mkdir -p "$root/jmh/target"
  package "$root" "$root/jmh/target/head.jar" &&
    "$java" -Dfile.encoding=UTF-8 "$root/src/build/java/Derive.java" "$root/jmh/src/main/java" "$root/jmh/target/derived" &&
    quietly mvn -B -f "$root/jmh/pom.xml" -Dmaven.test.skip=true package &&
    touch "$stamp"
}

# package CHECKOUT JAR builds a checkout, and copies its library jar, with the command line's beside it.
package() {
  (cd "$1" && quietly mvn -B -Dmaven.test.skip=true package) &&
    cp "$(ls -t "$1"/target/ssm-cascade-*[0-9T].jar | head -1)" "$2" &&
    cp "$(ls -t "$1"/target/ssm-cascade-*-cli.jar | head -1)" "${2%.jar}-cli.jar"
}

# check_revision REVISION fails, and says what to do, unless that is a file or a commit of this clone.
check_revision() {
  if [[ -f $1 ]] || git -C "$root" cat-file -e "$1^{commit}" 2> /dev/null; then
    return
  fi
  if [[ $(git -C "$root" rev-parse --is-shallow-repository 2> /dev/null) == true ]]; then
    echo "$1 is not in this shallow clone. Fetch it with" \
      "\"git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'\"," \
      "or give actions/checkout \"fetch-depth: 0\"." >&2
  else
    echo "$1 is neither a file nor a revision of this clone" >&2
  fi
  return 1
}

# package_revision REVISION JAR does the same for a revision, or copies a jar that is given instead.
package_revision() {
  if [[ -f $1 ]]; then
    [[ $1 -ef $2 ]] || cp "$1" "$2"
    return
  fi
  local copy status=0
  copy=$(mktemp -d)
  git -C "$root" archive "$1" | tar -x -C "$copy" && package "$copy" "$2" || status=1
  rm -rf "$copy"
  return $status
}

quietly() {
  local log
  log=$("$@" 2>&1) || { echo "$log" >&2; return 1; }
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# launch CLASS ARGS... runs a main class. OPENBLAS_CORETYPE passes, to hold the peer to a width.
launch() {
  local class=$1
  shift
  env -u OPENBLAS_L2_SIZE OPENBLAS_NUM_THREADS=1 \
    "$java" -Djava.awt.headless=true -Dcascade.root="$root" \
    -cp "$root/jmh/target/classes:$(cat "$root/jmh/target/classpath")" "io.ssmcascade.bench.$class" "$@"
}
