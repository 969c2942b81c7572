package io.ssmcascade.engine.convolution;

import io.ssmcascade.numerics.Dd;
import io.ssmcascade.numerics.DdMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The last values of a {@link TransferFunction}'s signal w, which are its state. They are kept in
 * double-double, since w can be far larger than the outputs that the numerator makes of it. It has
 * one owner.
 */
final class FilterState {
  /** Room for at least this many samples, so that a short state is seldom moved. */
  private static final int LEAST_ROOM = 1 << 10;

  /** The terms of one row, by their lags, with their places counted from a sample's first value. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changes its arrays.
  record Row(int[] lags, int[] places, double[] high, double[] low) {
    static Row[] of(List<TransferFunction.Term> terms, int rows, int inputs) {
      Row[] all = new Row[rows];
      Arrays.setAll(all, i -> of(terms.stream().filter(term -> term.row() == i).toList(), inputs));
      return all;
    }

    private static Row of(List<TransferFunction.Term> terms, int inputs) {
      return new Row(
          terms.stream().mapToInt(TransferFunction.Term::lag).toArray(),
          terms.stream().mapToInt(term -> term.column() - term.lag() * inputs).toArray(),
          terms.stream().mapToDouble(term -> term.value().high()).toArray(),
          terms.stream().mapToDouble(term -> term.value().low()).toArray());
    }

    /** Returns how many terms have a lag below this one. */
    int below(long lag) {
      int from = 0;
      int to = lags.length;
      while (from < to) {
        int middle = (from + to) >>> 1;
        if (lags[middle] < lag) {
          from = middle + 1;
        } else {
          to = middle;
        }
      }
      return from;
    }
  }

  private final Row[] feedback;
  private final int inputs;
  private final int states;

  /** The values of w, oldest first, up to {@link #end}. */
  final double[] high;

  private final double[] low;
  int end;

  /** What the last {@link #sum} had beyond its result. */
  private double rest;

  /** Starts at a column of states. Rows that it lacks are zero. */
  FilterState(TransferFunction filter, DdMatrix state) {
    inputs = filter.inputs();
    feedback = Row.of(filter.feedback(), inputs, inputs);
    states = filter.order() * inputs;
    high = new double[states + Math.max(states, LEAST_ROOM * inputs)];
    low = new double[high.length];
    end = states;
    for (int i = 0; i < Math.min(states, state.rows()); i++) {
      high[place(i)] = state.high().get(i, 0);
      low[place(i)] = state.low().get(i, 0);
    }
  }

  /** Goes on from where another is. */
  FilterState(FilterState other) {
    feedback = other.feedback;
    inputs = other.inputs;
    states = other.states;
    high = other.high.clone();
    low = other.low.clone();
    end = other.end;
  }

  /** Returns the state that follows another after some values of input, oldest first. */
  static DdMatrix after(
      TransferFunction filter, DdMatrix state, IntToDoubleFunction u, int values) {
    FilterState w = new FilterState(filter, state);
    for (int at = 0; at < values; at += w.inputs) {
      w.makeRoom(1);
      for (int j = 0; j < w.inputs; j++) {
        w.put(j, u.applyAsDouble(at + j), 0);
      }
      w.end += w.inputs;
    }
    return w.state(0);
  }

  /** The state has its newest sample first. */
  private int place(int row) {
    return end - (row / inputs + 1) * inputs + row % inputs;
  }

  private void makeRoom(int samples) {
    if (end + samples * inputs > high.length) {
      System.arraycopy(high, end - states, high, 0, states);
      System.arraycopy(low, end - states, low, 0, states);
      end = states;
    }
  }

  private void put(int row, double input, double least) {
    double value = sum(feedback[row], 0, feedback[row].lags.length, end, input);
    boolean vanishes = Math.abs(value) < least;
    high[end + row] = vanishes ? 0 : value;
    low[end + row] = vanishes ? 0 : rest;
  }

  /** Returns the most samples for one call of {@link #coast}. */
  int room() {
    return (high.length - states) / inputs;
  }

  /** Takes samples of zero input. Values below {@code least} become zero. */
  void coast(int samples, double least) {
    makeRoom(samples);
    for (int l = 0; l < samples; l++) {
      for (int j = 0; j < inputs; j++) {
        put(j, 0, least);
      }
      end += inputs;
    }
  }

  /** Returns {@code start} plus the terms [from, to) of a row, for the sample at this place. */
  double sum(Row row, int from, int to, int at, double start) {
    double sum = start;
    double errors = 0;
    for (int k = from; k < to; k++) {
      int place = at + row.places[k];
      double product = row.high[k] * high[place];
      double next = sum + product;
      errors +=
          Dd.productError(row.high[k], high[place], product)
              + (row.high[k] * low[place] + row.low[k] * high[place])
              + Dd.sumError(sum, product, next);
      sum = next;
    }
    // Errors that overflow say nothing about a sum, which may be finite.
    if (!Double.isFinite(errors)) {
      rest = 0;
      return sum;
    }
    double rounded = sum + errors;
    rest = Dd.sumError(sum, errors, rounded);
    return rounded;
  }

  /** Returns the state of so many samples ago, which are at most those of the last call. */
  DdMatrix state(int back) {
    DdMatrix state = DdMatrix.zero(states, 1, states, 1);
    for (int i = 0; i < states; i++) {
      int at = place(i) - back * inputs;
      state.high().set(i, 0, high[at]);
      state.low().set(i, 0, low[at]);
    }
    return state;
  }
}
