package io.ssmcascade.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ssmcascade.Accuracy;
import io.ssmcascade.DoubleCascade;
import io.ssmcascade.model.StateSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Slices on a cluster give what one call gives. */
class SparkCascadeTest {
  /** Two threads, and two attempts for each task. */
  private static final SparkSession SPARK = Example.local("local[2,2]");

  private static final StateSpace SYSTEM =
      StateSpace.ofSections(new double[][] {{0.1, 0.2, 0.1, 1, -1.5, 0.7}});
  private static final Accuracy ACCURACY = Accuracy.tolerance(1e-12);
  private static final SparkCascade FILTER = SparkCascade.of(SYSTEM, ACCURACY);
  private static final AtomicBoolean FAILED = new AtomicBoolean();

  /** Each channel's length. Channel c starts at time 7·c − 10. */
  private static final int[] LENGTHS = {9000, 1, 700, 4097};

  @AfterAll
  static void stop() {
    SPARK.stop();
  }

  private static double[] signal(int channel) {
    return new Random(channel).doubles(LENGTHS[channel], -1, 1).toArray();
  }

  /**
   * Returns shuffled blocks of up to this many samples, or rows for 0, in very uneven partitions.
   */
  private static Dataset<Row> input(int longest, int step) {
    Random random = new Random(longest);
    List<Row> rows = new ArrayList<>();
    for (int c = 0; c < LENGTHS.length; c++) {
      double[] u = signal(c);
      for (int l = 0, n; l < u.length; l += n) {
        n = longest == 0 ? 1 : Math.min(u.length - l, 1 + random.nextInt(longest));
        rows.add(
            RowFactory.create(
                "c" + c,
                7L * c - 10 + (long) l * step,
                longest == 0 ? u[l] : Arrays.copyOfRange(u, l, l + n),
                l));
      }
    }
    Collections.shuffle(rows, random);
    StructType schema =
        StructType.fromDDL(
            "`the.lead` string, t long, v "
                + (longest == 0 ? "double" : "array<double>")
                + ", sample int");
    return SPARK
        .createDataFrame(rows.subList(0, 2), schema)
        .union(SPARK.createDataFrame(rows.subList(2, rows.size()), schema).repartition(3));
  }

  private static Dataset<Row> apply(SparkCascade filter, Dataset<Row> input) {
    return filter.apply(input, "the.lead", "t", "v");
  }

  @Test
  void columnsAreFoundInAnyCaseAndReservedWordsDoNoHarm() {
    SparkSession strict = SPARK.newSession();
    strict.conf().set("spark.sql.ansi.enabled", true);
    strict.conf().set("spark.sql.ansi.enforceReservedKeywords", true);
    Dataset<Row> rows = input(50, 1);
    Dataset<Row> same = strict.createDataFrame(rows.collectAsList(), rows.schema());
    assertAsOneCall(ACCURACY, FILTER.apply(same, "THE.LEAD", "T", "V"));
  }

  /** Both sides are within the plan's bound and rounding of the naive sum, for inputs within 1. */
  private static void assertAsOneCall(Accuracy accuracy, Dataset<Row> output) {
    double[][] found = Arrays.stream(LENGTHS).mapToObj(double[]::new).toArray(double[][]::new);
    int count = 0;
    for (Row row : output.collectAsList()) {
      List<Double> values = row.get(4) instanceof Double one ? List.of(one) : row.getList(4);
      for (int i = 0; i < values.size(); i++, count++) {
        found[row.getString(0).charAt(1) - '0'][row.getInt(3) + i] = values.get(i);
      }
    }
    assertEquals(Arrays.stream(LENGTHS).sum(), count);
    DoubleCascade plan = DoubleCascade.of(SYSTEM, accuracy);
    double truncation = accuracy.equals(ACCURACY) ? plan.errorBound() : 0;
    for (int c = 0; c < LENGTHS.length; c++) {
      double[] expected = new double[LENGTHS[c]];
      plan.apply(signal(c), expected);
      assertArrayEquals(expected, found[c], 2 * (truncation + plan.roundingEstimate()));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 1000", "0, 4, 90", "300, 1, 1000", "300, 3, 17", "6000, 1, 4194304"})
  void rowsAndBlocksInAnySlicesGiveWhatOneCallGives(int longest, int step, int slice) {
    assertTrue(
        Plans.of(SYSTEM, ACCURACY).memory() > 90, "some slices are shorter than the lead-in");
    assertAsOneCall(
        ACCURACY, apply(FILTER.withSliceLength(slice).withTimeStep(step), input(longest, step)));
  }

  @Test
  void exactAccuraciesHoldAcrossSlices() {
    for (Accuracy accuracy : List.of(Accuracy.stages(4), Accuracy.exactFor(9000))) {
      assertAsOneCall(
          accuracy, apply(SparkCascade.of(SYSTEM, accuracy).withSliceLength(1500), input(50, 1)));
    }
  }

  @Test
  void aTaskThatFailsOnceChangesNothing() {
    Dataset<Row> output = apply(FILTER.withSliceLength(5000), input(0, 1));
    MapFunction<Row, Row> failOnce =
        row -> {
          if (row.getInt(3) == 4500 && FAILED.compareAndSet(false, true)) {
            throw new IllegalStateException("a lost executor");
          }
          return row;
        };
    assertAsOneCall(ACCURACY, output.map(failOnce, output.encoder()));
    assertTrue(FAILED.get());
  }

  @Test
  void aJvmPlansEqualSystemsOnce() {
    StateSpace copy = StateSpace.ofSections(new double[][] {{0.1, 0.2, 0.1, 1, -1.5, 0.7}});
    assertSame(Plans.of(SYSTEM, ACCURACY), Plans.of(copy, Accuracy.tolerance(1e-12)));
  }

  @Test
  void faultsAreRefusedByChannelAndTime() {
    Dataset<Row> rows = input(0, 1).where("`the.lead` = 'c0'").cache();
    SparkCascade filter = FILTER.withSliceLength(1000);
    assertRefused(filter, rows.where("t != 40"), "channel c0 has a gap: no sample at time 40");
    // Whole slices are missing here, with all of their lead-in.
    assertRefused(filter, rows.where("t < 990 or t >= 5990"), "channel c0 has a gap");
    assertRefused(filter, rows.union(rows.where("t = 990")), "channel c0 repeats the time 990");
    assertRefused(filter, rows.withColumn("v", expr("if(t = 5, null, v)")), "null value at time 5");
    assertRefused(filter, rows.withColumn("t", expr("if(t = 8989, null, t)")), "time is null");
    assertRefused(filter.withTimeStep(2), rows, "no whole number of steps");
    assertRefused(SparkCascade.of(SYSTEM, Accuracy.exactFor(100)), rows, "has 9000 samples");
    assertRefused(filter, rows.withColumn("t", col("t").cast("double")), "t: expected integers");
    Dataset<Row> blocks = input(300, 1).where("`the.lead` = 'c0'");
    assertRefused(
        filter, blocks.withColumn("t", expr("if(sample > 0, t - 1, t)")), "repeats the time");
  }

  private static void assertRefused(SparkCascade filter, Dataset<Row> input, String text) {
    String message =
        assertThrows(Exception.class, () -> apply(filter, input).collectAsList()).getMessage();
    assertTrue(message.contains(text), message);
  }
}
