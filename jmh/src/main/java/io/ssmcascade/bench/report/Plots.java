package io.ssmcascade.bench.report;

import io.ssmcascade.bench.measure.Reading;
import io.ssmcascade.bench.measure.Resources;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.annotations.XYTextAnnotation;
import org.jfree.chart.axis.CategoryAxis;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.labels.ItemLabelAnchor;
import org.jfree.chart.labels.ItemLabelPosition;
import org.jfree.chart.labels.StandardCategoryItemLabelGenerator;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.plot.ValueMarker;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.chart.title.TextTitle;
import org.jfree.chart.ui.TextAnchor;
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

  private final List<XYTextAnnotation> labels = new ArrayList<>();

  Plots() {}

  static void draw(Report report, Path folder) throws IOException {
    jobs(report.main(), folder.resolve("jobs.png"));
    for (String type : List.of("double", "float")) {
      dense(report.main(), type, folder);
      roofline(report.main(), type, folder.resolve("roofline-" + type + ".png"));
      Plots forms = new Plots();
      for (Reading reading : report.main().readings("(diagonal|dplr|plr|.*wavelet)/.*/" + type)) {
        reading
            .against("dense")
            .ifPresent(
                dense ->
                    forms.add(reading.kind(), Integer.parseInt(reading.argument()), dense.ratio()));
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
    for (Reading reading :
        run.readings("(job|filter|channels|hinted|fir|comb|live|batch|tokens)(-fastest)?/.*")) {
      Manual.fastestPeer(reading)
          .ifPresent(
              peer ->
                  ratios.addValue(
                      peer.ratio(),
                      reading.type(),
                      reading.kind() + "/" + reading.argument() + " (" + peer.rival() + ")"));
    }
    bars(ratios, "Cascade " + Resources.VERSION + ", " + run.label(), file);
  }

  /** Draws ratios to peers, in a bar for each row and a group for each column. */
  static void bars(DefaultCategoryDataset ratios, String subtitle, Path file) throws IOException {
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
    bars.setDefaultItemLabelGenerator(
        new StandardCategoryItemLabelGenerator(
            "{2}", new DecimalFormat("0.00×", DecimalFormatSymbols.getInstance(Locale.ROOT))));
    bars.setDefaultItemLabelsVisible(true);
    bars.setDefaultPositiveItemLabelPosition(
        new ItemLabelPosition(ItemLabelAnchor.OUTSIDE3, TextAnchor.CENTER_LEFT));
    bars.setDefaultNegativeItemLabelPosition(
        new ItemLabelPosition(ItemLabelAnchor.OUTSIDE9, TextAnchor.CENTER_RIGHT));
    LogAxis axis = logarithmic("times as fast as the other (under 1, Cascade is slower)", 2);
    axis.setLowerMargin(0.15);
    axis.setUpperMargin(0.15);
    CategoryPlot plot = new CategoryPlot(ratios, new CategoryAxis(), axis, bars);
    plot.setOrientation(PlotOrientation.HORIZONTAL);
    plot.addRangeMarker(new ValueMarker(1, Color.BLACK, new BasicStroke(1)));
    plot.getDomainAxis().setMaximumCategoryLabelWidthRatio(0.6f);
    plot.getDomainAxis().setMaximumCategoryLabelLines(2);
    plot.getDomainAxis().setLowerMargin(0.01);
    plot.getDomainAxis().setUpperMargin(0.01);
    JFreeChart chart = new JFreeChart("Cascade beside the fastest other way", plot);
    chart.addSubtitle(new TextTitle(subtitle));
    write(chart, 160 + 34 * ratios.getColumnCount(), file);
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

  static void roofline(Report.Run run, String type, Path file) throws IOException {
    Plots plot = new Plots();
    for (Reading peak : run.readings("peak/.*/" + type)) {
      for (Reading read : run.readings("read/.*/" + type)) {
        for (double intensity :
            new double[] {0.125, peak.gflops() / read.gigabytesPerSecond(), 256}) {
          plot.add(
              "roof for " + read.argument() + " kB",
              intensity,
              Math.min(peak.gflops(), intensity * read.gigabytesPerSecond()));
        }
      }
    }
    for (Reading reading : run.readings("(dense|column|bands?|pass)/.*/" + type)) {
      double intensity = reading.gflops() / reading.gigabytesPerSecond();
      plot.add("our kernels", intensity, reading.gflops());
      var label =
          new XYTextAnnotation(
              "  " + reading.kind() + "/" + reading.argument(), intensity, reading.gflops());
      label.setTextAnchor(TextAnchor.TOP_LEFT);
      plot.labels.add(label);
    }
    plot.save(
        "Roofline, " + type + ", " + run.label(),
        "flops for each byte",
        logarithmic("GFLOP/s", 10),
        name -> name.startsWith("roof"),
        file);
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
    XYPlot plot = new XYPlot(data, logarithmic(across, 2), up, renderer);
    labels.forEach(plot::addAnnotation);
    JFreeChart chart = new JFreeChart(title, plot);
    chart.addSubtitle(new TextTitle("Cascade " + Resources.VERSION));
    write(chart, 480, file);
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
