package io.ssmcascade.spark;

import static org.apache.spark.sql.functions.expr;

import io.ssmcascade.Accuracy;
import io.ssmcascade.model.StateSpace;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.sql.SparkSession;
import scala.collection.JavaConverters;

/**
 * Low-passes a Parquet file with the columns channel, time and value, in local mode. The arguments
 * are [INPUT] OUTPUT.
 */
public final class Example {
  /** A Butterworth low-pass of order 2, at 0.05 of Nyquist. */
  private static final double[][] LOW_PASS = {
    {
      0.005542717210280682,
      0.011085434420561363,
      0.005542717210280682,
      1,
      -1.7786317778245846,
      0.8008026466657073
    }
  };

  /** Adds up the time of all tasks, and the part of it in the kernel. */
  private static final class Timer extends SparkListener {
    private final AtomicLong taskMillis = new AtomicLong();
    private final AtomicLong kernelNanos = new AtomicLong();

    @Override
    public void onStageCompleted(SparkListenerStageCompleted event) {
      taskMillis.addAndGet(event.stageInfo().taskMetrics().executorRunTime());
      for (AccumulableInfo info :
          JavaConverters.asJavaCollection(event.stageInfo().accumulables().values())) {
        if (info.name().contains(SparkCascade.KERNEL_NANOS)) {
          kernelNanos.accumulateAndGet((Long) info.value().get(), Math::max);
        }
      }
    }
  }

  private Example() {}

  /** Returns a session on this machine alone: on loopback, and without the UI. */
  static SparkSession local(String master) {
    return SparkSession.builder()
        .master(master)
        .appName("cascade")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.ui.enabled", false)
        .config("spark.sql.shuffle.partitions", 8)
        .getOrCreate();
  }

  public static void main(String[] args) {
    String output = args[args.length - 1];
    String input = args.length > 1 ? args[0] : output + "-input";
    Timer timer = new Timer();
    try (SparkSession spark = local("local[*]")) {
      if (args.length == 1) {
        // 8 channels of 2^21 samples, in blocks of 4,096.
        spark
            .range(8 * 512)
            .selectExpr("id % 8 as channel", "id div 8 * 4096 as time")
            .withColumn(
                "value",
                expr("transform(sequence(time, time + 4095), t -> sin(t * (channel + 1) / 40d))"))
            .write()
            .parquet(input);
      }
      spark.sparkContext().addSparkListener(timer);
      SparkCascade.of(StateSpace.ofSections(LOW_PASS), Accuracy.tolerance(1e-12))
          .withSliceLength(1 << 19)
          .apply(spark.read().parquet(input), "channel", "time", "value")
          .write()
          .parquet(output);
    }
    System.out.printf(
        Locale.ROOT,
        "wrote %s; its tasks took %.1f s, of which %.2f s in the kernel%n",
        output,
        timer.taskMillis.get() / 1e3,
        timer.kernelNanos.get() / 1e9);
  }
}
