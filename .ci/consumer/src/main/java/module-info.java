/** A user of the library. */
module consumer {
  requires io.ssmcascade;
}
