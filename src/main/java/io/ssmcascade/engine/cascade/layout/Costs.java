package io.ssmcascade.engine.cascade.layout;

import io.ssmcascade.machine.Platform;
import io.ssmcascade.machine.Prices;
import io.ssmcascade.machine.Tuning;
import io.ssmcascade.numerics.BandMatrix;
import io.ssmcascade.numerics.Precision;
import io.ssmcascade.plan.Request;
import io.ssmcascade.realization.Dynamics;
import java.util.List;

/**
 * The planner's model of time, in multiply-adds at the machine's peak for each sample. Its
 * constants affect only speed, and the benchmarks named choice show how well they choose.
 */
record Costs(Precision precision, int lanes, long maxLength) {
  /** Loops, copies and checks around a product, for each call. They take as long at any width. */
  private static final double CALL_SLOTS = 180;

  /** The most columns in a block of states. */
  private static final int BLOCK_COLUMNS = 128;

  /** The fewest and the most values in a block, where BLOCK_COLUMNS is not within them. */
  private static final int LEAST_VALUES = 1 << 15;

  private static final int MOST_VALUES = 1 << 21;

  /** A stream's pieces are priced as signals of their length. */
  static Costs of(Precision precision, Request request) {
    long piece = request.pieceLength() > 0 ? request.pieceLength() : Long.MAX_VALUE;
    return new Costs(
        precision, Platform.lanes(precision.bytes()), Math.min(piece, request.goal().maxLength()));
  }

  /** Returns a sample's share of what every piece needs beside its products. */
  double calls() {
    return 2 * Prices.CURRENT.call() * lanes / (double) Math.max(1, maxLength);
  }

  /** Returns the cost of applying B̄, C and D to one sample, with the copies round them. */
  double ports(Dynamics system) {
    double cost = 2 * copy(system.states() + system.outputs(), 0);
    for (BandMatrix matrix : List.of(system.b(), system.c(), system.d())) {
      int depth = Math.min(matrix.columns(), matrix.lower() + matrix.upper() + 1);
      cost += Tuning.productCost(matrix.rows(), depth, lanes);
    }
    return cost;
  }

  /**
   * Returns the samples in a block, for columns of 2^log2Chunk samples that each take this many
   * values.
   */
  int block(int log2Chunk, long values) {
    long columns = Math.max(BLOCK_COLUMNS, LEAST_VALUES / values);
    columns = Long.highestOneBit(Math.max(1, Math.min(columns, MOST_VALUES / values)));
    return (int) columns << log2Chunk;
  }

  /** Returns the cost of a product that is applied once every 2^log2Chunk samples. */
  double product(double cost, int log2Chunk, int block) {
    double samples = Math.min(block, Math.max(1, maxLength));
    double columns = Math.scalb(1.0, -log2Chunk);
    // Each call reads the whole matrix, at a rate that falls as the matrix outgrows each cache.
    double bytes = cost * precision.bytes();
    double reading = bytes < Tuning.CACHE_BYTES ? 3 : bytes < 16 * Tuning.CACHE_BYTES ? 6 : 16;
    return cost * columns + (cost * reading + CALL_SLOTS * lanes) * Math.min(columns, 1 / samples);
  }

  /** Returns the cost of copying or clearing values once every 2^log2Chunk samples. */
  double copy(int values, int log2Chunk) {
    return Math.scalb(4.0 * values, -log2Chunk);
  }

  /** Returns the cost of a tier from parts of one basis to chunks with these coefficients. */
  double tier(ChunkBasis part, int log2Chunk, int inputs, int outputs, int block) {
    int size = 1 << (log2Chunk - part.log2Chunk());
    int rows = size * part.outputs();
    int columns = size * part.inputs();
    double project = product(Tuning.productCost(inputs, columns, lanes), log2Chunk, block);
    if (rows == size && columns == size && Tuning.convolves(size, outputs, lanes)) {
      return project + product(Tuning.convolutionCost(size, outputs, lanes), log2Chunk, block);
    }
    return project
        + product(Tuning.productCost(rows, outputs, lanes), log2Chunk, block)
        + head(part, log2Chunk, block)
        + copy(columns, log2Chunk) / 2;
  }

  double head(ChunkBasis part, int log2Chunk, int block) {
    int size = 1 << (log2Chunk - part.log2Chunk());
    // A panel is as deep as its lowest row needs; the diagonal blocks are zero above the samples.
    double parts =
        (size - 1) / 2.0
            + (part.log2Chunk() == 0 ? 1 : 0)
            + Math.max(0, 1.25 * lanes / part.outputs() - 0.25);
    double depth = Math.min(size, parts) * part.inputs();
    return size == 1 && part.log2Chunk() > 0
        ? 0
        : product(Tuning.productCost(size * part.outputs(), depth, lanes), log2Chunk, block);
  }
}
