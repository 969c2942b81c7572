package io.ssmcascade.bench.report;

import io.ssmcascade.bench.measure.Reading;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.category.DefaultCategoryDataset;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/**
 * Whole jobs, the roofline, and speed against size. A plot whose contests did not run is left out.
 */
final class Plots {
  private static final List<Color> COLOURS =
      Stream.of(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000)
          .map(Color::new)
          .toList();

  private final XYSeriesCollection data = new XYSeriesCollection();

  Plots() {}

  static void draw(Report report, Path folder) throws IOException {
    jobs(report.main(), folder.resolve("jobs.png"));
    for (String type : List.of("double", "float")) {
      dense(report.main(), type, folder);
      roofline(report.main(), type, folder);
      Plots forms = new Plots();
      for (Reading reading : report.main().readings("(diagonal|dplr|plr|.*wavelet)/.*/" + type)) {
        forms.add(
            reading.kind(), Integer.parseInt(reading.argument()), reading.ratios().get(0).ratio());
      }
      forms.save(
          "Forms on 64 columns at 1e-8, " + type,
          "m",
          logarithmic("times our dense kernel", 10),
          name -> true,
          folder.resolve("forms-" + type + ".png"));
    }
  }

  /** Draws each whole job against the fastest of its peers. */
  private static void jobs(Report.Run run, Path file) throws IOException {
    DefaultCategoryDataset ratios = new DefaultCategoryDataset();
    for (Reading reading : run.readings("(job|filter|channels|hinted|fir|comb)/.*")) {
      String name =
          reading.kind().equals("job")
              ? reading.argument()
              : reading.kind() + " " + reading.argument();
      reading.ratios().stream()
          .filter(ratio -> !List.of("copy", "our double").contains(ratio.rival()))
          .min(Comparator.comparingDouble(Reading.Ratio::ratio))
          .ifPresent(
              best ->
                  ratios.addValue(best.ratio(), reading.type(), name + " (" + best.rival() + ")"));
    }
    if (ratios.getRowCount() == 0) {
      return;
    }
    BarRenderer bars = new BarRenderer();
    bars.setBarPainter(new StandardBarPainter());
    bars.setShadowVisible(false);
    bars.setItemMargin(0);
    bars.setBase(1);
    bars.setIncludeBaseInRange(true);
    bars.setSeriesPaint(0, COLOURS.get(0));
    bars.setSeriesPaint(1, COLOURS.get(1));
    CategoryPlot plot =
        new CategoryPlot(
            ratios, new CategoryAxis(), logarithmic("times as fast as the peer", 2), bars);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.getDomainAxis().setMaximumCategoryLabelWidthRatio(0.5f);
    write(
        new JFreeChart("Each job against its fastest peer", plot),
        130 + 22 * ratios.getColumnCount(),
        file);
  }

  private static void dense(Report.Run run, String type, Path folder) throws IOException {
    Plots plot = new Plots();
    NumberAxis axis = new NumberAxis("GFLOP/s (the top edge is the peak)");
    for (Reading reading : run.readings("dense/.*/" + type)) {
      int m = Integer.parseInt(reading.argument());
      plot.add("Cascade", m, reading.gflops());
      reading
          .ratios()
          .forEach(rival -> plot.add(rival.rival(), m, reading.gflops() / rival.ratio()));
    }
    run.readings("peak/.*/" + type).forEach(peak -> axis.setRange(0, peak.gflops()));
    plot.save(
        "Y += AX on 4,096 columns, " + type,
        "m",
        axis,
        name -> true,
        folder.resolve("dense-" + type + ".png"));
  }

  private static void roofline(Report.Run run, String type, Path folder) throws IOException {
    Plots plot = new Plots();
    for (Reading peak : run.readings("peak/.*/" + type)) {
      for (Reading read : run.readings("read/.*/" + type)) {
        for (double intensity :
            new double[] {0.125, peak.gflops() / read.gigabytesPerSecond(), 256}) {
          plot.add(
              "roof, " + read.argument() + " KB",
              intensity,
              Math.min(peak.gflops(), intensity * read.gigabytesPerSecond()));
        }
      }
    }
    for (Reading reading : run.readings("(dense|column|band)/.*/" + type)) {
      plot.add(reading.kind(), reading.gflops() / reading.gigabytesPerSecond(), reading.gflops());
    }
    plot.save(
        "Roofline, " + type,
        "flops for each byte",
        logarithmic("GFLOP/s", 10),
        name -> name.startsWith("roof"),
        folder.resolve("roofline-" + type + ".png"));
  }

  void add(String series, double x, double y) {
    if (data.getSeriesIndex(series) < 0) {
      data.addSeries(new XYSeries(series));
    }
    data.getSeries(series).add(x, y);
  }

  private static LogAxis logarithmic(String label, int base) {
    LogAxis axis = new LogAxis(label);
    axis.setBase(base);
    axis.setTickUnit(new NumberTickUnit(1));
    axis.setNumberFormatOverride(
        new DecimalFormat("0.###", DecimalFormatSymbols.getInstance(Locale.ROOT)));
    return axis;
  }

  private void save(String title, String across, ValueAxis up, Predicate<String> joined, Path file)
      throws IOException {
    if (data.getSeriesCount() == 0) {
      return;
    }
    XYLineAndShapeRenderer renderer = lines();
    for (int i = 0; i < data.getSeriesCount(); i++) {
      String name = data.getSeriesKey(i).toString();
      renderer.setSeriesLinesVisible(i, joined.test(name));
      renderer.setSeriesShapesVisible(i, !name.startsWith("roof"));
    }
    write(new JFreeChart(title, new XYPlot(data, logarithmic(across, 2), up, renderer)), 400, file);
  }

  /** Saves the series as plain curves on linear axes. */
  void saveCurves(String across, Path file) throws IOException {
    NumberAxis up = new NumberAxis();
    up.setAutoRangeIncludesZero(false);
    write(new JFreeChart(new XYPlot(data, new NumberAxis(across), up, lines())), 280, file);
  }

  private XYLineAndShapeRenderer lines() {
    XYLineAndShapeRenderer renderer = new XYLineAndShapeRenderer(true, false);
    for (int i = 0; i < data.getSeriesCount(); i++) {
      renderer.setSeriesPaint(i, COLOURS.get(i % COLOURS.size()));
      renderer.setSeriesStroke(i, new BasicStroke(2));
    }
    return renderer;
  }

  private static void write(JFreeChart chart, int height, Path file) throws IOException {
    chart.setBackgroundPaint(Color.WHITE);
    ChartUtils.saveChartAsPNG(file.toFile(), chart, 720, height);
  }
}
