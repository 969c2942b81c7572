package io.ssmcascade.cli.file.series;

import io.ssmcascade.cli.data.Notes;
import io.ssmcascade.cli.data.OutputFile;
import io.ssmcascade.cli.data.Sink;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;
import javax.imageio.ImageIO;

/**
 * Draws an input above an output. Each column of pixels shows the range of its samples, so a signal
 * of any length takes the same memory, and no spike is lost.
 */
public final class Plot {
  private static final int WIDTH = 1100;
  private static final int HEIGHT = 280;
  private static final int LEFT = 90;
  private static final int MARGIN = 36;

  /** Only this many of a signal's columns are drawn. */
  private static final int[] COLOURS = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9};

  /** Gathers one signal. */
  private final class Panel implements Sink {
    private final String title;
    private final int columns;
    private final double[][] low;
    private final double[][] high;
    private final int every;
    private long done;

    Panel(String title, int columns, int every) {
      this.every = every;
      this.title =
          title
              + (columns > COLOURS.length
                  ? ", the first " + COLOURS.length + " of " + columns
                  : "");
      this.columns = columns;
      low = new double[Math.min(columns, COLOURS.length)][WIDTH];
      high = new double[low.length][WIDTH];
      Arrays.stream(low).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
      Arrays.stream(high).forEach(row -> Arrays.fill(row, Double.NEGATIVE_INFINITY));
    }

    @Override
    public void write(double[] values, int count) {
      for (int l = 0; l < count; l++, done += every) {
        int x = (int) (done * (WIDTH - 1) / Math.max(1, length - 1));
        for (int c = 0; c < low.length; c++) {
          double value = values[l * columns + c];
          if (Double.isFinite(value)) {
            low[c][x] = Math.min(low[c][x], value);
            high[c][x] = Math.max(high[c][x], value);
          }
        }
      }
    }

    void draw(Graphics2D pen, int top) {
      double least =
          Arrays.stream(low)
              .flatMapToDouble(Arrays::stream)
              .filter(Double::isFinite)
              .min()
              .orElse(0);
      double most =
          Arrays.stream(high)
              .flatMapToDouble(Arrays::stream)
              .filter(Double::isFinite)
              .max()
              .orElse(0);
      // Halves keep the range of the largest doubles finite.
      double half = most > least ? most / 2 - least / 2 : Math.max(1, Math.abs(most));
      double middle = most / 2 + least / 2;
      for (int k = 0; k <= 4; k++) {
        int x = LEFT + k * (WIDTH - 1) / 4;
        int y = top + k * HEIGHT / 4;
        pen.setColor(new Color(0xdddddd));
        pen.drawLine(LEFT, y, LEFT + WIDTH - 1, y);
        pen.drawLine(x, top, x, top + HEIGHT);
        label(pen, String.format(Locale.ROOT, "%.3g", middle + half * (1 - k / 2.0)), 12, y + 4);
        label(
            pen,
            String.format(
                Locale.ROOT, "%.4g", k * step.orElse(1) * (double) Math.max(0, length - 1) / 4),
            x - 16,
            top + HEIGHT + 16);
      }
      label(pen, title + ", against " + (step.isPresent() ? "seconds" : "samples"), LEFT, top - 6);
      for (int c = 0; c < low.length; c++) {
        pen.setColor(new Color(COLOURS[c]));
        int[] before = null;
        for (int x = 0; x < WIDTH; x++) {
          if (low[c][x] <= high[c][x]) {
            int[] now = {
              LEFT + x,
              top + (int) (HEIGHT / 2.0 * (1 - (high[c][x] - middle) / half)),
              top + (int) (HEIGHT / 2.0 * (1 - (low[c][x] - middle) / half))
            };
            pen.drawLine(now[0], now[1], now[0], now[2]);
            if (before != null) {
              pen.drawLine(before[0], (before[1] + before[2]) / 2, now[0], (now[1] + now[2]) / 2);
            }
            before = now;
          }
        }
      }
    }
  }

  private final long length;
  private final OptionalDouble step;
  private final Panel input;
  private final Panel output;
  private boolean fonts = true;

  /**
   * {@code step} is the time between samples, if it is known, and the outputs are those of every so
   * many samples.
   */
  public Plot(long length, int inputs, int outputs, int every, OptionalDouble step) {
    this.length = length;
    this.step = step;
    input = new Panel("input", inputs, 1);
    output = new Panel("output", outputs, every);
  }

  public Sink input() {
    return input;
  }

  public Sink output() {
    return output;
  }

  private void label(Graphics2D pen, String text, int x, int y) {
    pen.setColor(Color.DARK_GRAY);
    try {
      if (fonts) {
        pen.drawString(text, x, y);
      }
    } catch (RuntimeException | LinkageError | InternalError noFonts) {
      fonts = false;
    }
  }

  /** Writes the picture as PNG. */
  public void write(OutputFile out, Notes notes) throws IOException {
    System.setProperty("java.awt.headless", "true");
    BufferedImage image =
        new BufferedImage(
            LEFT + WIDTH + MARGIN, 2 * HEIGHT + 4 * MARGIN, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = image.createGraphics();
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    pen.fillRect(0, 0, image.getWidth(), image.getHeight());
    input.draw(pen, MARGIN);
    output.draw(pen, HEIGHT + 3 * MARGIN);
    pen.dispose();
    if (!fonts) {
      notes.note("the plot has no labels, since this machine has no fonts");
    }
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(image, "png", png);
    out.write(ByteBuffer.wrap(png.toByteArray()));
  }
}
