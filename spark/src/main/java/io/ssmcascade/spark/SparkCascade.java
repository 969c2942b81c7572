package io.ssmcascade.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;

import io.ssmcascade.Accuracy;
import io.ssmcascade.model.StateSpace;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.LongAccumulator;

/**
 * Applies a system of one input and one output to every channel of a Dataset, each from a zero
 * state at its first time. Channels are cut into slices of time, and each slice first reads {@code
 * memory()} samples of lead-in, so no channel needs to fit one machine. Immutable.
 */
public final class SparkCascade {
  /** The column that {@link #apply} adds. */
  public static final String OUTPUT = "filtered";

  /** The name of the accumulator that Spark's UI and listeners show for each job. */
  public static final String KERNEL_NANOS = "cascade kernel nanoseconds";

  /** By default a slice has this many samples, or 16 lead-ins if that is more. */
  private static final long SLICE = 1 << 22;

  private final StateSpace system;
  private final Accuracy accuracy;
  private final long leadIn;
  private final long sliceLength;
  private final long timeStep;

  private SparkCascade(
      StateSpace system, Accuracy accuracy, long leadIn, long sliceLength, long timeStep) {
    this.system = system;
    this.accuracy = accuracy;
    this.leadIn = leadIn;
    this.sliceLength = sliceLength;
    this.timeStep = timeStep;
  }

  /**
   * Plans a system on the driver, so that one that cannot be planned is refused before any job.
   *
   * @param system one with one input and one output
   * @param accuracy how close to the naive sum the outputs must be
   * @return the filter, for times that rise by 1
   */
  public static SparkCascade of(StateSpace system, Accuracy accuracy) {
    if (system.inputs() != 1 || system.outputs() != 1) {
      throw new IllegalArgumentException(
          "system: expected one input and one output, got " + system);
    }
    long leadIn = Plans.of(system, accuracy).memory();
    return new SparkCascade(system, accuracy, leadIn, Math.max(SLICE, 16 * leadIn), 1);
  }

  /**
   * {@return this filter with slices of another length}
   *
   * @param samples at least 1; the work grows by the lead-in over this
   */
  public SparkCascade withSliceLength(long samples) {
    return new SparkCascade(system, accuracy, leadIn, positive("samples", samples), timeStep);
  }

  /**
   * {@return this filter for times that rise by another step}
   *
   * @param step the time between two samples, such as 4 for milliseconds at 250 Hz
   */
  public SparkCascade withTimeStep(long step) {
    return new SparkCascade(system, accuracy, leadIn, sliceLength, positive("step", step));
  }

  private static long positive(String name, long value) {
    if (value < 1) {
      throw new IllegalArgumentException(name + ": expected at least 1, got " + value);
    }
    return value;
  }

  /**
   * Returns the input's rows, in no particular order, with the column {@value #OUTPUT} added. The
   * input is read twice. A gap, a repeated time or a null fails the job, naming its channel and
   * time.
   *
   * @param input a row for each sample, or for each block of samples
   * @param channel the column that tells channels apart, of any type that Spark can sort
   * @param time a column of integers: the time of the row's first sample
   * @param value a column of numbers, or of arrays of numbers
   * @return the rows, each with a double or an array of doubles more
   */
  public Dataset<Row> apply(Dataset<Row> input, String channel, String time, String value) {
    if (Stream.of(input.columns()).anyMatch(OUTPUT::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "input: expected no column named " + OUTPUT + "; rename it");
    }
    DataType timeType = typeOf(input, time);
    if (!List.of(DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType)
        .contains(timeType)) {
      throw new IllegalArgumentException(
          time + ": expected integers, such as unix_micros gives, got " + timeType.simpleString());
    }
    DataType valueType = typeOf(input, value);
    boolean blocks = valueType instanceof ArrayType;
    if (!((valueType instanceof ArrayType array ? array.elementType() : valueType)
        instanceof NumericType)) {
      throw new IllegalArgumentException(
          value + ": expected numbers or arrays of them, got " + valueType.simpleString());
    }
    Column values = blocks ? named(value) : functions.array(named(value));
    Dataset<Row> pieces =
        input.select(
            named(channel).as("channel"),
            named(time).cast("long").as("time"),
            values.cast("array<double>").as("samples"),
            functions
                .struct(Stream.of(input.columns()).map(SparkCascade::named).toArray(Column[]::new))
                .as("row"));
    LongAccumulator nanos = input.sparkSession().sparkContext().longAccumulator(KERNEL_NANOS);
    SliceFilter.Job job =
        new SliceFilter.Job(system, accuracy, leadIn, sliceLength, timeStep, blocks, nanos);
    StructType result =
        input
            .schema()
            .add(
                OUTPUT,
                blocks
                    ? DataTypes.createArrayType(DataTypes.DoubleType, false)
                    : DataTypes.DoubleType,
                false);
    return inSlices(pieces)
        .mapPartitions(
            (MapPartitionsFunction<Row, Row>) rows -> new SliceFilter(job, rows),
            Encoders.row(result));
  }

  /** Finds a column as Spark does, which by default ignores the case of its name. */
  private static DataType typeOf(Dataset<Row> input, String name) {
    if (Stream.of(input.columns()).noneMatch(name::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          name + ": expected one of the columns " + String.join(", ", input.columns()));
    }
    return input.select(named(name)).schema().fields()[0].dataType();
  }

  private static Column named(String name) {
    return col("`" + name.replace("`", "``") + "`");
  }

  /**
   * Gives each piece to the slice in which it starts, and to every later one whose lead-in it
   * meets.
   */
  private Dataset<Row> inSlices(Dataset<Row> pieces) {
    Column lastTime = expr("`time` + (greatest(size(samples), 1) - 1) * " + timeStep + "L");
    Dataset<Row> extents =
        pieces
            .groupBy(col("channel").as("key"))
            .agg(functions.min("time").as("first"), functions.max(lastTime).as("last"));
    String index = "((`time` - `first`) div " + timeStep + "L)";
    String reach =
        "least("
            + index
            + " + greatest(size(samples), 1) - 1 + "
            + leadIn
            + "L, (`last` - `first`) div "
            + timeStep
            + "L)";
    // A row without a time stays, so that it is refused and not lost.
    String slices =
        "coalesce(sequence("
            + index
            + " div "
            + sliceLength
            + "L, "
            + reach
            + " div "
            + sliceLength
            + "L), array(0L))";
    return pieces
        .join(extents, col("channel").eqNullSafe(col("key")))
        .withColumn("slice", functions.explode(expr(slices)))
        // Lead-in is only read, so the rest of its row need not be sent.
        .withColumn(
            "row", functions.when(expr(index + " div " + sliceLength + "L = slice"), col("row")))
        .select("channel", "slice", "time", "first", "last", "samples", "row")
        .repartition(col("channel"), col("slice"))
        .sortWithinPartitions(
            col("channel"), col("slice"), col("time"), functions.size(col("samples")));
  }
}
