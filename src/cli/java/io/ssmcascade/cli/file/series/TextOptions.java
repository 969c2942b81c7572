package io.ssmcascade.cli.file.series;

import java.util.List;

/**
 * What the user has said about a text signal.
 *
 * @param separators those that the file may have
 * @param decimals the decimal marks that it may have
 * @param inputs the model's inputs
 */
public record TextOptions(String separators, String decimals, int inputs) {
  /** In the order of preference, where a file reads equally well with several. */
  public static final String ALL_SEPARATORS = "\t;|, ";

  public static final String ALL_DECIMALS = ".,";

  /** The names of those marks on the command line, in the same order. */
  public static final List<String> SEPARATOR_NAMES =
      List.of("tab", "semicolon", "bar", "comma", "space");

  public static final List<String> DECIMAL_NAMES = List.of("point", "comma");
}
