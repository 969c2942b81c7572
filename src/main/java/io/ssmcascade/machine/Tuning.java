package io.ssmcascade.machine;

/** The block sizes that follow from the caches, and the costs that follow from the tiles. */
public final class Tuning {
  private static final InstructionSet TABLE = InstructionSet.CURRENT;

  /**
   * Columns of X that pass all panels together and stay in L2. A multiple of every tile's width.
   */
  public static final int BLOCK_COLUMNS = 192;

  /** The same where a product {@link #prefetches} them. */
  public static final int PREFETCHED_COLUMNS = 48;

  /** The sizes of a core's first and second caches, which Linux tells. Otherwise Zen 5's. */
  private static final int L1_BYTES = Caches.bytes(0, 48 << 10);

  public static final int L2_BYTES = Caches.bytes(2, 1 << 20);

  /** Loading and storing a tile costs as much as this many of its steps, at depths 16 to 100. */
  public static final int TILE_OVERHEAD = 6;

  /** The longest chunk with Toeplitz tiles. The planner never starts with a longer one unasked. */
  private static final int LONGEST_CONVOLUTION = 256;

  /** The share of L2 that one operand may take. */
  public static final int CACHE_BYTES = L2_BYTES / 8 * 3;

  /** Whether bands have tiles with a constant number of diagonals. */
  public static final boolean UNROLLS_BANDS = Platform.BITS > 0 && Platform.FMA;

  /**
   * The columns of a band's widest tile. Columns that are a power of two apart meet in one set of
   * L1, and four of X, four of Y, and A need more than the eight ways of a cache of 32 KB.
   */
  public static final int BAND_COLUMNS = L1_BYTES > 32 << 10 ? 4 : 2;

  /** The widest band on which pairs of diagonals beat dense panels, up to 256 bits. */
  private static final int PAIRED_HALF_WIDTH = 16;

  /**
   * The same at 512 bits, where every load of X straddles two lines, less the half a vector of
   * zeros that a panel's corners add.
   */
  private static final int PAIRED_HALF_WIDTH_512 = 7;

  /**
   * From this size on, X and Y are likely to come from memory, since cores share the last cache.
   */
  private static final int UNCACHED_BYTES = 5 << 20;

  /** The multiply-adds for each value of X and Y that hide the cost of reading it twice. */
  private static final int TERMS_TO_PREFETCH = 28;

  private Tuning() {}

  /**
   * Returns whether a product should read each block of X and Y in order before the tiles do. The
   * block must then stay in L2. The gain has been measured on 16 registers only.
   *
   * @param terms the multiply-adds for one column
   * @param values the values in one column of X and one of Y
   */
  public static boolean prefetches(long terms, long values, int bytesPerValue, int columns) {
    return !Platform.MANY_REGISTERS
        && values * bytesPerValue * columns >= UNCACHED_BYTES
        && values * bytesPerValue * BLOCK_COLUMNS <= L2_BYTES
        && terms >= TERMS_TO_PREFETCH * values;
  }

  /** Returns whether a band's diagonals can be taken in pairs, which needs a shuffle of lanes. */
  public static boolean pairsDiagonals(int lanes) {
    return UNROLLS_BANDS && Platform.SHUFFLES && lanes >= 4;
  }

  /**
   * Returns the most diagonals that a band is kept by. A wider one takes dense panels, which load
   * less for each term, but also multiply the zeros in their corners.
   */
  public static int mostDiagonals(int lanes) {
    int halfWidth = lanes;
    if (pairsDiagonals(lanes)) {
      halfWidth = Platform.BITS > 256 ? PAIRED_HALF_WIDTH_512 + lanes / 2 : PAIRED_HALF_WIDTH;
    }
    return 2 * halfWidth + 1;
  }

  /** Returns how many chunks of this size stay in L1, as a multiple of the widest tiles. */
  public static int stripColumns(long bytesPerChunk, long matrixBytes) {
    long fit = L1_BYTES / Math.max(1, bytesPerChunk);
    // A strip of fewer than 48 chunks reads its matrices too often, unless those are small.
    return (int)
        Math.max(matrixBytes < bytesPerChunk ? 4 : 48, Math.min(BLOCK_COLUMNS, fit - fit % 24));
  }

  /**
   * Returns how many columns should pass through a matrix together: as many as stay in L2, unless
   * the matrix is itself so large that reading it again would cost more.
   */
  public static int columnsInCache(long bytesPerColumn, long matrixBytes) {
    long fit = Math.max(CACHE_BYTES, matrixBytes / 2) / Math.max(1, bytesPerColumn);
    return (int) Math.max(6, Math.min(BLOCK_COLUMNS, fit - fit % 6));
  }

  /**
   * Returns how many columns a pass takes at once. Short columns get as many as fill a quarter of
   * L1, so that the calls are a small part of the work, and the strip's copy fits beside it.
   */
  public static int passColumns(long bytesPerColumn) {
    long fit = L1_BYTES / 4 / bytesPerColumn;
    return (int) Math.max(BLOCK_COLUMNS, fit - fit % BLOCK_COLUMNS);
  }

  /** Returns the cost of one panel for one column, in multiply-adds at the machine's peak. */
  public static double panelCost(int vectors, int lanes, double depth) {
    return vectors * lanes * (depth + TILE_OVERHEAD) * TABLE.height(vectors).slowdown();
  }

  /** Returns the cost of a dense rows × depth product for one column, as {@link #panelCost}. */
  public static double productCost(int rows, double depth, int lanes) {
    if (rows < lanes) {
      return Math.min(dotsCost(rows, depth, lanes), narrowCost(rows, depth, lanes));
    }
    int vectors = (rows + lanes - 1) / lanes;
    int height = Math.min(vectors, TABLE.mostVectors());
    return panelCost(height, lanes, depth) * vectors / height;
  }

  /** Returns whether a product is faster by dot products than by tiles. */
  public static boolean prefersDots(int rows, int depth, int lanes) {
    return rows < lanes && dotsCost(rows, depth, lanes) <= narrowCost(rows, depth, lanes);
  }

  /** Each term loads two operands, and the lanes and the terms left over are added one by one. */
  private static double dotsCost(int rows, double depth, int lanes) {
    double rest = depth % (2 * lanes);
    return rows * (4 * (depth - rest) + 2.0 * lanes * (rest + (depth > rest ? lanes : 0) + 4));
  }

  /** A narrow step needs only a broadcast, and no more time than a whole multiply-add. */
  private static double narrowCost(int rows, double depth, int lanes) {
    return rows < 2
        ? Double.POSITIVE_INFINITY
        : (Integer.bitCount(rows) > 1 ? 1.5 : 1) * lanes * (depth + TILE_OVERHEAD);
  }

  /** Returns the cost of a band by diagonals, whose loads of X are unaligned. */
  public static double bandCost(int rows, int diagonals) {
    return (UNROLLS_BANDS && Platform.BITS < 512 ? 2 : 3) * (diagonals + 2.0) * (rows + 32);
  }

  /**
   * Returns the cost of a diagonal, which waits for its loads and stores, or is scalar below a
   * vector.
   */
  public static double diagonalCost(int rows, int terms, int lanes) {
    return rows < lanes ? 3.0 * lanes * rows * terms : (7.0 + terms) * (rows + lanes);
  }

  /** Returns whether chunks with one input and one output can take the Toeplitz tiles. */
  public static boolean convolves(int size, int order, int lanes) {
    return size >= lanes && size <= LONGEST_CONVOLUTION && order <= TABLE.panelDepth();
  }

  /** Returns the cost of such a chunk's outputs, for a state of this order. */
  public static double convolutionCost(int size, int order, int lanes) {
    int vectors = Math.min(size / lanes, 2);
    return panelCost(vectors, lanes, order + (size + vectors * lanes) / 2.0)
        * size
        / vectors
        / lanes;
  }
}
