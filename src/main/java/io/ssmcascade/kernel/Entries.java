package io.ssmcascade.kernel;

/** A matrix to be packed. Entries more than lower() below or upper() above the diagonal are 0. */
public interface Entries {
  int rows();

  int columns();

  int lower();

  int upper();

  /** Returns any entry, inside the band or not. */
  double get(int row, int column);
}
